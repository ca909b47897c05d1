package semantics_test

import (
	"fmt"
	"log"

	"github.com/tofro-dev/tofro/semantics"
)

func ExampleRun() {
	model, err := semantics.Parse("door", "high h  Door = open.0 + h.locked.0")
	if err != nil {
		log.Fatal(err)
	}
	door, _ := model.System()
	run := semantics.NewRun(door.Hidden())
	steps, _ := run.Current().Steps()
	run.Take(steps[1])
	fmt.Println(steps[1].Label, "hides", steps[1].Hides(), "and leads to", run.Current())
	run.Undo()
	fmt.Println("back at", run.Current())
	// Output:
	// tau hides h and leads to (locked.0) / high
	// back at Door / high
}
