package logic_test

import (
	"context"
	"fmt"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/equiv/logic"
	"github.com/tofro-dev/tofro/semantics"
)

func ExampleDistinguish() {
	ctx := context.Background()
	model, _ := semantics.Parse("m", "P = a.(b.0 + c.0)  Q = a.b.0 + a.c.0")
	p, _ := model.Process("P")
	q, _ := model.Process("Q")
	g, _ := semantics.ExplorePair(ctx, semantics.Limits{}, p, q)
	classes, _ := equiv.Classes(ctx, g, equiv.Strong)
	formula, _ := logic.Distinguish(ctx, classes, g.Root(0), g.Root(1))
	ofP, _ := formula.Holds(ctx, g, g.Root(0))
	ofQ, _ := formula.Holds(ctx, g, g.Root(1))
	fmt.Println(formula, ofP, ofQ)
	// Output: not step(a, not step(c, true)) true false
}
