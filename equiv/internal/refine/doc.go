// Package refine computes the coarsest partitions that the equivalences ask for.
//
// Every algorithm here starts from one block and only ever separates states
// that are certainly inequivalent, so the order of the splits is free. The fast
// ones ([Strong], [Branching], [Weak]) use that freedom and forget how they got
// there. [Rounds] keeps a tree of its splits instead, from which the game's
// strategies and the distinguishing formulas are read.
package refine

import "github.com/tofro-dev/tofro/semantics"

type (
	state = semantics.State
	label = semantics.Label
	edge  = semantics.Edge
	graph = semantics.Graph
)

const tau = semantics.Tau

// A pair is a label and a block. Pairs sort by label, with tosses last.
type pair = uint64

func makePair(l label, block int32) pair { return uint64(uint32(l))<<32 | uint64(uint32(block)) }
func labelOf(p pair) label               { return label(p >> 32) }
func blockOf(p pair) int32               { return int32(p) }

// Renumber numbers the blocks in the order of their first states, so that the
// numbers do not depend on the order of the splits. It returns their count.
func Renumber(block []int32) int {
	numbers := make([]int32, len(block))
	count := int32(0)
	for s, b := range block {
		if numbers[b] == 0 {
			count++
			numbers[b] = count
		}
		block[s] = numbers[b] - 1
	}
	return int(count)
}
