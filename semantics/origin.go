package semantics

import (
	"slices"

	"github.com/tofro-dev/tofro/calculus"
)

// Equal terms from different lines are one state, so a state cannot say where
// it is written. The way to it can: a trail records each step, and replaying a
// trail over the source gives the site of the state and what the step fired.

type trail struct {
	root    *calculus.Process // set at the start of a trail
	before  *trail
	wrapper *node // set if this is no step, but a view of the state before
	edge    Edge
	action  Label // the step's label inside the outermost hidings

	replayed bool
	site     *site // nil if it could not be traced
	fired    []Origin
}

// A site is a state together with the places where its components are written.
type site struct {
	node            // an operator, over parts
	parts   []*site // nil at a leaf
	state   term
	syntax  *calculus.Term // at a leaf, and written is its interned form
	written term
}

// An Origin is a prefix or a coin's branch that a step fired.
type Origin struct {
	Action string // before any hiding; "tau" for a toss
	pos    calculus.Pos
	system *Explicit
	edge   Edge
	from   State
}

// Place returns where the prefix is written. For a transition system this
// searches the file for the line.
func (o Origin) Place() calculus.Place {
	if o.system != nil {
		return o.system.Locate(o.from, o.edge)
	}
	return o.pos.Place()
}

// Origins returns what the step fired: several prefixes if it synchronised,
// and none if its process was not reached by steps from a root.
func (s Step) Origins() []Origin {
	m := s.To.model
	defer m.unlock()
	m.lock()
	m.replay(s.To.trail)
	if m.store.finish() != nil {
		return nil
	}
	return s.To.trail.fired
}

// Hides returns the action that a silent step hides, or "".
func (s Step) Hides() string {
	if !s.IsSilent() || s.Probability != nil {
		return ""
	}
	if action := s.To.trail.action; action > Tau {
		defer s.To.model.unlock()
		return s.To.model.lock().actions.names[action]
	}
	if origins := s.Origins(); len(origins) > 0 && origins[0].Action != calculus.Tau {
		return origins[0].Action
	}
	return ""
}

func (m *Model) replay(last *trail) {
	var pending []*trail
	for t := last; t != nil && !t.replayed; t = t.before {
		pending = append(pending, t)
	}
	for _, t := range slices.Backward(pending) {
		m.store.work = 0
		tracer := tracer{Model: m, store: m.store}
		switch {
		case t.root != nil:
			t.site = tracer.locate(t.root.Term, m.store.written(t.root.Term))
		case t.before == nil || t.before.site == nil:
		case t.wrapper != nil:
			t.site = tracer.compose(t.wrapper, t.before.site)
		default:
			t.site = tracer.hidden(t.before.site, t.edge, t.action)
		}
		t.replayed, t.fired = true, tracer.fired
	}
}

// A tracer finds the derivation of a step that the rules are known to give.
type tracer struct {
	*Model
	store *store
	fired []Origin
}

func (t *tracer) locate(syntax *calculus.Term, written term) *site {
	s := t.store
	switch n := s.node(written); n.kind {
	case kindCall:
		if t.sites[written] == nil {
			body, err := s.file.Unfold(syntax.Name, syntax.Arguments)
			if s.state(written); err != nil || s.err != nil {
				return &site{}
			}
			t.sites[written] = t.locate(body, s.written(body))
		}
		return t.sites[written]
	case kindPar:
		return t.compose(n, t.locate(syntax.Parts[0], n.a), t.locate(syntax.Parts[1], n.b))
	case kindRestrict, kindHide, kindND:
		return t.compose(n, t.locate(syntax.Parts[0], n.a))
	case kindCoin:
		if s.state(written) != written {
			return t.locate(syntax.Parts[0], s.node(n.a).a)
		}
	default:
	}
	return &site{syntax: syntax, written: written, state: written}
}

func (t *tracer) compose(operator *node, parts ...*site) *site {
	s := t.store
	if slices.Contains(parts, nil) {
		return nil
	}
	composed := &site{node: node{kind: operator.kind, c: operator.c}, parts: parts}
	if operator.kind == kindPar {
		composed.state = s.intern(kindPar, parts[0].state, parts[1].state, operator.c)
		return composed
	}
	composed.state = s.wrap(operator.kind, operator.c, parts[0].state)
	if operator.kind != kindND && s.node(parts[0].state).coin && !s.node(composed.state).coin {
		aside := tracer{Model: t.Model, store: s}
		return t.compose(operator, aside.follow(parts[0], s.remembered(parts[0].state)[0]))
	}
	return composed
}

// hidden follows the step whose label inside the outermost hidings is action.
func (t *tracer) hidden(from *site, e Edge, action Label) *site {
	if from.kind != kindHide || e.Label.IsToss() {
		if from.kind == kindRestrict || e.Label == action || e.Label.IsToss() {
			return t.follow(from, e)
		}
		return nil
	}
	return t.inside(from, e, func(part *site, inner Edge) *site { return t.hidden(part, inner, action) })
}

func (t *tracer) inside(from *site, e Edge, follow func(*site, Edge) *site) *site {
	s := t.store
	for _, inner := range s.remembered(from.parts[0].state) {
		if e.Label > Tau && inner.Label != e.Label {
			continue
		}
		if outer, ok := s.through(&from.node, s.covered(from.c), inner); ok && sameStep(outer, e) {
			if next := follow(from.parts[0], inner); next != nil {
				return t.compose(&from.node, next)
			}
		}
	}
	return nil
}

func sameStep(a, b Edge) bool {
	return a.To == b.To && max(a.Label, Certain) == max(b.Label, Certain)
}

func (t *tracer) has(state term, e Edge) bool {
	return slices.ContainsFunc(t.store.remembered(state), func(own Edge) bool { return sameStep(own, e) })
}

// follow returns the site that step e of from leads to.
func (t *tracer) follow(from *site, e Edge) *site {
	switch {
	case from.parts == nil:
		return t.followLeaf(from, e)
	case from.kind != kindPar:
		return t.inside(from, e, t.follow)
	}
	s := t.store
	left, right, to := from.parts[0], from.parts[1], s.node(e.To)
	leftMoves, rightMoves := s.node(left.state).coin, s.node(right.state).coin
	if !e.Label.IsToss() {
		together := s.covered(from.c)[e.Label]
		leftMoves = together || to.b == right.state && t.has(left.state, Edge{e.Label, to.a})
		rightMoves = together || !leftMoves
	}
	if leftMoves {
		left = t.follow(left, Edge{e.Label, to.a})
	}
	if rightMoves {
		right = t.follow(right, Edge{e.Label, to.b})
	}
	return t.compose(&from.node, left, right)
}

func (t *tracer) followLeaf(from *site, e Edge) *site {
	s := t.store
	n, action := s.node(from.written), s.actions.names[max(e.Label, Tau)]
	if t.explicit != nil {
		if source, ok := s.explicitState(from.state); ok {
			target, _ := s.explicitState(e.To)
			label, _ := t.explicit.Graph.Label(action)
			t.fired = append(t.fired, Origin{Action: action, system: t.explicit, from: source, edge: Edge{label, target}})
			return &site{written: e.To, state: e.To}
		}
	}
	if n.kind == kindPrefix {
		t.fired = append(t.fired, Origin{Action: action, pos: from.syntax.Pos})
		return t.locate(from.syntax.Parts[0], n.a)
	}
	for i, list := 0, n.a; list != stop; i, list = i+1, s.node(list).b {
		branch := s.node(list).a
		switch b := s.node(branch); {
		case n.kind == kindCoin:
			if s.state(branch) == e.To {
				t.fired = append(t.fired, Origin{Action: action, pos: from.syntax.Parts[i].Pos})
				return t.locate(from.syntax.Parts[i], branch)
			}
		case b.kind == kindPrefix && (Label(b.c) != e.Label || s.state(b.a) != e.To):
		case b.kind == kindPrefix || t.has(s.state(branch), e):
			return t.follow(t.locate(from.syntax.Parts[i], branch), e)
		}
	}
	return nil
}
