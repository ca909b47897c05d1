package semantics

import "slices"

// In (A1 || … || An) ||{c} B most steps of the left operand may wait for B in vain. Making the target of each takes a term for
// each || above its component, which is n² terms for one state. So of a wide interleaving only the steps that can happen are made.

const (
	// wideInterleaving is the depth from which that is worth losing the remembered steps.
	wideInterleaving = 16
	// mostVisited bounds the operators that are visited, as shared terms can unfold to exponentially many.
	mostVisited = 20_000
)

func (n *node) interleaves() bool { return n.kind == kindPar && n.c == 0 }

// operandSteps returns the steps of both operands of a ||. It may leave out those that the other operand does not join in.
func (s *store) operandSteps(n *node) (left, right []Edge) {
	isWide := func(t term) bool {
		operand := s.node(t)
		return operand.interleaves() && operand.depth >= wideInterleaving && operand.memo == 0
	}
	if n.c <= handshakes || !isWide(n.a) && !isWide(n.b) {
		return s.remembered(n.a), s.remembered(n.b)
	}

	operands, offers := [2]term{n.a, n.b}, [2]map[Label]int{{}, {}}
	for i, t := range operands {
		if s.countOffers(t, offers[i], mostVisited) < 0 {
			return s.remembered(n.a), s.remembered(n.b)
		}
	}
	synchronised := s.covered(n.c)

	var steps [2][]Edge
	for i, t := range operands {
		canHappen := func(l Label) bool { return !synchronised[l] || offers[1-i][l] > 0 }
		if s.err != nil || !isWide(t) || mostCan(offers[i], canHappen) {
			steps[i] = s.remembered(t)
		} else {
			steps[i] = s.distinct(s.appendSteps(nil, t, canHappen))
		}
	}
	return steps[0], steps[1]
}

// countOffers counts the steps of t by label, without making their targets. It returns the visits that are left, or -1.
func (s *store) countOffers(t term, counts map[Label]int, visits int) int {
	switch n := s.node(t); {
	case visits < 0 || !s.spend(1):
		return -1
	case n.interleaves() && n.memo == 0:
		return s.countOffers(n.b, counts, s.countOffers(n.a, counts, visits-1))
	}
	for _, e := range s.remembered(t) {
		counts[e.Label]++
	}
	return visits
}

func mostCan(offers map[Label]int, canHappen func(Label) bool) bool {
	majority := 0
	for l, count := range offers {
		if canHappen(l) {
			majority += count
		} else {
			majority -= count
		}
	}
	return majority > 0
}

// appendSteps appends the steps of t that have a wanted label, in the order of [store.collect].
func (s *store) appendSteps(steps []Edge, t term, wanted func(Label) bool) []Edge {
	n, first := s.node(t), len(steps)
	if !n.interleaves() || n.memo != 0 {
		steps = append(steps, s.remembered(t)...)
		return steps[:first+len(slices.DeleteFunc(steps[first:], func(e Edge) bool { return !wanted(e.Label) }))]
	}

	steps = s.appendSteps(steps, n.a, wanted)
	middle := len(steps)
	steps = s.appendSteps(steps, n.b, wanted)
	if !s.spend(len(steps) - first) {
		return steps[:first]
	}
	for i := first; i < len(steps); i++ {
		if i < middle {
			steps[i].To = s.intern(kindPar, steps[i].To, n.b, n.c)
		} else {
			steps[i].To = s.intern(kindPar, n.a, steps[i].To, n.c)
		}
	}
	return steps
}
