package dot_test

import (
	"strings"
	"testing"
)

func TestTheLoopsOfAStateAreOneEdge(t *testing.T) {
	drawing := draw("high h\nA = h.A + \"</font>&\\N\".A")
	if strings.Count(drawing, "p0_0 -> p0_0") != 1 {
		t.Fatalf("there is not one loop:\n%s", drawing)
	}
	for _, label := range []string{`<font color="#af5f00"> h</font>`, `<font color="#005f5f"> &#34;&lt;/font&gt;&amp;\\N&#34;</font>`} {
		if !strings.Contains(drawing, label) {
			t.Errorf("%s is missing:\n%s", label, drawing)
		}
	}
}
