package refine

import (
	"math/big"
	"slices"
)

// This file decides the equivalences straight from their definitions, slowly.

// A definition tests pairs of states against one partition.
type definition struct {
	g     *graph
	kind  Kind
	block []int32
}

func (d definition) prob(s state, block int32) *big.Rat {
	mass := new(big.Rat)
	for _, e := range d.g.Outcomes(s) {
		if d.block[e.To] == block {
			mass.Add(mass, d.g.Probability(e.Label))
		}
	}
	return mass
}

// isBisimulation reports whether related states agree on odds and match each other's edges.
func (d definition) isBisimulation() bool {
	for s := range state(d.g.States()) {
		for t := range state(d.g.States()) {
			if s != t && d.block[s] == d.block[t] && !d.simulates(t, s) {
				return false
			}
		}
	}
	return true
}

func (d definition) simulates(t, s state) bool {
	for _, b := range d.block {
		if d.prob(s, b).Cmp(d.prob(t, b)) != 0 {
			return false
		}
	}
	return d.g.IsCoin(s) || !slices.ContainsFunc(d.g.Edges(s), func(e edge) bool { return !d.matches(t, e.Label, d.block[e.To]) })
}

func (d definition) hasEdge(t state, l label, goal func(state) bool) bool {
	return slices.ContainsFunc(d.g.Edges(t), func(e edge) bool { return e.Label == l && goal(e.To) })
}

// somePath reports whether silent steps through allowed states lead from t to a goal.
func (d definition) somePath(t state, allowed, goal func(state) bool) bool {
	_, ok := d.g.Path(t, func(_ state, e edge) bool { return e.Label.IsSilent() && allowed(e.To) }, goal)
	return ok
}

func anywhere(state) bool { return true }

func (d definition) matches(t state, l label, block int32) bool {
	inBlock := func(u state) bool { return d.block[u] == block }
	switch d.kind {
	case StrongKind:
		return d.g.IsCoin(t) || d.hasEdge(t, l, inBlock)
	case BranchingKind:
		related := func(u state) bool { return d.block[u] == d.block[t] }
		return l == tau && inBlock(t) || d.somePath(t, related, func(u state) bool { return d.hasEdge(u, l, inBlock) })
	case SurelyKind, MayKind:
	}
	reaches := func(u state, goal func(state) bool) bool { return d.somePath(u, anywhere, goal) }
	if d.kind == SurelyKind {
		reaches = d.someScheduler
	}
	ends := func(u state) bool { return reaches(u, inBlock) }
	if l == tau {
		return ends(t)
	}
	return reaches(t, func(u state) bool { return d.hasEdge(u, l, ends) })
}

// someScheduler tries every memoryless scheduler, which suffices for
// reachability. In the Markov chain that one leaves, the goal is reached with
// probability 1 exactly if no state on the way has lost its chance.
func (d definition) someScheduler(t state, goal func(state) bool) bool {
	n := state(d.g.States())
	isGoal, choice := make([]bool, n), make([]state, n)
	for s := range n {
		isGoal[s] = goal(s)
	}
	follows := func(s state, e edge) bool {
		return !isGoal[s] && (e.Label.IsToss() || e.Label == tau && e.To == choice[s])
	}
	hopeless := func(s state) bool {
		_, ok := d.g.Path(s, follows, func(u state) bool { return isGoal[u] })
		return !ok
	}
	var try func(s state) bool
	try = func(s state) bool {
		if s == n {
			_, fails := d.g.Path(t, follows, hopeless)
			return !fails
		}
		if isGoal[s] || !d.hasEdge(s, tau, anywhere) {
			return try(s + 1)
		}
		return d.hasEdge(s, tau, func(next state) bool {
			choice[s] = next
			return try(s + 1)
		})
	}
	return d.somePath(t, anywhere, goal) && try(0)
}

// coarsestByTrial tries every partition, and keeps the bisimulation with the fewest blocks.
func coarsestByTrial(g *graph, kind Kind) []int32 {
	d := definition{g, kind, make([]int32, g.States())}
	var best []int32
	fewest := int32(g.States() + 1)
	var place func(s int, used int32)
	place = func(s int, used int32) {
		switch {
		case used >= fewest:
		case s < g.States():
			for b := range used + 1 {
				d.block[s] = b
				place(s+1, max(used, b+1))
			}
		case d.isBisimulation():
			best, fewest = slices.Clone(d.block), used
		}
	}
	place(0, 0)
	return best
}
