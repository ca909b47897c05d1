package figure

import (
	"strings"
	"testing"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/semantics/chart"
	"github.com/tofro-dev/tofro/specs/source"
)

func subjectOf(t *testing.T, model source.Source, f Graph) *subject {
	t.Helper()
	var err error
	if f.Process, err = model.Open(t.Context()); err != nil {
		t.Fatal(err)
	}
	s, err := f.subject(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTheStartsAreMarkedAlikeAsTheVerdictSays(t *testing.T) {
	for term, secure := range map[string]bool{"l.0 + h.(tell.0 + l.0)": true, "l.0 + h.(other.0 + l.0)": false} {
		for _, reduce := range []equiv.Equivalence{"", equiv.Branching} {
			model, err := semantics.Parse("m", "high h\ndowngrade tell\nA = "+term)
			if err != nil {
				t.Fatal(err)
			}
			p, _ := model.System()
			s, err := Graph{Process: p, Views: true, Under: equiv.Branching, Reduce: reduce}.subject(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			left, right := s.classes[s.panels[0].Start], s.classes[s.panels[1].Start]
			if (left != 0 && left == right) != secure || !strings.Contains(strings.Join(s.key(), "\n"), "up to the next downgrade") {
				t.Errorf("%s reduced by %q: the marks are %d and %d, and the key is %q", term, reduce, left, right, s.key())
			}
		}
	}
}

func TestNoTwoClassesShareAColour(t *testing.T) {
	seen := map[colour]bool{}
	for class := range 30 {
		_, fill := classLook(class)
		if fill != white && seen[fill] {
			t.Fatalf("class %d repeats %v", class, fill)
		}
		seen[fill] = true
	}
}

func TestOnlyHighStepsHaveTheSecretsColour(t *testing.T) {
	s := subjectOf(t, source.Source{Name: "gatehouse"}, Graph{Views: true})
	colours := map[string]colour{}
	for _, a := range s.panel("", reach(s.shown, s.panels[1].Start)).arrows {
		colours[a.label] = a.colour
	}
	if colours["τ (pass)"] != highColour || colours["τ (ring)"] != silentColour || colours["enter"] != lowColour {
		t.Fatalf("the colours are %v", colours)
	}
}

func TestSmallViewsHaveNoCrossingsAndOneOrder(t *testing.T) {
	for _, name := range []string{"dbms", "gatehouse", "lottery-mining"} {
		s := subjectOf(t, source.Source{Name: name}, Graph{Views: true})
		for side, p := range s.panels {
			placed := place(s.panel("", reach(s.shown, p.Start)))
			if n := placed.crossings(); n > 0 {
				t.Errorf("side %d of %s has %d crossings", side, name, n)
			}
			if last := placed.layers[len(placed.layers)-1]; last[0].number > last[len(last)-1].number {
				t.Errorf("side %d of %s counts down", side, name)
			}
		}
	}
}

func TestAChainBesideAForkIsUpright(t *testing.T) {
	p := panel{nodes: make([]node, 5)}
	for _, l := range []link{{0, 1}, {0, 4}, {1, 2}, {2, 3}, {3, 4}} {
		p.arrows = append(p.arrows, arrow{l, step{label: "a"}})
	}
	p.arrows[0].label = "a label that pushes the other edge away"
	if states := place(p).states; states[1].x-states[3].x > 0.01 || states[3].x-states[1].x > 0.01 {
		t.Fatalf("the chain runs from %g to %g", states[1].x, states[3].x)
	}
}

func TestAStateOfPartsHasOneLineInTheKey(t *testing.T) {
	s := subjectOf(t, source.Source{Name: "commit-stuck"}, Graph{})
	if lines, states := len(s.key()), s.whole.States(); lines == 0 || lines > states {
		t.Fatalf("the key has %d lines for %d states", lines, states)
	}
}

func TestTeXHasTheLettersOfEurope(t *testing.T) {
	if spelt := texText("åÅłŁœğıÆØéñß"); strings.Contains(spelt, `\glyph`) {
		t.Fatal(spelt)
	}
}

func TestMermaidIsRefusedWhereItWouldNotBeDrawn(t *testing.T) {
	columns := []chart.Column{{Name: "A"}}
	rows := make([]chart.Row, maxRows)
	for i := range rows {
		rows[i] = chart.Row{Label: strings.Repeat("a", 100), Parts: []chart.Part{{}}}
	}
	for count, refused := range map[int]bool{100: false, maxRows: true} {
		h := history{columns: columns, stretches: []stretch{{Chart: chart.Chart{Columns: columns, Rows: rows[:count]}}}}
		if _, err := mermaid([]history{h}); (err != nil) != refused {
			t.Errorf("with %d rows, the error is %v", count, err)
		}
	}
}
