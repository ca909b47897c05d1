package refine

import (
	"slices"

	"github.com/tofro-dev/tofro/semantics"
)

// A Search walks forwards through a graph, nearest first, and can tell the way
// to what it has just found. It reuses its memory.
type Search struct {
	g          *graph
	avoidCoins bool
	seen       marks // 2s before the action, 2s+1 after it
	visits     []visit
}

type visit struct {
	edge     edge // that led here
	from     int32
	distance int32
	after    bool
}

// NewSearch returns a search of g.
func NewSearch(g *graph) *Search { return &Search{g: g} }

func (x *Search) start(s state, after bool, found func(state) bool) (stop bool) {
	x.seen.reset(2 * x.g.States())
	x.visits = x.visits[:0]
	return x.arrive(visit{edge{To: s}, -1, 0, after}, found)
}

func (x *Search) arrive(v visit, found func(state) bool) (stop bool) {
	slot := 2 * v.edge.To
	if v.after {
		slot++
	}
	if !x.seen.add(slot) {
		return false
	}
	x.visits = append(x.visits, v)
	return v.after && found(v.edge.To)
}

// Weak calls found on each state that s reaches by silent steps, l and silent
// steps, or by silent steps alone if l is silent, until it returns true.
func (x *Search) Weak(s state, l label, found func(state) bool) bool {
	if x.start(s, l.IsSilent(), found) {
		return true
	}
	for i := int32(0); int(i) < len(x.visits); i++ {
		v := x.visits[i]
		for _, e := range x.g.Edges(v.edge.To) {
			if e.Label > max(l, tau) || v.after && e.Label > tau || x.avoidCoins && e.Label.IsToss() {
				break
			}
			if (e.Label.IsSilent() || e.Label == l) && x.arrive(visit{e, i, v.distance + 1, v.after || e.Label > tau}, found) {
				return true
			}
		}
	}
	return false
}

// Inside calls found on each state that s reaches by silent steps through
// states that are inside, until it returns true.
func (x *Search) Inside(s state, inside, found func(state) bool) bool {
	if x.start(s, true, found) {
		return true
	}
	for i := int32(0); int(i) < len(x.visits); i++ {
		v := x.visits[i]
		for _, e := range x.g.Edges(v.edge.To) {
			if !e.Label.IsSilent() {
				break
			}
			if !x.seen.has(2*e.To+1) && inside(e.To) && x.arrive(visit{e, i, v.distance + 1, true}, found) {
				return true
			}
		}
	}
	return false
}

// Distance returns the length of the way to the state found last.
func (x *Search) Distance() int { return int(x.visits[len(x.visits)-1].distance) }

// Path returns the way to the state found last.
func (x *Search) Path() []semantics.Edge {
	var path []edge
	for v := x.visits[len(x.visits)-1]; v.from >= 0; v = x.visits[v.from] {
		path = append(path, v.edge)
	}
	slices.Reverse(path)
	return path
}
