package calculus

import "slices"

// A LeftOut is the first action of a branch that conditions leave out.
type LeftOut struct {
	Action string
	// NameOnly is set if the action's arguments have no value here, as head(q) has none under "if q != []".
	NameOnly bool
	Guards   []Guard // each would have to come out the other way
}

// LeftOut lists the first actions of the branches that the guards of t, and of the branches of its choice, leave out.
// It may miss some: it does not look into operators other than choice, and its work is bounded.
func (f *File) LeftOut(t *Term) []LeftOut {
	s := &leftOutSearch{file: f}
	s.term(t, nil)
	return s.found
}

// maxLeftOutWork bounds the terms that one search visits, as a branch that is left out may recurse without end.
const maxLeftOutWork = 50_000

type leftOutSearch struct {
	file  *File
	found []LeftOut
	work  int
}

func (s *leftOutSearch) spent() bool {
	s.work++
	return s.work > maxLeftOutWork
}

// add keeps a branch if some guard is against it.
func (s *leftOutSearch) add(branch LeftOut) {
	if branch.Guards != nil {
		s.found = append(s.found, branch)
	}
}

// term visits a term, which the guards against it leave out, if there are any.
func (s *leftOutSearch) term(t *Term, against []Guard) {
	if s.spent() {
		return
	}
	for g := t.guards; g != nil; g = g.inner {
		if g.isChoice() {
			s.template(g.written, g.env, against)
		} else {
			s.otherBranch(g, against)
		}
	}

	switch t.Op {
	case Prefix:
		s.add(LeftOut{Action: t.Name, Guards: against})
	case Sum:
		for _, part := range t.Parts {
			s.term(part, against)
		}
	case Call:
		if body, err := s.file.UnfoldCall(t); err == nil {
			s.term(body, against)
		}
	default:
	}
}

// otherBranch visits the branch that a guard did not take. A guard that comes again in a recursion ends the visit.
func (s *leftOutSearch) otherBranch(g *guardList, against []Guard) {
	other := 0
	if g.held {
		other = 1
	}
	if other < len(g.written.parts) && !slices.ContainsFunc(against, func(old Guard) bool { return old.Pos == g.written.pos }) {
		s.template(g.written.parts[other], g.env, append(slices.Clip(against), g.guard()))
	}
}

// template visits a branch that was never expanded, so any of its expressions may lack a value.
func (s *leftOutSearch) template(t *template, env *scope, against []Guard) {
	if s.spent() {
		return
	}

	x := s.file.expansion()
	switch t.op {
	case Prefix:
		if label, m := x.label(t.name, t.numbers, env); !x.failed(m) {
			s.add(LeftOut{Action: label, Guards: against})
		}
	case Call:
		if call := x.term(t, env); x.mistake == nil {
			s.term(call, against)
		}
	case Sum, opSumRange:
		x.each(t, env, func(part *template, env *scope) { s.template(part, env, against) })
	case opLet:
		if inner, m := x.let(t, env); !x.failed(m) {
			s.template(t.parts[0], inner, against)
		}
	case opIf:
		if branch, m := x.taken(t, env); !x.failed(m) {
			s.otherBranch(&guardList{file: s.file, written: t, env: env, held: branch == t.parts[0], closed: branch == nil}, against)
			if branch != nil {
				s.template(branch, env, against)
			}
		}
	default:
	}
	if x.mistake != nil {
		s.names(t, against)
	}
}

// names visits a branch without working anything out.
func (s *leftOutSearch) names(t *template, against []Guard) {
	if t.op == Prefix {
		s.add(LeftOut{Action: t.name, NameOnly: len(t.numbers) > 0, Guards: against})
	} else if slices.Contains([]Op{Sum, opSumRange, opLet, opIf}, t.op) {
		for _, part := range t.parts {
			s.names(part, against)
		}
	}
}
