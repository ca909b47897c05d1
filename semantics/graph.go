package semantics

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
)

// A State is the number of a state in a [Graph], from 0.
type State = int32

// An Edge leaves a state of a [Graph].
type Edge struct {
	Label Label
	To    State
}

// A Graph is a transition system in flat arrays. It never changes.
type Graph struct {
	first []int32 // the edges of s are edges[first[s]:first[s+1]]
	edges []Edge
	roots []State
	coins bool

	names []string
	high  []bool
	odds  []*big.Rat
	// labels is the inverse of names. An explored graph has none, as its model goes on adding to its own.
	labels map[string]Label

	// process and find link states to a model. They are nil in a quotient.
	process func(State) Process
	find    func(Process) (State, bool)
	// upToOrder says that a state stands for all orders of its components. See [NewExplorationUpToOrder].
	upToOrder bool
}

// States returns the number of states.
func (g *Graph) States() int { return len(g.first) - 1 }

// Transitions returns the number of edges, tosses included.
func (g *Graph) Transitions() int { return len(g.edges) }

// Root returns the state of the i-th process that the graph was explored from.
func (g *Graph) Root(i int) State { return g.roots[i] }

// Edges returns the edges of s, each once. A coin's are sorted by target, and
// the others by label and then target, so tau comes first. They must not be changed.
func (g *Graph) Edges(s State) []Edge { return g.edges[g.first[s]:g.first[s+1]] }

// Edge returns the edge with a label between two states, if there is one. Any
// silent label finds a toss.
func (g *Graph) Edge(from State, l Label, to State) (Edge, bool) {
	edges := g.Edges(from)
	at, ok := slices.BinarySearchFunc(edges, Edge{max(l, Tau), to}.key(), func(e Edge, key uint64) int {
		return cmp.Compare(Edge{max(e.Label, Tau), e.To}.key(), key)
	})
	if !ok {
		return Edge{}, false
	}
	return edges[at], true
}

// IsCoin reports whether s tosses rather than acts.
func (g *Graph) IsCoin(s State) bool {
	return g.coins && g.first[s] < g.first[s+1] && g.edges[g.first[s]].Label.IsToss()
}

// Outcomes returns the tosses of a coin. A state that acts has one outcome, itself.
func (g *Graph) Outcomes(s State) []Edge {
	if g.IsCoin(s) {
		return g.Edges(s)
	}
	return []Edge{{Certain, s}}
}

// HasCoins reports whether any state is a coin.
func (g *Graph) HasCoins() bool { return g.coins }

// Labels returns the number of labels that are no tosses. They count from [Tau].
func (g *Graph) Labels() int { return len(g.names) }

// Name returns the action of a label, which is "tau" for a toss too.
func (g *Graph) Name(l Label) string { return g.names[max(l, Tau)] }

// Label returns the label of an action, if the graph knows it.
func (g *Graph) Label(name string) (Label, bool) {
	if l, known := g.labels[name]; known && int(l) < len(g.names) {
		return l, true
	}
	l := slices.Index(g.names, calculus.Spell(name))
	return Label(l), l >= 0
}

// IsHigh reports whether l is a high action.
func (g *Graph) IsHigh(l Label) bool { return l > Tau && g.high[l] }

// Probability returns the probability of a toss, which must not be changed, or
// nil for any other label.
func (g *Graph) Probability(l Label) *big.Rat {
	if !l.IsToss() {
		return nil
	}
	return g.odds[^l]
}

// Odds returns a new calculator that knows the graph's tosses by their labels.
func (g *Graph) Odds() *Odds { return newOdds(g.odds) }

// HasProcesses reports whether the states are processes of a model, as they
// are unless the graph is a quotient, a product or was built by hand.
func (g *Graph) HasProcesses() bool { return g.process != nil }

// Process returns the process that s is. It needs [Graph.HasProcesses].
func (g *Graph) Process(s State) Process { return g.process(s) }

// Find returns the state that p is, if the graph has it.
func (g *Graph) Find(p Process) (State, bool) {
	if g.find == nil {
		return 0, false
	}
	return g.find(p)
}

// Path returns a shortest path from a state to one that is a goal, if there is
// one. A nil follows allows every edge.
func (g *Graph) Path(from State, follows func(State, Edge) bool, goal func(State) bool) ([]Edge, bool) {
	type arrival struct {
		from  State
		label Label
	}
	arrivals := map[State]arrival{from: {}}
	for queue := []State{from}; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		if goal(s) {
			var path []Edge
			for ; s != from; s = arrivals[s].from {
				path = append(path, Edge{arrivals[s].label, s})
			}
			slices.Reverse(path)
			return path, true
		}
		for _, e := range g.Edges(s) {
			if follows != nil && !follows(s, e) {
				continue
			}
			if _, seen := arrivals[e.To]; !seen {
				arrivals[e.To] = arrival{s, e.Label}
				queue = append(queue, e.To)
			}
		}
	}
	return nil, false
}

// Follow takes the steps of a path from p, the process of the path's first
// state, so that they know their origins. Of two silent steps to one state it
// takes the one that hides no action.
func (g *Graph) Follow(p Process, path []Edge) ([]Step, error) {
	var run []Step
	for _, e := range path {
		menu, err := p.Menu()
		if err != nil {
			return nil, err
		}
		find := menu.find
		if g.upToOrder && p.model.Forks() {
			find = menu.findUpToOrder
		}
		at := find(g.Name(e.Label), g.Process(e.To))
		if at < 0 {
			return nil, errNoSuchStep
		}
		step := menu.Step(at)
		run, p = append(run, step), step.To
	}
	return run, nil
}

// Hides returns the action that a tau edge stands for, if the outermost hiding of its state hides one
// and the state has no tau of its own to the same place, and else "".
func (g *Graph) Hides(from State, e Edge) string {
	if e.Label != Tau || !g.HasProcesses() {
		return ""
	}
	steps, err := g.Follow(g.Process(from), []Edge{e})
	if err != nil {
		return ""
	}
	return steps[0].Hides()
}
