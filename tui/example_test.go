package tui_test

import (
	"context"
	"fmt"
	"log"

	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui"
)

func ExampleRun() {
	if err := tui.Run(context.Background(), tui.Config{Sources: []source.Source{{Name: "dbms"}}}); err != nil {
		log.Fatal(err)
	}
}

func ExampleLessons() {
	fmt.Println(tui.Lessons()[4].Title)
	// Output: The undo that wins
}
