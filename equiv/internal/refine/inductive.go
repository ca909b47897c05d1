package refine

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/semantics"
)

// A signer gives states their inductive signatures (Martens and Laveaux,
// "Faster Signature Refinement for Branching Bisimilarity Minimization").
// States are signed after their inert successors, and a signature names the
// classes just found for those instead of copying their pairs, so it is no
// longer than the state's edges. A state whose pairs its successor's class has
// too joins that class.
type signer struct {
	g      *graph
	silent label // edges up to this label are inert inside a block
	block  []int32
	class  []int32 // of the states signed in this pass, and else unsigned
	table  signatures
	odds   *semantics.Odds
	pairs  []pair
}

const unsigned = -1

// sign returns the class that s joins, or leaves the signature of s in pairs.
func (x *signer) sign(s state) (class int32, joins bool) {
	own, newest := x.block[s], int32(unsigned)
	pairs := x.pairs[:0]
	edges := x.g.Edges(s)
	for _, e := range edges {
		target := x.block[e.To]
		if target == own && e.Label <= x.silent {
			if e.To == s {
				continue
			}
			if class := x.class[e.To]; class != unsigned {
				target, newest = ^class, max(newest, class)
			}
		}
		pairs = append(pairs, makePair(e.Label, target))
	}
	if len(edges) > 0 && edges[0].Label.IsToss() {
		x.pairs = addUp(pairs, x.odds)
		return newest, len(x.pairs) == 1 && newest != unsigned
	}
	x.pairs = sortedSet(pairs)
	// A class only mentions older ones, so only the newest can cover the rest.
	return newest, newest != unsigned && x.covers(newest)
}

func (x *signer) covers(class int32) bool {
	theirs, step := x.table.list(class), makePair(tau, ^class)
	if len(theirs) > 0 && labelOf(theirs[0]).IsToss() {
		return false
	}
	for _, p := range x.pairs {
		if p == step {
			continue
		}
		if len(theirs) > 32 {
			at, _ := slices.BinarySearch(theirs, p)
			theirs = theirs[at:]
		}
		for len(theirs) > 0 && theirs[0] < p {
			theirs = theirs[1:]
		}
		if len(theirs) == 0 || theirs[0] != p {
			return false
		}
	}
	return true
}

func (x *signer) classify(s state) {
	class, joins := x.sign(s)
	if !joins {
		class = x.table.number(x.block[s], x.pairs)
	}
	x.class[s] = class
}

// slowSweeps is how many sweeps may add under a quarter to the blocks before the
// worklist takes over; one that adds a single block counts twice. Tests lower it to reach the worklist at once.
var slowSweeps = 4

// stabilise refines block until it is stable. Inert edges must lead to states
// that are earlier in order. It sweeps over all states, which is fastest while
// blocks multiply, and leaves a long tail of small splits to a worklist.
func stabilise(ctx context.Context, g *graph, silent label, order []state, block []int32) ([]int32, error) {
	x := &signer{g: g, silent: silent, block: block, class: make([]int32, len(block)), odds: g.Odds()}
	count := Renumber(block)
	var sizes []uint8
	for slow := 0; slow < slowSweeps; {
		sizes = append(sizes[:0], make([]uint8, count)...)
		for _, b := range x.block {
			sizes[b] = min(sizes[b]+1, 2)
		}
		x.table.reset()
		for i, s := range order {
			if i%(1<<16) == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if sizes[x.block[s]] == 1 {
				x.class[s] = x.table.fresh()
			} else {
				x.classify(s)
			}
		}
		before := count
		x.block, x.class, count = x.class, x.block, len(x.table.entries)
		if count == before || count == len(block) {
			return x.block, nil
		}
		if count == before+1 {
			slow += 2
		} else if 4*count < 5*before {
			slow++
		}
	}
	return x.block, newWorklist(x, count).run(ctx)
}
