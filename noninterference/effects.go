package noninterference

import (
	"context"
	"encoding/binary"
	"maps"
	"slices"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/semantics"
)

// An effectSearch tries all finite attackers, by trying one for each effect.
//
// The effect of an attacker F maps each state s to the class of the prevented
// view that s beside F falls in, or to none. Beside h1.F1 + … + hk.Fk, a high
// edge s -hi-> t is a tau into the class that the effect of Fi gives t. So the
// effect depends only on that set of added edges, and there are finitely many.
//
// A state that is SBSNNI looks the same beside every attacker, so only the high
// edges of the other states, the levers, need to be considered.
type effectSearch struct {
	*system
	under   equiv.Equivalence
	sources [][]state
	levers  map[semantics.Label][]lever
	visible []bool // the states that the prevented view of the root reaches

	// Both are listed by the size of their attackers, so the smallest is found first.
	branches map[int][]*branch
	choices  map[int][]*choice
	largest  struct{ branch, choice int }
	seen     map[string]bool
	tried    int
}

// A lever is an edge: as it is in the system, or as an attacker redirects it.
type lever struct{ from, to state }

// A branch is "h.F", and the edges that it adds.
type branch struct {
	action string
	then   *choice
	edges  []lever
}

// A choice is a sum of branches, and the edges that they add.
type choice struct {
	branches []*branch
	edges    []lever
}

func newEffectSearch(y *system, under equiv.Equivalence) *effectSearch {
	g := y.graph
	e := &effectSearch{system: y, under: under, sources: predecessors(g), levers: map[semantics.Label][]lever{},
		visible: make([]bool, g.States()), branches: map[int][]*branch{}, choices: map[int][]*choice{}, seen: map[string]bool{}}
	var leaking []state
	for s := range state(g.States()) {
		if y.leaks(y.partitions[under], s) {
			leaking = append(leaking, s)
		}
	}
	insecure, _ := reaching(e.sources, leaking)
	for s := range state(g.States()) {
		for _, step := range g.Edges(s) {
			if insecure[s] && g.IsHigh(step.Label) {
				e.levers[step.Label] = append(e.levers[step.Label], lever{s, step.To})
			}
		}
	}
	g.Path(g.Root(0), func(_ state, step edge) bool { return !g.IsHigh(step.Label) }, func(s state) bool {
		e.visible[s] = true
		return false
	})
	return e
}

func (e *effectSearch) labels() []semantics.Label { return slices.Sorted(maps.Keys(e.levers)) }

func (e *effectSearch) actions() []string {
	var actions []string
	for _, l := range e.labels() {
		actions = append(actions, e.graph.Name(l))
	}
	return actions
}

// run returns an attacker that exposes the system, or else whether every effect was tried.
func (e *effectSearch) run(ctx context.Context, tries int) (found attacker, complete bool, err error) {
	if _, err := e.try(ctx, &choice{}, 0); err != nil {
		return nil, false, err
	}
	const repeatsPerTry = 200 // sums that add nothing new are cheap, but not free
	sums := 0
	for size := 1; size <= e.largest.branch+e.largest.choice; size++ {
		for _, branchSize := range slices.Sorted(maps.Keys(e.branches)) {
			for _, b := range e.branches[branchSize] {
				for _, rest := range e.choices[size-branchSize] {
					sum := &choice{append(slices.Clone(rest.branches), b), union(rest.edges, b.edges)}
					if sums++; e.tried >= tries || sums > repeatsPerTry*tries {
						return nil, false, nil
					}
					if exposes, err := e.try(ctx, sum, size); exposes || err != nil {
						return sum.attacker(), false, err
					}
				}
			}
		}
	}
	return nil, true, nil
}

func union(a, b []lever) []lever {
	both := slices.Concat(a, b)
	slices.SortFunc(both, func(x, y lever) int {
		if x.from != y.from {
			return int(x.from - y.from)
		}
		return int(x.to - y.to)
	})
	return slices.Compact(both)
}

func (e *effectSearch) isNew(kind byte, edges []lever) bool {
	key := []byte{kind}
	for _, l := range edges {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(l.from)), uint64(l.to))
	}
	seen := e.seen[string(key)]
	e.seen[string(key)] = true
	return !seen
}

func (e *effectSearch) try(ctx context.Context, c *choice, size int) (exposes bool, err error) {
	if !e.isNew('c', c.edges) {
		return false, nil
	}
	e.tried++
	e.choices[size], e.largest.choice = append(e.choices[size], c), size
	effect, err := e.effect(ctx, c.edges)
	if err != nil {
		return false, err
	}
	for _, l := range e.labels() {
		var edges []lever
		for _, high := range e.levers[l] {
			edges = append(edges, lever{high.from, effect[high.to]})
		}
		if edges = union(edges, nil); e.isNew('b', edges) {
			e.branches[size+1], e.largest.branch = append(e.branches[size+1], &branch{e.graph.Name(l), c, edges}), size+1
		}
	}
	root := e.graph.Root(0)
	return effect[root] == e.none() || !e.partitions[e.under].Same(root, effect[root]), nil
}

// none is a state unlike all others. A class that the root's prevented view
// never reaches counts as none too: no state that leads there can pass for it.
func (e *effectSearch) none() state { return state(2 * e.graph.States()) }

// effect refines the prevented view together with a copy that has the added
// edges, and names each class by its first state.
func (e *effectSearch) effect(ctx context.Context, added []lever) ([]state, error) {
	g, n := e.graph, state(e.graph.States())
	b := g.Builder(2*g.States()+1, 2*g.Transitions()+len(added)+1)
	for _, offset := range []state{0, n} {
		for s := range n {
			for _, step := range g.Edges(s) {
				if !g.IsHigh(step.Label) {
					b.Add(offset+s, step.Label, offset+step.To)
				}
			}
			for ; offset == n && len(added) > 0 && added[0].from == s; added = added[1:] {
				b.Add(n+s, semantics.Tau, added[0].to)
			}
		}
	}
	b.Add(e.none(), e.high[0], e.none()) // no other edge here is high
	p, err := equiv.Classes(ctx, b.Graph(2*g.States()+1), e.under)
	if err != nil {
		return nil, err
	}
	first := slices.Repeat([]state{e.none()}, p.Count())
	for s := n - 1; s >= 0; s-- {
		if e.visible[s] {
			first[p.Class(s)] = s
		}
	}
	effect := make([]state, n)
	for s := range n {
		effect[s] = first[p.Class(n+s)]
	}
	return effect, nil
}

// attacker numbers the choices below c.
func (c *choice) attacker() attacker {
	var f attacker
	for order, i := []*choice{c}, 0; i < len(order); i++ {
		for _, b := range order[i].branches {
			if !slices.Contains(order, b.then) {
				order = append(order, b.then)
			}
			to := slices.Index(order, b.then)
			f = append(f, offer{i, b.action, [2]int{to, to}})
		}
	}
	return f
}
