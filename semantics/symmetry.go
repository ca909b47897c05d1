package semantics

import (
	"context"
	"math"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
)

// A CCS model that forks reaches the same components in many orders and bracketings. As | is commutative and
// associative, such states are strongly bisimilar, and each step of one has its like in the others. So an analysis may
// count them once. The first that it meets stands for all: it is a state that the model really reaches, and
// [Graph.Follow] turns a path into the model's own steps.

// Forks reports whether the model is in CCS, and has a definition that calls itself from inside a |.
func (m *Model) Forks() bool { return m.store.forks }

// NewExplorationUpToOrder is [NewExploration] for an analysis. If the model [Model.Forks], states that differ only in the order and
// bracketing of their components are one state of the graph, which is strongly bisimilar to the full one.
// [Graph.Find] and [Graph.Follow] take any of them, and [Graph.Process] gives one.
func NewExplorationUpToOrder(p Process) *Exploration {
	return &Exploration{roots: []Process{p}, upToOrder: true}
}

// ExplorePairUpToOrder is [ExplorePair] with the states counted as by [NewExplorationUpToOrder].
func ExplorePairUpToOrder(ctx context.Context, limits Limits, left, right Process) (*Graph, error) {
	return explorePair(left, right, func(roots ...Process) (*Graph, error) {
		return (&Exploration{roots: roots, upToOrder: true}).Continue(ctx, limits)
	})
}

// normalForm returns a term that two states share if they differ only in the order and bracketing of
// their components. It is no state: a | becomes a multiset, as a sorted list of components with their counts.
func (s *store) normalForm(t term) term {
	n := s.node(t)
	if !n.kind.wraps() && !n.isHandshake() || n.coin {
		return t
	}
	if known := *s.normalForms.reach(t); known != 0 {
		return known - 1
	}

	form := stop // the order decides which of two stopped components stays, so all are one
	if n.isHandshake() {
		var fits bool
		if form, fits = s.multisetSum(s.multiset(n.a), s.multiset(n.b)); !fits {
			form = t
		}
	} else if operand := s.normalForm(n.a); operand != stop {
		form = s.intern(n.kind, operand, 0, n.c)
	}
	*s.normalForms.at(t) = form + 1
	return form
}

// multiset returns the components of a state.
func (s *store) multiset(t term) term {
	form := s.normalForm(t)
	if form == stop || s.node(form).kind == kindList {
		return form
	}
	return s.intern(kindList, form, stop, 1)
}

// multisetSum merges two multisets, unless a count would overflow, as sharing allows.
func (s *store) multisetSum(left, right term) (sum term, fits bool) {
	type entry struct{ component, count int32 }
	front := make([]entry, 0, 16)
	for left != stop && right != stop {
		switch l, r := s.node(left), s.node(right); {
		case l.a < r.a:
			front, left = append(front, entry{l.a, l.c}), l.b
		case l.a > r.a:
			front, right = append(front, entry{r.a, r.c}), r.b
		case l.c > math.MaxInt32-r.c:
			return stop, false
		default:
			front, left, right = append(front, entry{l.a, l.c + r.c}), l.b, r.b
		}
	}

	sum = max(left, right) // the one that has not run out
	for _, e := range slices.Backward(front) {
		sum = s.intern(kindList, e.component, sum, e.count)
	}
	return sum, true
}

// normalForm is [store.normalForm] for a caller that does not hold the model.
func (p Process) normalForm() term {
	s := p.model.lock()
	defer p.model.unlock()
	form := s.normalForm(p.term)
	_ = s.finish() // a full store still gives the right term, and stops the next exploration
	return form
}

// same reports whether g would count two processes as one state.
func (g *Graph) same(p, q Process) bool {
	return p.Same(q) || g.upToOrder && p.model == q.model && p.model.Forks() && p.normalForm() == q.normalForm()
}

// findUpToOrder is [Menu.find] for a target whose components may stand in another order.
func (m Menu) findUpToOrder(label string, to Process) int {
	model := m.of.model
	s := model.lock()
	defer model.unlock()
	wanted, known := s.actions.labels[label]
	if !known || to.model != model {
		return -1
	}

	target, found := s.normalForm(to.term), -1
	for i := range m.steps {
		inner := m.inner.step(s, m.place(i))
		if found >= 0 && inner.Label != Tau {
			continue
		}
		if e, _ := m.outer(s, inner); max(model.shown(e.Label), Tau) != wanted || s.normalForm(e.To) != target {
			continue
		}
		if found = i; inner.Label == Tau || label != calculus.Tau {
			break
		}
	}
	_ = s.finish() // as in [Process.normalForm]
	return found
}
