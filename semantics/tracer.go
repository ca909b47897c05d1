package semantics

import (
	"slices"

	"github.com/tofro-dev/tofro/calculus"
)

// A tracer finds the derivation of a step that the rules are known to give.
type tracer struct {
	*Model
	store *store
	fired []Origin
	// path and passed say where the derivation stands: in which component, and
	// under which choices and calls of it.
	path     string
	passed   []*calculus.Term
	standing term // the call that the component stands at
}

// locate returns the site of a term as it is written.
func (t *tracer) locate(syntax *calculus.Term, written term) *site {
	found := t.locateInside(syntax, written)
	isCall := t.store.node(written).kind == kindCall
	decides := (found == nil || found.syntax != syntax || syntax.Op == calculus.Nil) && syntax.IsGuarded()
	if found == nil || !isCall && !decides {
		return found
	}
	own := *found // the site of a body is shared between its calls
	if isCall {
		own.call = written
	}
	if decides {
		own.decided = slices.Concat([]*calculus.Term{syntax}, found.decided)
	}
	return &own
}

func (t *tracer) locateInside(syntax *calculus.Term, written term) *site {
	s := t.store
	switch n := s.node(written); n.kind {
	case kindCall:
		if t.sites[written] == nil {
			body, err := s.file.UnfoldCall(syntax)
			if s.state(written); err != nil || s.err != nil {
				return &site{}
			}
			t.sites[written] = t.locate(body, s.written(body))
		}
		return t.sites[written]
	case kindPar:
		return t.compose(n, t.locate(syntax.Parts[0], n.a), t.locate(syntax.Parts[1], n.b))
	case kindRestrict, kindHide, kindRename, kindND:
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
		composed.state = s.parallel(parts[0].state, parts[1].state, operator.c)
		return composed
	}
	composed.state = s.wrap(operator.kind, operator.c, parts[0].state)
	if operator.kind != kindND && s.node(parts[0].state).coin && !s.node(composed.state).coin {
		aside := tracer{Model: t.Model, store: s}
		return t.compose(operator, aside.follow(parts[0], s.remembered(parts[0].state)[0]))
	}
	return composed
}

// hidden follows the step whose label inside the outermost hiding of a state is action. A site
// still nests the hidings that its state has merged, so that is passed once the state's operand is reached.
func (t *tracer) hidden(from *site, operand term, e Edge, action Label) *site {
	if from.kind != kindHide || from.state == operand || e.Label.IsToss() {
		if e.Label == action || e.Label.IsToss() {
			return t.follow(from, e)
		}
		return nil
	}
	return t.inside(from, e, action, func(part *site, inner Edge) *site { return t.hidden(part, operand, inner, action) })
}

// inside follows e by a step of the operand, which is likely to have some label.
func (t *tracer) inside(from *site, e Edge, likely Label, follow func(*site, Edge) *site) *site {
	if operand := from.parts[0].state; t.store.isWide(operand) {
		if next := t.insideBy(t.store.stepsTo(operand, t.store.node(e.To).a), from, e, follow); next != nil {
			return next
		}
	}

	edges := t.store.remembered(from.parts[0].state)
	if len(edges) >= wideState { // try the likely step first, as each try interns a term
		if at := slices.Index(edges, Edge{likely, t.store.node(e.To).a}); at >= 0 {
			if next := t.insideBy(edges[at:at+1], from, e, follow); next != nil {
				return next
			}
		}
	}
	return t.insideBy(edges, from, e, follow)
}

// insideBy follows e by the first of some steps of the operand that makes it.
func (t *tracer) insideBy(edges []Edge, from *site, e Edge, follow func(*site, Edge) *site) *site {
	s := t.store
	for _, inner := range edges {
		if e.Label > Tau && inner.Label != e.Label && (inner.Label <= Tau || !s.touches(from.c, inner.Label)) {
			continue
		}
		if len(edges) >= wideState && !s.mayWrapTo(from.kind, inner.To, e.To) {
			continue
		}
		if outer, ok := s.through(&from.node, s.covered(from.c), inner); ok && sameStep(outer, e) {
			first := len(t.fired)
			if next := follow(from.parts[0], inner); next != nil {
				if from.kind == kindRename && inner.Label > Tau {
					renameOrigins(s.file, s.sets[from.c].renaming, t.fired[first:])
				}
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
	isIt := func(own Edge) bool { return sameStep(own, e) }
	if t.store.isWide(state) {
		return slices.ContainsFunc(t.store.stepsTo(state, e.To), isIt)
	}
	return slices.ContainsFunc(t.store.remembered(state), isIt)
}

// follow returns the site that step e of from leads to.
func (t *tracer) follow(from *site, e Edge) *site {
	switch {
	case from.parts == nil:
		return t.followLeaf(from, e)
	case from.kind != kindPar:
		return t.inside(from, e, e.Label, t.follow)
	case t.store.dropsStopped(from.c):
		return t.followFork(from, e)
	}
	s := t.store
	left, right, to := from.parts[0], from.parts[1], s.node(e.To)
	leftMoves, rightMoves := s.node(left.state).coin, s.node(right.state).coin
	if !e.Label.IsToss() {
		// Asking the left operand may take long, and without handshakes a step that the right cannot have made is the left's.
		together := s.covered(from.c)[e.Label]
		notRight := func() bool {
			return from.c != handshakes && (to.a != left.state || !t.has(right.state, Edge{e.Label, to.b}))
		}
		leftMoves = together || to.b == right.state && (notRight() || t.has(left.state, Edge{e.Label, to.a}))
		rightMoves = together || !leftMoves
		if from.c == handshakes && !leftMoves && (to.a != left.state || !t.has(right.state, Edge{e.Label, to.b})) {
			return t.followHandshake(from, e.To)
		}
	}
	if leftMoves {
		left = t.followOperand(left, leftOperand, Edge{e.Label, to.a})
	}
	if rightMoves {
		right = t.followOperand(right, rightOperand, Edge{e.Label, to.b})
	}
	return t.compose(&from.node, left, right)
}

func (t *tracer) followOperand(from *site, operand string, e Edge) *site {
	outer := t.path
	t.path += operand
	defer func() { t.path = outer }()
	return t.follow(from, e)
}

// fire records the prefix or the coin's branch at pos, which stands in from, and returns the site of its body.
func (t *tracer) fire(action string, pos calculus.Pos, from *site, body *calculus.Term, written term) *site {
	next := t.locate(body, written)
	w := &way{was: t.store.callName(t.standing), before: slices.Concat(t.passed, []*calculus.Term{from.syntax})}
	if body.Op == calculus.Call || body.Op == calculus.Nil {
		w.onward = body.Pos
	}
	if next != nil {
		w.after, w.becomes = next.decided, t.store.callName(next.call)
	}
	t.fired = append(t.fired, Origin{Action: action, Component: t.path, pos: pos, way: w})
	return next
}

// callName spells a call, or returns "" for stop. A screen asks for those of all components with each key.
func (s *store) callName(call term) string {
	name, known := s.callNames[call]
	if !known && call != stop {
		name = s.callSyntax(call).String()
		s.callNames[call] = name
	}
	return name
}

// followBranch follows a step of one branch of the choice at from.
func (t *tracer) followBranch(from, branch *site, e Edge) *site {
	if branch == nil {
		return nil
	}
	outer := t.passed
	t.passed = slices.Concat(outer, []*calculus.Term{from.syntax}, branch.decided)
	defer func() { t.passed = outer }()
	return t.follow(branch, e)
}

func (t *tracer) followLeaf(from *site, e Edge) *site {
	if len(t.passed) == 0 {
		t.standing = from.call
	}
	s := t.store
	n, action := s.node(from.written), s.actions.names[max(e.Label, Tau)]
	if t.explicit != nil {
		if source, ok := s.explicitState(from.state); ok {
			target, _ := s.explicitState(e.To)
			label, _ := t.explicit.Graph.Label(action)
			t.fired = append(t.fired,
				Origin{Action: action, Component: t.path, system: t.explicit, from: source, edge: Edge{label, target}})
			return &site{written: e.To, state: e.To}
		}
	}
	if n.kind == kindPrefix {
		return t.fire(action, from.syntax.Pos, from, from.syntax.Parts[0], n.a)
	}
	for i, list := 0, n.a; list != stop; i, list = i+1, s.node(list).b {
		branch := s.node(list).a
		switch b := s.node(branch); {
		case n.kind == kindCoin:
			if s.state(branch) == e.To {
				return t.fire(action, from.syntax.Parts[i].Pos, from, from.syntax.Parts[i], branch)
			}
		case b.kind == kindPrefix && (Label(b.c) != e.Label || s.state(b.a) != e.To):
		case b.kind == kindPrefix || t.has(s.state(branch), e):
			return t.followBranch(from, t.locate(from.syntax.Parts[i], branch), e)
		}
	}
	return nil
}
