package mend

import (
	"slices"
	"strings"
	"testing"

	"github.com/tofro-dev/tofro/calculus"
)

// In each model one step has two derivations, and the edit takes away the one with audit. The ranking need not show it.
func TestLosingOneDerivationLosesItsAction(t *testing.T) {
	for _, c := range []struct {
		name, source, cut, loses string
	}{
		{"handshake.ccs", "* high: h\nP = save.Q + audit.Q + h.Q;\nQ = l.save.Q + h.Q;\nD = 'save.D + 'audit.D;\n" +
			`Sys = (P | D) \ {save, audit};`, " + 'audit.D", "'audit and audit"},
		{"hidden.proc", "high h\nP = save.Q + audit.Q + h.Q\nQ = l.save.Q + h.Q\nSys = (P / {save, audit}) || 0",
			" + audit.Q", "audit"},
		{"part.proc", "high h\n" + `P = "go|save".Q + "go|audit".Q + h.P` + "\n" + `Q = "go|save".Q + h.Q` + "\nSys = P / {save, audit}",
			` + "go|audit".Q`, `"audit|go"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			read := calculus.Parse
			if strings.HasSuffix(c.name, ".ccs") {
				read = calculus.ParseCCS
			}
			file, err := read(c.name, []byte(c.source), calculus.Options{})
			if err != nil {
				t.Fatal(err)
			}
			root, err := rootOf(file, "")
			if err != nil {
				t.Fatal(err)
			}
			ch, err := newChecker(t.Context(), Request{File: file, Question: bsnni}, root)
			if err != nil {
				t.Fatal(err)
			}

			at := strings.Index(c.source, c.cut)
			edit := candidate{slip: extraBranch, edits: []Edit{{Start: at, End: at + len(c.cut)}}}
			said := ch.check(t.Context(), edit, 0, ch.budgeted).mend.Effects()
			if !slices.Contains(said, c.loses+" can no longer happen.") {
				t.Errorf("the mend says %q, and not that it loses %s", said, c.loses)
			}

			// The actions of a model that is too large to build are found in another way.
			mended, err := ch.read(ch.mended(edit))
			if err != nil {
				t.Fatal(err)
			}
			unbuilt, err := observe(t.Context(), root, 1, nil)
			if err != nil || unbuilt.built() {
				t.Fatalf("one state was enough, or %v", err)
			}
			after, err := observe(t.Context(), mended, 1, unbuilt.actions)
			if err != nil {
				t.Fatal(err)
			}
			if lost, _ := unbuilt.lost(after); strings.Join(lost, " and ") != c.loses {
				t.Errorf("unbuilt, it loses %q, want %s", lost, c.loses)
			}
		})
	}
}

func TestWreckingMendSaysSoFirst(t *testing.T) {
	want := map[string]string{
		"P = l.0 + h.P": "",
		"P = 0 + h.0":   "This wrecks the model: no low action can happen any more.",
		"P = l.0 + 0":   "This wrecks the model: fewer high actions can happen.",
	}
	for _, m := range find(t, parse(t, "high h\nP = l.0 + h.0"), bsnni).Mends {
		first, mended := m.Effects()[0], strings.TrimPrefix(m.Source, "high h\n")
		if strings.HasPrefix(first, "This wrecks the model: ") != m.Wrecks || want[mended] != "" && first != want[mended] {
			t.Errorf("%s (wrecks: %t) first says %q", mended, m.Wrecks, first)
		}
		delete(want, mended)
	}
	if len(want) > 0 {
		t.Errorf("not among the mends: %q", want)
	}
}
