package noninterference_test

import (
	"context"
	"fmt"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/semantics"
)

func ExampleAnalysis() {
	ctx := context.Background()
	model, _ := semantics.Parse("twice.proc", "high h  Twice = l.0 + h.h.l.0")
	system, _ := model.System()
	analysis := noninterference.New(system, noninterference.Options{})
	result, _ := analysis.Check(ctx, noninterference.Question{Property: noninterference.BSNNI, Under: equiv.Weak})
	fmt.Println(result.Question, result.Verdict)
	why, _ := analysis.Explain(ctx, noninterference.Question{Property: noninterference.BNDC, Under: equiv.Weak})
	fmt.Println(why.Title(), "at", why.High.Place, "beside", why.Attacker)
	// Output:
	// BSNNI under weak holds
	// BNDC fails under weak at twice.proc:1:23 beside Attacker = h.0
}
