package verdicts

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/record"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

var equivalences = slices.Concat(workbench.WeakEquivalences, workbench.StrongEquivalences)

// A spectrumTable compares the two sides under each equivalence and preorder, in the place of the properties.
type spectrumTable struct {
	shown     bool
	sides     record.Sides // for which it was decided whether it shows
	row       int
	direction workbench.Direction // kept across the rows that have only one
}

func (t *spectrumTable) chosen() workbench.Relation {
	if under := equivalences[t.row]; !under.ByPreorder() {
		return workbench.Relation{Under: under}
	}
	return workbench.Relation{Under: equivalences[t.row], Direction: t.direction}
}

// followSides turns to the table that new sides call for. A lesson counts on the properties, and a mend is tried for them.
func (v *Screen) followSides() {
	before, now := v.spectrum.sides, v.Bench.Runs.Spec
	if now == before {
		return
	}

	wasShown, areTerms := v.spectrum.shown, now.View == record.Terms || now.View == record.Models
	v.spectrum.sides = now
	if areTerms || now.View != before.View {
		v.spectrum.shown = areTerms && v.Lesson == nil && !v.Bench.Preview
	}
	if wasShown || v.spectrum.shown {
		v.why = nil
	}
}

// changeSides is for an experiment of this screen, after which it shows what it did before.
func (v *Screen) changeSides(sides record.Sides) bool {
	changed := v.Bench.ChangeSides(sides)
	v.spectrum.sides = v.Bench.Runs.Spec
	return changed
}

// ComparesSides reports whether the screen is about the two sides, and not about the system's properties.
func (v *Screen) ComparesSides() bool {
	v.sync()
	return v.spectrum.shown
}

func (v *Screen) turnAction(label string) []ui.Action {
	return ui.When(!v.Bench.Alone() && !v.Bench.Classic, ui.On(keys.Compare, label, func() { v.spectrum.shown = !v.spectrum.shown }))
}

func (v *Screen) spectrumActions() []ui.Action {
	t, spectrum := &v.spectrum, v.Bench.Spectrum()
	result, _ := spectrum.Result(t.chosen())
	_, _, hasGame := spectrum.Game(t.chosen())

	down := func(by int) func() { return func() { t.row = max(0, min(t.row+by, len(equivalences)-1)) } }
	right := func(by workbench.Direction) func() {
		return func() { t.direction = max(workbench.BothWays, min(t.chosen().Direction+by, workbench.RightRefines)) }
	}
	return slices.Concat(
		ui.When(result.Verdict != noninterference.Unknown, ui.On(keys.Enter, "why", v.explainRelation)),
		ui.When(hasGame, ui.On(keys.Play, "play it", v.playRelation)),
		ui.When(t.chosen().Under.ByPreorder(), ui.On(keys.Play, "", func() {
			v.Complain("Traces and simulations have no game here. Choose a bisimilarity, such as weak.")
		})),
		ui.When(spectrum.Running(), ui.On(keys.Back, "stop the search", v.Bench.StopSearch)),
		[]ui.Action{ui.On(keys.Down, "choose", down(1)), ui.On(keys.Up, "", down(-1)),
			ui.On(keys.Left, "", right(-1)), ui.On(keys.Right, "", right(1)),
			ui.On(keys.Top, "", down(-len(equivalences))), ui.On(keys.Bottom, "", down(len(equivalences))),
			ui.On(keys.Other, "", func() { t.direction = (t.chosen().Direction + 1) % (workbench.RightRefines + 1) })},
		v.turnAction("properties"))
}

// playRelation gives the player the role that can win.
func (v *Screen) playRelation() {
	rules, winner, _ := v.Bench.Spectrum().Game(v.spectrum.chosen())
	v.Show(ui.GameTab)
	v.Bench.Match.Resume(record.File{Role: winner, Rules: rules})
}

func (v *Screen) explainRelation() {
	at, spectrum, bench := v.spectrum.chosen(), v.Bench.Spectrum(), v.Bench
	result, _ := spectrum.Result(at)
	brief := &noninterference.Explanation{}
	brief.Under, brief.Verdict, brief.Reason = at.Under, result.Verdict, v.reasonOf(at)

	show := func(x *noninterference.Explanation) {
		v.why = &why{x, newWhyPage(x, bench.Sources[0]), bench}
		v.Emit(workbench.WhyEvent)
	}
	if at.Direction != workbench.BothWays {
		show(brief)
		v.why.page.title = refinementTitle(at, result.Verdict)
		return
	}

	v.Await("Working out why", func(ctx context.Context) func() {
		x, err := spectrum.Explain(ctx, at.Under)
		return func() {
			switch {
			case err != nil:
				v.Complain("There is no explanation: " + bench.Search.WhyStopped(err) + ".")
			case x.Verdict == noninterference.Unknown: // the verdict came from the first states, and a full account needs all
				show(brief)
			default:
				show(x)
			}
		}
	})
}

func (v *Screen) drawSpectrum(c *ui.Canvas) {
	gap := gapOf(c, c.Room() >= ui.Roomy+len(equivalences))

	gap()
	v.drawSides(c)
	gap()
	v.drawRelations(c)
	gap()

	summary, verdict := v.spectrumSummary()
	_, style := ui.VerdictLook(c.Theme, verdict)
	c.Lines(c.Paragraph(style.Bold(true), summary, 2))
	gap()

	at := v.spectrum.chosen()
	note := slices.DeleteFunc(v.Footnote(c, "", c.Dim, 2), func(line string) bool { return line == "" })
	c.Rule(relationName(at))
	about := c.Definitions(v.aboutRelation(at))
	c.Lines(about[:min(len(about), max(0, c.Room()-len(note)))])
	c.SkipTo(len(note))
	c.Lines(note)
}

func (v *Screen) drawSides(c *ui.Canvas) {
	const terms = 12
	var names [2]string
	for side, start := range v.Bench.Runs.Starts() {
		name := text.Printable(start.Brief(terms))
		if v.Bench.Worlds != nil {
			name = start.World().String() + ": " + name
		} else if v.Bench.Runs.Spec.View == record.Models {
			name += " of " + text.Printable(v.Bench.Sources[side].Name)
		}
		names[side] = " " + c.Dim.Render(game.Side(side).String()) + " " + c.Bold.Render(name) + "  "
	}

	if c.Width(names[game.Left]+names[game.Right]) <= c.Cols {
		c.Line(names[game.Left] + names[game.Right])
	} else {
		c.Lines(names[:])
	}
}

func (v *Screen) drawRelations(c *ui.Canvas) {
	const margin = 18
	width := min(20, (c.Cols-margin)/3)
	heads := []string{"equivalent", "left refines right", "right refines left"}
	if width < 20 {
		heads = []string{"both", "left", "right"}
	}

	for row, under := range equivalences {
		switch row {
		case 0:
			line := c.Fit(" "+c.Dim.Render("τ unseen"), margin)
			for _, head := range heads {
				line += c.Fit("  "+c.Bold.Render(head), width)
			}
			c.Line(line)
		case len(workbench.WeakEquivalences):
			c.Line(" " + c.Dim.Render("τ seen"))
		}

		line := c.Fit("  "+c.Bold.Render(string(under)), margin)
		for direction := workbench.BothWays; direction <= workbench.RightRefines; direction++ {
			at := workbench.Relation{Under: under, Direction: direction}
			if direction != workbench.BothWays && !under.ByPreorder() {
				line += "  " + c.Dim.Render(bisimilarityNotes[under])
				break
			}

			c.Clickable(c.Width(line), width, func() {
				if result, _ := v.Bench.Spectrum().Result(at); at == v.spectrum.chosen() && result.Verdict != noninterference.Unknown {
					v.explainRelation()
				}
				v.spectrum.row, v.spectrum.direction = row, direction
			})
			line += c.Fit(ui.Pointer(c.Theme, at == v.spectrum.chosen())+v.relationText(c, at, width-2), width)
		}
		c.Line(line)
	}
}

func (v *Screen) relationText(c *ui.Canvas, at workbench.Relation, width int) string {
	result, reached := v.Bench.Spectrum().Result(at)
	if !reached && v.Bench.Spectrum().Running() {
		return c.Dim.Render("…")
	}
	return verdictText(c, result.Verdict, at == v.spectrum.chosen(), width)
}
