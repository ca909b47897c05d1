package workbench

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tofro-dev/tofro/semantics"
)

func visible(steps []semantics.Step) (actions []string) {
	for _, step := range steps {
		if !step.IsSilent() {
			actions = append(actions, step.Label)
		}
	}
	return actions
}

func TestAHistoryFollowsItsRunAndKeepsWhatItGave(t *testing.T) {
	model, err := semantics.Parse("m", "P = a.P + tau.Q\nQ = b.P + tau.Q + c.Q\nsystem P")
	if err != nil {
		t.Fatal(err)
	}
	start, _ := model.System()
	side, dice := &Side{Run: semantics.NewRun(start)}, rand.New(rand.NewPCG(1, 2))

	var given, copies [][]semantics.Step
	for range 500 {
		for range 1 + dice.IntN(5)/3 {
			switch steps, _ := side.Run.Current().Steps(); dice.IntN(8) {
			case 0, 1, 2:
				side.Run.Undo()
			case 3:
				side.Run.Redo()
			default:
				side.Run.Take(steps[dice.IntN(len(steps))])
			}
		}

		want := side.Run.Steps()
		redo, _ := side.Run.Redoable()
		if !slices.Equal(side.Steps(), want) || !slices.Equal(side.Seen(), visible(want)) {
			t.Fatalf("got %v and %v for %v", side.Steps(), side.Seen(), want)
		}
		if still, _ := side.Run.Redoable(); still != redo {
			t.Fatalf("redo would take %v, and not %v", still, redo)
		}
		given, copies = append(given, side.Steps()), append(copies, want)
	}
	if !slices.EqualFunc(given, copies, slices.Equal) {
		t.Error("a list has changed since it was given")
	}
}
