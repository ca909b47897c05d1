package specs_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tofro-dev/tofro/specs"
)

func ExampleFind() {
	example, _ := specs.Find("dbms")
	fmt.Println(example.Summary)
	// Output: A database login: secure forwards, leaky in reverse.
}

// The command's tests check the assertions themselves.
func TestEachExampleHasAStorySomethingToTryAndAssertions(t *testing.T) {
	if files, _ := filepath.Glob("*.proc"); len(files) != len(specs.All()) {
		t.Errorf("%d files, and %d listed examples", len(files), len(specs.All()))
	}
	for _, example := range specs.All() {
		if !strings.Contains(example.Story(), "\n\nTry: ") || !strings.Contains(example.Source, "\nassert ") {
			t.Errorf("%s:\n%s", example.Name, example.Story())
		}
	}
}
