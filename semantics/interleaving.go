package semantics

// A step of one component of A1 || … || An takes a new term for each || above it, so all the steps of one state take n² terms.
// Yet a screen shows few of them, and beside a partner most may wait in vain. So of a wide interleaving a target is made only when needed.

const (
	// wideInterleaving is the depth from which that is worth losing the remembered steps.
	wideInterleaving = 16
	// mostOperands bounds an interleaving that is taken apart, as shared terms can unfold to exponentially many.
	mostOperands = 40_000
)

func (n *node) interleaves() bool { return n.kind == kindPar && n.c == 0 && !n.coin }

// A stepList has the steps of a state, in the order of [store.remembered].
type stepList struct {
	edges []Edge // of a wide interleaving, each leads to the next state of its own component

	// These are nil unless the state is a wide interleaving.
	movers   []int32 // of each edge, among the operands
	operands []operand
}

// An operand is the interleaving itself, which comes first, or one side of a || in it.
type operand struct {
	term
	parent int32
	isLeft bool
}

// isWide reports whether t is a wide interleaving whose steps have not been made.
func (s *store) isWide(t term) bool {
	n := s.node(t)
	return n.interleaves() && n.depth >= wideInterleaving && n.memo == 0
}

// listSteps lists the steps of t, without their targets if it is wide.
func (s *store) listSteps(t term) stepList {
	if !s.isWide(t) {
		return stepList{edges: s.remembered(t)}
	}

	depth := int(s.node(t).depth)
	list := stepList{edges: make([]Edge, 0, 2*depth), movers: make([]int32, 0, 2*depth), operands: make([]operand, 0, 2*depth+1)}
	loops := map[Label]bool{} // two components make the same step only by both staying put
	for pending := []operand{{term: t}}; len(pending) > 0; {
		at, index := pending[len(pending)-1], int32(len(list.operands))
		pending, list.operands = pending[:len(pending)-1], append(list.operands, at)
		if index > mostOperands || !s.spend(1) {
			return stepList{edges: s.remembered(t)}
		}
		if n := s.node(at.term); n.interleaves() && n.memo == 0 {
			pending = append(pending, operand{n.b, index, false}, operand{n.a, index, true})
			continue
		}

		for _, e := range s.remembered(at.term) {
			if e.To == at.term {
				if loops[e.Label] {
					continue
				}
				loops[e.Label] = true
			}
			list.edges, list.movers = append(list.edges, e), append(list.movers, index)
		}
	}
	return list
}

func (l stepList) label(i int) Label { return l.edges[i].Label }

// step returns the i-th step, with its target.
func (l stepList) step(s *store, i int) Edge {
	e := l.edges[i]
	if l.operands == nil {
		return e
	}
	for at := l.movers[i]; at > 0; at = l.operands[at].parent {
		if parent := s.node(l.operands[l.operands[at].parent].term); l.operands[at].isLeft {
			e.To = s.intern(kindPar, e.To, parent.b, 0)
		} else {
			e.To = s.intern(kindPar, parent.a, e.To, 0)
		}
		s.spend(1)
	}
	return e
}

// operandSteps returns the steps of both operands of a ||. It may leave out those that the other operand does not join in.
func (s *store) operandSteps(n *node) (left, right []Edge) {
	if n.c <= handshakes || !s.isWide(n.a) && !s.isWide(n.b) {
		return s.remembered(n.a), s.remembered(n.b)
	}

	lists := [2]stepList{s.listSteps(n.a), s.listSteps(n.b)}
	synchronised := s.covered(n.c)
	usable := func(t term, own, other stepList) []Edge {
		if own.operands == nil || s.err != nil {
			return s.remembered(t)
		}
		offered := make(map[Label]bool, len(other.edges))
		for _, e := range other.edges {
			offered[e.Label] = true
		}

		var places []int
		for i, e := range own.edges {
			if !synchronised[e.Label] || offered[e.Label] {
				places = append(places, i)
			}
		}
		if 2*len(places) > len(own.edges) { // then it pays to remember them all
			return s.remembered(t)
		}
		steps := make([]Edge, len(places))
		for i, place := range places {
			steps[i] = own.step(s, place)
		}
		return steps
	}
	return usable(n.a, lists[0], lists[1]), usable(n.b, lists[1], lists[0])
}

// stepsTo returns the steps of t that have a target. It makes no other steps of an interleaving.
func (s *store) stepsTo(t, target term) []Edge {
	n, to := s.node(t), s.node(target)
	var steps []Edge
	if !n.interleaves() || n.memo != 0 {
		for _, e := range s.remembered(t) {
			if e.To == target {
				steps = append(steps, e)
			}
		}
		return steps
	}

	if to.kind == kindPar && to.c == n.c && s.spend(1) {
		if to.b == n.b {
			steps = s.stepsTo(n.a, to.a)
		}
		if to.a == n.a {
			steps = append(steps, s.stepsTo(n.b, to.b)...)
		}
	}
	for i := range steps {
		steps[i].To = target
	}
	return steps
}
