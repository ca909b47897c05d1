package refine

import (
	"context"

	"github.com/tofro-dev/tofro/semantics"
)

// Strong returns the block of each state under strong-mix. It is [Branching]
// with only tosses inert, so that a coin joins its outcomes if they agree.
func Strong(ctx context.Context, g *graph) ([]int32, error) {
	isCoin := make([]int32, g.States())
	for s := range state(g.States()) {
		if g.IsCoin(s) {
			isCoin[s] = 1
		}
	}
	order, _ := GroupBy(isCoin, 2)
	clear(isCoin)
	return stabilise(ctx, g, semantics.Certain, order, isCoin)
}
