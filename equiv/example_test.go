package equiv_test

import (
	"context"
	"fmt"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/semantics"
)

func ExampleEquivalent() {
	model, _ := semantics.Parse("m", "P = tau.a.0 + b.0  Q = tau.a.0 + b.0 + a.0")
	p, _ := model.Process("P")
	q, _ := model.Process("Q")
	for _, under := range []equiv.Equivalence{equiv.Weak, equiv.Branching} {
		same, _ := equiv.Equivalent(context.Background(), semantics.Limits{}, p, q, under)
		fmt.Println(under, same)
	}
	// Output:
	// weak true
	// branching false
}
