package semantics

import (
	"slices"

	"github.com/tofro-dev/tofro/calculus"
)

// The letters of a [Component.Path].
const (
	leftOperand  = "l"
	rightOperand = "r"
)

// maxComponents bounds a list of components, which sharing can make exponential.
const maxComponents = 100_000

// A Component is an operand of || or | that is no parallel composition itself. A
// process without || is its own one component.
type Component struct {
	// Path says where the component stands: an l or an r for each || above it. It
	// stays the same along a run, and starts the paths of the components that it splits into.
	Path string
	// Name is the call that the component stands at, such as Cell(2), or "".
	Name string
	// Process is the component on its own, without the operators around it.
	Process Process

	syntax *calculus.Term // nil if it was not traced
}

// Place returns where the component stands in the source, if that is known.
func (c Component) Place() calculus.Place {
	if c.syntax == nil {
		return calculus.Place{}
	}
	return c.syntax.Pos.Place()
}

// Closed returns the conditions that leave out a branch which the component would otherwise have.
func (c Component) Closed() []calculus.Guard {
	if c.syntax == nil {
		return nil
	}
	terms := []*calculus.Term{c.syntax}
	if c.syntax.Op == calculus.Sum {
		terms = append(terms, c.syntax.Parts...)
	}
	return slices.DeleteFunc(guardsOf(terms), func(g calculus.Guard) bool { return !g.Closed })
}

// LeftOut returns the first actions of branches that conditions keep from the component, as [calculus.File.LeftOut] does.
// One may come several times.
func (c Component) LeftOut() []calculus.LeftOut {
	if c.syntax == nil {
		return nil
	}
	var all []calculus.LeftOut
	for _, t := range append([]*calculus.Term{c.syntax}, c.Process.trail.site.decided...) {
		all = append(all, c.Process.model.file.LeftOut(t)...)
	}
	return all
}

// Components lists the components of p from left to right. If p was reached by
// steps from a root, their steps know their origins. In a CCS model that recurses
// through |, those that have stopped are gone.
func (p Process) Components() []Component {
	m := p.model
	s := m.lock()
	defer m.unlock()
	m.replay(p.trail)
	var traced *site
	if s.finish() == nil && p.trail != nil {
		traced = p.trail.site
	}
	var components []Component
	var visit func(t term, at *site, path string, call term)
	visit = func(t term, at *site, path string, call term) {
		n, parts := s.node(t), []*site{nil, nil}
		if at != nil {
			n, parts = &at.node, at.parts
		}
		if call == stop && at != nil {
			call = at.call
		}
		operand := func(i int, t term) term {
			if parts[i] != nil {
				return parts[i].state
			}
			return t
		}
		switch {
		case len(components) >= maxComponents:
		case n.kind == kindPar:
			left, right, drops := operand(0, n.a), operand(1, n.b), s.dropsStopped(n.c)
			if !drops || !s.hasStopped(left) || s.hasStopped(right) {
				visit(left, parts[0], path+leftOperand, stop)
			}
			if !drops || !s.hasStopped(right) {
				visit(right, parts[1], path+rightOperand, stop)
			}
		case n.kind.wraps():
			visit(operand(0, n.a), parts[0], path, call)
		default:
			components = append(components, m.component(t, at, path, call))
		}
	}
	visit(p.term, traced, "", stop)
	return components
}

func (m *Model) component(t term, at *site, path string, call term) Component {
	s, c := m.store, Component{Path: path, Process: Process{model: m, term: t}}
	if at != nil {
		c.syntax, c.Process.trail = at.syntax, &trail{replayed: true, site: at}
	} else {
		call = s.node(t).name
	}
	if n := s.node(t); call != stop {
		c.Name = s.callName(call)
	} else if n.kind == kindState {
		c.Name = s.systems[n.c].name(n.a)
	}
	return c
}
