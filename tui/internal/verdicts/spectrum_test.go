package verdicts_test

import (
	"testing"

	"github.com/tofro-dev/tofro/tui/internal/record"
	"github.com/tofro-dev/tofro/tui/internal/uitest"
)

func compared(t *testing.T, model, left, right string) *uitest.Driver {
	d := uitest.Drive(t, uitest.Written(model))
	if !d.Bench.ChangeSides(record.Sides{View: record.Terms, Left: left, Right: right}) {
		t.Fatal(d.Notice.Text)
	}
	return finished(d.Keys("3"))
}

func finished(d *uitest.Driver) *uitest.Driver {
	return d.Until("the table", func() bool { return !d.Bench.Spectrum().Running() && !d.Bench.Pair.Pending() })
}

func TestTwoTermsGetEachEquivalenceAndPreorder(t *testing.T) {
	d := compared(t, "Open = pay.(tea.0 + coffee.0)\nRigged = pay.tea.0 + pay.coffee.0", "Open", "Rigged").Lacks("BSNNI").
		Shows("weak ✗", "weak-trace ▸ ✓ holds ✓ holds ✓ holds", "weak-simulation ✗ fails ✗ fails ✓ holds", "strong ✗ fails",
			"unseen, the weakest to tell them apart is weak-simulation").Lacks("play it")
	d.Keys("p").Shows("Traces and simulations have no game")
	d.Keys("down right enter").Shows("The left does not refine the right under weak-simulation", "nly the left side satisfies")
	d.Keys("esc right enter").Shows("The right refines the left under weak-simulation")
	d.Keys("esc down down enter").Shows("Not equivalent under weak").Lacks("mend").Keys("x").Shows("An experiment of")
	d.Keys("3").Shows("Not equivalent under weak").Keys("esc")
	finished(d).Keys("p").Shows("you attack · forward").FollowHints().Shows("you win")
	d.Keys("3 D").Shows("BSNNI").Keys("1 3").Shows("BSNNI")
}

func TestAnEquivalenceThatHoldsIsDefended(t *testing.T) {
	compared(t, "P = a.0", "a.tau.b.0", "a.b.0").Shows("unseen, no observer tells them apart", "apart is trace").
		Keys("down down down down p").Shows("you defend · back-and-forth")
}

func TestTheLowViewsAndTwoWorldsAreOneKeyAway(t *testing.T) {
	d := uitest.Drive(t, uitest.Named("dbms")).Keys("3").Shows("BSNNI", "D compare").Keys("D")
	finished(d).Shows("apart is branching").Keys("D right enter x 3 esc").Shows("BSNNI")
	finished(uitest.Drive(t, uitest.Written("secret s in 0..1\nP = say(s).0")).Keys("3 D")).Shows("s = 0", "s = 1", "has the trace say(0)")
	finished(uitest.Drive(t, uitest.Written("high h\ndowngrade d\nP = h.d.l.0")).Keys("3 D")).
		Shows("unseen, no observer tells them apart", "Up to the next downgrade")
}

func TestADifferenceBetweenInfiniteSidesIsShown(t *testing.T) {
	config := uitest.Written("Up(n) = up.Up(n + 1)\nP = Up(0)")
	config.Analysis.MaxStates = 100
	d := uitest.Drive(t, config)
	d.Bench.ChangeSides(record.Sides{View: record.Terms, Left: "Up(0)", Right: "Up(0) + down.0"})
	finished(d.Keys("3")).Shows("weak-trace ▸ ✗ fails ? unknown ✗ fails").
		Keys("end enter").Shows("Not equivalent under strong", "has the trace down")
}
