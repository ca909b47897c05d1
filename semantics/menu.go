package semantics

import (
	"slices"

	"github.com/tofro-dev/tofro/calculus"
)

// A Menu is the result of [Process.Next], with each step made only when it is
// asked for. It suits a screen that shows ten of 100,000 steps.
type Menu struct {
	of      Process
	operand term     // whose steps these are, before the outermost hiding or restriction
	inner   stepList // of the operand
	steps   int
	// open and blocked number the operand's steps. If none is restricted, open is nil.
	open, blocked []int32
}

// wideState is the number of steps from which a pass over them is worth saving.
const wideState = 1000

// Menu returns the next steps of p.
func (p Process) Menu() (Menu, error) {
	m := p.model
	s := m.lock()
	defer m.unlock()
	if menu, ok := m.wideMenus[p.term]; ok {
		menu.of = p
		return menu, nil
	}
	n, menu := s.node(p.term), Menu{of: p, operand: p.term}
	if (n.kind == kindHide || n.kind == kindRestrict) && !n.coin {
		menu.operand = n.a
	}
	menu.inner = s.listSteps(menu.operand)
	edges := menu.inner.edges
	menu.steps = len(edges)
	if n.kind == kindRestrict && !n.coin {
		covered, set := s.covered(n.c), s.sets[n.c]
		menu.open = make([]int32, 0, len(edges))
		for i, e := range edges {
			switch {
			case e.Label.IsToss() || !covered[e.Label] && set.split[e.Label] == "":
				menu.open = append(menu.open, int32(i))
			case set.High && !m.restricts(set.Members, s.actions.names[e.Label]):
				menu.blocked = append(menu.blocked, int32(i))
			}
		}
		menu.steps = len(menu.open)
	}
	if err := s.finish(); err != nil {
		return Menu{of: p}, err
	}
	if len(edges) >= wideState {
		if m.wideMenus == nil {
			m.wideMenus = map[term]Menu{}
		}
		m.wideMenus[p.term] = menu
	}
	return menu, nil
}

// Of returns the state that the steps leave.
func (m Menu) Of() Process { return m.of }

// Len returns the number of steps.
func (m Menu) Len() int { return m.steps }

// Step returns the i-th of [Process.Steps].
func (m Menu) Step(i int) Step { return m.make(m.place(i)) }

// BlockedLen returns the number of high steps that a prevented view blocks.
func (m Menu) BlockedLen() int { return len(m.blocked) }

// Blocked returns the i-th blocked step.
func (m Menu) Blocked(i int) Step { return m.make(int(m.blocked[i])) }

// Action returns the action of the i-th step before the outermost hiding. It is cheaper than the step.
func (m Menu) Action(i int) string {
	s := m.of.model.lock()
	defer m.of.model.unlock()
	if l := m.inner.label(m.place(i)); l > Tau {
		return s.actions.names[l]
	}
	return calculus.Tau
}

// Index returns the number of a step of the same state, or -1.
func (m Menu) Index(step Step) int {
	if m.steps == 0 || step.To.trail == nil {
		return -1
	}
	s := m.of.model.lock()
	defer m.of.model.unlock()
	defer func() { _ = s.finish() }() // making some targets spends next to nothing
	find := func(likely func(Edge) bool) int {
		for i := range m.steps {
			if m.inner.label(m.place(i)) != step.To.trail.action {
				continue
			}
			if inner := m.inner.step(s, m.place(i)); likely(inner) {
				if e, _ := m.outer(s, inner); e.To == step.To.term {
					return i
				}
			}
		}
		return -1
	}
	// Wrapping each target is slow, and the one sought is mostly the operand of the step's own.
	operand := s.node(step.To.term).a
	if i := find(func(inner Edge) bool { return m.steps >= wideState && inner.To == operand }); i >= 0 {
		return i
	}
	return find(func(Edge) bool { return true })
}

// find returns the number of the first step with a label and a target, or -1.
// One that hides no action comes before the others.
func (m Menu) find(label string, to Process) int {
	model := m.of.model
	s := model.lock()
	defer model.unlock()
	found := -1
	wanted, known := s.actions.labels[label]
	has := func(l Label) bool { return max(model.shown(l), Tau) == wanted }
	if !known || to.model != model {
		return -1
	}
	if m.inner.operands == nil && len(m.inner.edges) >= wideState && has(wanted) {
		if i := m.findUnchanged(s, Edge{wanted, to.term}); i >= 0 {
			return i
		}
	}
	n := s.node(m.of.term)
	var covered []bool
	if m.operand != m.of.term {
		covered = s.covered(n.c)
	}
	for i := range m.steps {
		// Rule out what can be, as making each target takes long.
		own := m.inner.label(m.place(i))
		keepsLabel := covered == nil || own > Tau && !covered[own] && len(s.sets[n.c].split) == 0
		if found >= 0 && own != Tau || keepsLabel && !has(own) {
			continue
		}
		inner := m.inner.step(s, m.place(i))
		if covered != nil && !s.mayWrapTo(n.kind, inner.To, to.term) {
			continue
		}
		e, _ := m.outer(s, inner)
		if e.To != to.term || !has(e.Label) {
			continue
		}
		found = i
		if inner.Label == Tau || label != calculus.Tau {
			break
		}
	}
	_ = s.finish() // wrapping a few terms spends next to nothing
	return found
}

// findUnchanged returns the number of a step that the outermost operator lets
// through as it is, or -1. It only compares edges, and so suits a wide state.
func (m Menu) findUnchanged(s *store, e Edge) int {
	inner := e
	if m.operand != m.of.term {
		inner.To = s.node(e.To).a
	}
	place := slices.Index(m.inner.edges, inner)
	if place < 0 {
		return -1
	}
	outer, open := m.outer(s, inner)
	_ = s.finish() // wrapping one term spends next to nothing
	if !open || outer != e {
		return -1
	}
	if m.open != nil {
		place, _ = slices.BinarySearch(m.open, int32(place))
	}
	return place
}

// mayWrapTo is false if an operator of some kind around inner cannot give outer. It interns nothing.
func (s *store) mayWrapTo(operator kind, inner, outer term) bool {
	if inner == s.node(outer).a {
		return true
	}
	own := s.node(inner).kind
	return own == operator || own == kindCoin
}

func (m Menu) place(i int) int {
	if m.open != nil {
		return int(m.open[i])
	}
	return i
}

// outer takes a step of the operand through the outermost operator.
func (m Menu) outer(s *store, inner Edge) (e Edge, open bool) {
	if m.operand == m.of.term {
		return inner, true
	}
	n := s.node(m.of.term)
	return s.through(n, s.covered(n.c), inner)
}

func (m Menu) make(place int) Step {
	model := m.of.model
	s := model.lock()
	defer model.unlock()
	inner := m.inner.step(s, place)
	e, open := m.outer(s, inner)
	way := &trail{before: m.of.trail, edge: e, action: inner.Label}
	shown := max(model.shown(e.Label), Tau)
	step := Step{Label: s.actions.names[shown], To: Process{model, e.To, way}}
	if e.Label.IsToss() {
		step.Probability = s.odds.Probability(e.Label)
	}
	if n := s.node(m.of.term); !open {
		step.To.term, way.before = s.wrap(n.kind, n.c, e.To), nil
	}
	_ = s.finish() // wrapping one term spends next to nothing
	return step
}

// Bare returns p without the steps that led to it. Bare processes can be
// compared with ==, and used as the keys of a map.
func (p Process) Bare() Process { return Process{model: p.model, term: p.term} }
