package figure_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"

	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/uitest"
)

const downgrading = `high h
downgrade tell
A = l.A + h.(tell.B + l.A) + x.C
B = yes.A + tau.B + no.B
C = l.C + h.C
system A / {x}`

var (
	dotState = regexp.MustCompile(`(?m)^  p(\d)_(\d+) \[label="(\d+)`)
	dotEdge  = regexp.MustCompile(`(?m)^  p(\d)_(\d+) -> p\d_(\d+) (.*)`)
	dotLabel = regexp.MustCompile(`label=" (.*) "|> (.*?)</font>`)
	token    = regexp.MustCompile(`●(\d+)`)
)

// drawnSteps returns the steps of a figure, each as "panel: number label number".
func drawnSteps(t *testing.T, figure tui.GraphFigure) map[string]bool {
	t.Helper()
	drawing, err := figure.Draw(t.Context(), "dot")
	if err != nil {
		t.Fatal(err)
	}
	numbers, steps := map[string]string{}, map[string]bool{}
	for _, state := range dotState.FindAllStringSubmatch(string(drawing), -1) {
		numbers[state[2]] = state[3]
	}
	for _, edge := range dotEdge.FindAllStringSubmatch(string(drawing), -1) {
		for _, label := range dotLabel.FindAllStringSubmatch(edge[4], -1) {
			steps[fmt.Sprintf("%s: %s %s %s", edge[1], numbers[edge[2]], label[1]+label[2], numbers[edge[3]])] = true
		}
	}
	return steps
}

// tokenOn reads off the screen the number of the state at which a side stands.
func tokenOn(d *uitest.Driver, side, width int) string {
	for line := range strings.Lines(ansi.Strip(d.View())) {
		if d.Bench.Alone() {
			side, width = 0, 2*width
		}
		if found := token.FindStringSubmatch(ansi.Cut(line, side*width/2, (side+1)*width/2)); found != nil {
			return found[1]
		}
	}
	d.Fatalf("side %d has no token:\n%s", side, d.View())
	return ""
}

func TestAWalkOnTheScreenIsAWalkInTheFigure(t *testing.T) {
	terms := uitest.Named("dbms")
	terms.Left, terms.Right = "WT", "l_2fa.WT"
	for name, config := range map[string]tui.Config{
		"loops": uitest.Named("dbms"), "coins": uitest.Named("lottery-mining"), "handshakes": uitest.Named("gatehouse"),
		"worlds that leak": uitest.Named("rollback"), "worlds of parts": uitest.Named("vote"), "terms": terms,
		"downgrades": uitest.Written(downgrading),
		"plain CCS":  uitest.Named(uitest.TempFile(t, "m.ccs", "A = a.'c.A; B = c.(b.B + d.0); S = (A | B) \\ {c};")),
		"aut":        uitest.Named(uitest.TempFile(t, "m.aut", "des (2,4,3)\n(2,\"a\",1)\n(2,\"b\",0)\n(0,\"tau\",1)\n(1,\"c\",2)\n")),
	} {
		t.Run(name, func(t *testing.T) {
			const width = 200
			d, random := uitest.Drive(t, config), rand.New(rand.NewPCG(1, 2))
			d.Send(tea.WindowSizeMsg{Width: width, Height: 80})

			// The figure opens the model for itself, as the command does.
			system, err := config.Sources[0].Open(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			figure, sides := tui.GraphFigure{Process: system, Views: !d.Bench.Alone()}, 2
			var both [2]semantics.Process
			switch {
			case d.Bench.Alone():
				sides = 1
			case config.Left != "":
				both = d.Bench.Runs.Starts()
				figure.Process, figure.Beside = both[0], both[1]
			case system.Model().File().HasSecrets():
				if both, err = tui.OpeningSides(t.Context(), config.Sources[0]); err != nil {
					t.Fatal(err)
				}
				figure.Process, figure.Beside = both[0], both[1]
			}
			drawn := drawnSteps(t, figure)

			for side := range sides {
				checked := 0
				for range 12 {
					from, before := tokenOn(d, side, width), d.Bench.Runs.Sides[side].Run.Len()
					d.Keys(strings.Repeat("down ", random.IntN(3)) + "enter")
					steps := d.Bench.Runs.Sides[side].Run.Steps()
					if len(steps) != before+1 { // it has stopped, or a downgrade has started it afresh
						continue
					}
					label, _ := theme.StepText(steps[before])
					if step := fmt.Sprintf("%d: %s %s %s", side, from, label, tokenOn(d, side, width)); !drawn[step] {
						t.Fatalf("the figure lacks %q, and has %v", step, drawn)
					}
					checked++
				}
				if checked < 3 {
					t.Fatalf("side %d took only %d steps:\n%s", side, checked, d.View())
				}
				d.Keys("tab")
			}
		})
	}
}
