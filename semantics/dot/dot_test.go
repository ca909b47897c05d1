package dot_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/semantics/dot"
)

func draw(text string) string {
	model, err := semantics.Parse("m", text)
	if err != nil {
		return err.Error()
	}
	p, _ := model.System()
	g, _ := semantics.Explore(context.Background(), semantics.Limits{}, p)
	var out strings.Builder
	_ = dot.Write(&out, g, dot.Options{Name: func(s semantics.State) string { return g.Process(s).String() }})
	return out.String()
}

func ExampleWrite() {
	for line := range strings.Lines(draw("A = [1/3] a.0 (+) [2/3] 0")) {
		if strings.Contains(line, "dashed") {
			fmt.Println(strings.TrimSpace(line))
		}
	}
	// Output:
	// p0_0 -> p0_1 [style=dashed, label=" 1/3 "];
	// p0_0 -> p0_2 [style=dashed, label=" 2/3 "];
}

func TestNoLabelBreaksOutOfItsString(t *testing.T) {
	drawing := draw("A = \"x\\u{22}]; evil [a=\\\".\"\x1b[2J\".0")
	unescaped := strings.NewReplacer(`\\`, "", `\"`, "").Replace(drawing)
	for i, piece := range strings.Split(unescaped, `"`) {
		if i%2 == 0 && strings.Contains(piece, "evil") || strings.Contains(piece, "\x1b") {
			t.Fatalf("a label has broken out:\n%s", drawing)
		}
	}
	if !strings.Contains(drawing, "evil") || !strings.HasPrefix(drawing, "digraph") {
		t.Fatalf("the label is missing:\n%s", drawing)
	}
}
