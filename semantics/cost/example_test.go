package cost_test

import (
	"context"
	"fmt"

	"github.com/tofro-dev/tofro/semantics/cost"
)

// A meter adds up what the searches under its context report, and may stop them once a budget is spent.
func Example() {
	ctx, stop := context.WithCancel(context.Background())
	defer stop()

	var spent cost.Work
	ctx = cost.WithMeter(ctx, func(work cost.Work) {
		spent.Add(work)
		if spent.Steps >= 100 {
			stop()
		}
	})

	for ctx.Err() == nil { // a search, which reports after each batch of states
		cost.Report(ctx, cost.Work{Steps: 40, States: 10, Edges: 30})
	}
	fmt.Printf("%+v\n", spent)
	// Output: {Steps:120 States:30 Edges:90}
}
