package calculus

import "slices"

// maxClosedGuards bounds the left-out branches that one choice remembers, as a
// range can leave out a million.
const maxClosedGuards = 8

// A Guard is the condition of an if, as it came out in one instance of a definition.
type Guard struct {
	Pos    Pos
	Text   string // as written, on one line
	Held   bool
	Values []Value // of the names in it, in their order
	// Closed is set if the guard did not lead to the term, but left out a branch
	// beside it, or the term itself.
	Closed bool
}

// A Value is what a parameter, a variable or a constant stood for.
type Value struct{ Name, Value string }

// A guardList is what a term keeps of its guards. Nearly none are ever asked
// for, so their values are worked out only then. A choice that leaves out more than
// maxClosedGuards branches is an entry itself, from which the rest can be found again.
type guardList struct {
	file         *File
	written      *template
	env          *scope
	held, closed bool
	inner        *guardList
}

// IsGuarded reports whether t has [Term.Guards].
func (t *Term) IsGuarded() bool { return t.guards != nil }

// Guards returns the conditions that were decided between the prefix above t
// and t, the outermost first.
func (t *Term) Guards() []Guard {
	var guards []Guard
	for g := t.guards; g != nil; g = g.inner {
		if !g.isChoice() {
			guards = append(guards, g.guard())
		}
	}
	return guards
}

func (g *guardList) isChoice() bool { return g.written.op != opIf }

func (g *guardList) guard() Guard {
	return Guard{Pos: g.written.pos, Text: g.written.name, Held: g.held, Closed: g.closed, Values: g.values()}
}

func (g *guardList) values() []Value {
	var names []*expression
	g.written.numbers[0].visitNames(func(e *expression) { names = append(names, e) })
	slices.SortFunc(names, func(a, b *expression) int { return a.pos.offset - b.pos.offset })
	var values []Value
	for _, e := range names {
		if g.env.find(e.name) == nil && (g.file.constants[e.name] == nil || g.file.constants[e.name].enum != nil) {
			continue // true, or a member of an enum, stands for itself
		}
		n, _ := g.file.evaluate(e, g.env) // a name of a checked file has a value
		written := n.String()
		if n.of == nil {
			written = n.number.String()
		}
		if value := (Value{e.name, written}); !slices.Contains(values, value) {
			values = append(values, value)
		}
	}
	return values
}

// guarded returns t, which must be freshly expanded, under one more guard.
func guarded(t *Term, g guardList) *Term {
	if t == absent {
		t = &Term{Op: Nil, Pos: g.written.pos, absent: true}
	}
	g.inner = t.guards
	t.guards = &g
	return t
}

// split returns the guards that led to a term, and those that closed a branch of it.
func (g *guardList) split() (passed, closed []guardList) {
	for ; g != nil; g = g.inner {
		if g.closed {
			closed = append(closed, *g)
		} else {
			passed = append(passed, *g)
		}
	}
	return passed, closed
}

func guardedByAll(t *Term, guards []guardList) *Term {
	for _, g := range slices.Backward(guards) {
		t = guarded(t, g)
	}
	return t
}
