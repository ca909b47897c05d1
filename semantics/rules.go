package semantics

import (
	"slices"

	"github.com/tofro-dev/tofro/calculus"
)

// collect pushes the steps of state t on the scratch stack, in the order of the
// source. The edges lead to terms, and may repeat.
func (s *store) collect(t term) {
	if !s.shallow(t) {
		return
	}
	switch n := s.node(t); n.kind {
	case kindPrefix:
		s.push(Label(n.c), s.state(n.a))
	case kindSum:
		s.collectChoice(t, nil)
	case kindCoin:
		for list := n.a; list != stop; list = s.node(list).b {
			outcome := s.state(s.node(list).a)
			if s.node(outcome).coin {
				s.fail(&calculus.Mistake{Place: calculus.Place{File: s.file.Name()},
					Message: "the outcome of a coin must act, and " + s.syntax(s.node(list).a, false, 20).String() +
						" is a coin; put tau. before it"})
			}
			s.push(Label(s.node(list).c), outcome)
		}
	case kindPar:
		if n.coin {
			s.collectJointToss(t)
		} else {
			s.collectParallel(n)
		}
	case kindRestrict, kindHide, kindRename, kindND:
		s.collectWrapped(n)
	case kindState:
		system := s.systems[n.c]
		for _, e := range system.graph.Edges(n.a) {
			s.push(system.labels.of(e.Label), s.explicit(n.c, e.To))
		}
	default:
	}
}

func (s *store) push(l Label, to term) { s.scratch = append(s.scratch, Edge{l, to}) }

// collectChoice visits each choice among the branches once, so that shared
// definitions cost no more than their text.
func (s *store) collectChoice(sum term, seen map[term]bool) {
	for list := s.node(sum).a; list != stop && s.spend(1); list = s.node(list).b {
		branch := s.state(s.node(list).a)
		if s.node(branch).kind != kindSum {
			s.collect(branch)
			continue
		}
		if seen == nil {
			seen = map[term]bool{}
		}
		if !seen[branch] {
			seen[branch] = true
			s.collectChoice(branch, seen)
		}
	}
}

func (s *store) collectParallel(n *node) {
	left, right := s.operandSteps(n)
	if !s.spend(len(left) + len(right)) {
		return
	}
	synchronised, first := s.covered(n.c), len(s.scratch)
	var partners map[Label][]Edge
	if n.c > handshakes {
		partners = indexIfWide(left, right)
	}
	for _, l := range left {
		if !synchronised[l.Label] {
			s.push(l.Label, s.intern(kindPar, l.To, n.b, n.c))
			continue
		}
		candidates := right
		if partners != nil {
			candidates = partners[l.Label]
		}
		for _, r := range candidates {
			if r.Label == l.Label {
				if !s.spend(1) {
					return
				}
				s.push(l.Label, s.intern(kindPar, l.To, r.To, n.c))
			}
		}
	}
	for _, r := range right {
		if !synchronised[r.Label] {
			s.push(r.Label, s.intern(kindPar, n.a, r.To, n.c))
		}
	}
	if n.c == handshakes {
		s.collectHandshakes(left, right)
	}
	if s.dropsStopped(n.c) { // afterwards, as all exploring passes through the loops above
		s.dropStopped(s.scratch[first:])
	}
}

// indexIfWide groups right by label. It returns nil where scanning is faster, which is unless both sides are wide.
func indexIfWide(left, right []Edge) map[Label][]Edge {
	if len(left) <= 16 || len(right) <= 16 {
		return nil
	}
	index := map[Label][]Edge{}
	for _, r := range right {
		index[r.Label] = append(index[r.Label], r)
	}
	return index
}

func (s *store) collectJointToss(t term) {
	if s.countOutcomes(t) > maxOutcomes {
		s.fail(pastLimit("coins in parallel are tossed together, and one toss here has more than %d outcomes", maxOutcomes))
		return
	}
	n := s.node(t)
	left, right := s.outcomes(n.a), s.outcomes(n.b)
	if !s.spend(len(left) * len(right)) {
		return
	}
	for _, l := range left {
		for _, r := range right {
			known := len(s.odds.values)
			p := s.odds.multiply(l.Label, r.Label)
			if int(^p) >= known-1 && calculus.TooLong(s.odds.Probability(p)) {
				s.fail(pastLimit("a probability of a joint toss has more than %d digits", calculus.MaxDigits))
				return
			}
			s.push(p, s.intern(kindPar, l.To, r.To, n.c))
		}
	}
}

// countOutcomes stops counting once past the limit, so a refusal costs nothing.
func (s *store) countOutcomes(t term) int {
	n := s.node(t)
	switch {
	case !n.coin:
		return 1
	case n.memo != 0 || n.kind == kindCoin || n.kind == kindState:
		return len(s.remembered(t))
	case n.kind != kindPar:
		return s.countOutcomes(n.a)
	}
	right := s.countOutcomes(n.b)
	if right > maxOutcomes {
		return right
	}
	return min(right*s.countOutcomes(n.a), maxOutcomes+1)
}

// outcomes treats a state that acts as a coin that is sure to stay.
func (s *store) outcomes(t term) []Edge {
	if s.node(t).coin {
		return s.remembered(t)
	}
	return []Edge{{Certain, t}}
}

func (s *store) collectWrapped(n *node) {
	// Recursion through two kinds of wrapper piles them up, and each state would pass through the whole pile.
	const pile = 16
	start := len(s.scratch)
	if operand := s.node(n.a); operand.depth > pile && operand.kind.wraps() && s.node(operand.a).kind.wraps() {
		steps := s.remembered(n.a)
		s.scratch = append(s.scratch, steps...)
	} else {
		s.collect(n.a)
	}
	kept := start
	covered := s.covered(n.c)
	for i := start; i < len(s.scratch); i++ {
		if e, ok := s.through(n, covered, s.scratch[i]); ok {
			s.scratch[kept] = e
			kept++
		}
	}
	s.scratch = s.scratch[:kept]
}

// through returns the step that a restriction, a hiding, a renaming or nd makes of its operand's step.
func (s *store) through(n *node, covered []bool, e Edge) (Edge, bool) {
	l, open := s.labelThrough(n, covered, e.Label)
	if !open {
		return e, false
	}
	return Edge{l, s.wrap(n.kind, n.c, e.To)}, true
}

// labelThrough is [store.through] for the label alone.
func (s *store) labelThrough(n *node, covered []bool, l Label) (outer Label, open bool) {
	switch {
	case l.IsToss():
		if n.kind == kindND {
			l = Tau
		}
	case !covered[l] && s.sets[n.c].split[l] == "":
	case n.kind == kindRestrict:
		return l, false
	case n.kind == kindRename:
		l = s.renamed(n.c, l)
	case covered[l]:
		l = Tau
	default:
		l = s.label(s.sets[n.c].split[l])
	}
	return l, true
}

// remembered returns the steps of state t, each once, and keeps them.
func (s *store) remembered(t term) []Edge {
	n := s.node(t)
	if n.memo != 0 {
		return s.memos.list(n.memo)
	}
	start := len(s.scratch)
	s.collect(t)
	steps := s.scratch[start:]
	s.scratch = s.scratch[:start]
	if s.err != nil {
		return nil
	}
	// The two sides of || can only make the same step by both staying put.
	if n.kind != kindPar || n.c == handshakes || slices.ContainsFunc(steps, func(e Edge) bool { return e.To == t }) {
		steps = s.distinct(steps)
	}
	n.memo = s.memos.keep(steps)
	if n.kind == kindPar && s.yieldsTo != nil && s.yieldsTo.isWanted() { // only now, so that each try gets further
		s.fail(errYielded)
	}
	return s.memos.list(n.memo)
}

// distinct drops repeated steps and adds up equal outcomes, in place and in order.
func (s *store) distinct(steps []Edge) []Edge {
	var places map[Edge]int
	if len(steps) > 32 {
		places = make(map[Edge]int, len(steps))
	}
	kept := steps[:0]
	for _, e := range steps {
		key, at := Edge{max(e.Label, Certain), e.To}, 0
		if places != nil {
			var seen bool
			if at, seen = places[key]; !seen {
				at, places[key] = len(kept), len(kept)
			}
		} else {
			for at < len(kept) && (Edge{max(kept[at].Label, Certain), kept[at].To}) != key {
				at++
			}
		}
		if at == len(kept) {
			kept = append(kept, e)
		} else if e.Label.IsToss() {
			kept[at].Label = s.odds.Add(kept[at].Label, e.Label)
		}
	}
	return kept
}
