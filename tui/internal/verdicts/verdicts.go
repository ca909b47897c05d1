// Package verdicts is screen 3: the table of the properties, why one fails, and how much leaks; or the comparison of the two sides.
package verdicts

import (
	"fmt"
	"slices"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// Screen shows the table of verdicts, or why one of its cells fails.
type Screen struct {
	*ui.Shell
	row, column int  // the cursor
	why         *why // nil while the table shows
	leak        leakPage
	spectrum    spectrumTable
}

// New returns the screen.
func New(shell *ui.Shell) *Screen { return &Screen{Shell: shell} }

// sync drops an explanation of a model that has been reloaded since.
func (v *Screen) sync() {
	if v.why != nil && v.why.of != v.Bench {
		v.why = nil
	}
	v.row = min(v.row, len(v.Bench.Properties())-1)
	v.followSides()
}

func (v *Screen) columns() []workbench.Column {
	all := []workbench.Column{{Under: equiv.Weak, ND: false}, {Under: equiv.Branching, ND: false},
		{Under: equiv.Weak, ND: true}, {Under: equiv.Branching, ND: true}}
	if v.Bench.Search.HasCoins {
		return all
	}
	return all[:2]
}

// Chosen returns the cell at the cursor.
func (v *Screen) Chosen() workbench.Cell {
	columns := v.columns()
	rows := v.Bench.Properties() // a reload may have left fewer
	return workbench.Cell{Property: rows[min(v.row, len(rows)-1)], Column: columns[v.column%len(columns)]}
}

// Choose puts the cursor on a cell, and may open its explanation.
func (v *Screen) Choose(at workbench.Cell, explain bool) {
	v.row, v.column = max(0, slices.Index(v.Bench.Properties(), at.Property)), max(0, slices.Index(v.columns(), at.Column))
	v.why, v.spectrum.shown, v.spectrum.sides = nil, false, v.Bench.Runs.Spec
	if explain {
		v.showWhy()
	}
}

// Explaining reports whether the explanation of a property stands in the place of the table.
func (v *Screen) Explaining() bool {
	v.sync()
	return v.why != nil && !v.spectrum.shown
}

// Actions lists the keys that work now.
func (v *Screen) Actions() []ui.Action {
	v.sync()
	if v.why != nil {
		return v.whyActions()
	}
	if v.spectrum.shown {
		return v.spectrumActions()
	}
	rows, columns := len(v.Bench.Properties()), len(v.columns())
	move := func(down, right int) func() {
		return func() { v.row, v.column = max(0, min(v.row+down, rows-1)), max(0, min(v.column+right, columns-1)) }
	}
	explain := func(label string, then func()) func() { return func() { v.explain(label, then) } }
	result, known := v.Bench.Search.Results[v.Chosen()]
	return slices.Concat(
		ui.When(result.Verdict == noninterference.Fails || !known && v.Bench.Search.Running,
			ui.On(keys.Enter, "why", v.showWhy),
			ui.On(keys.Replay, "explore it", explain("replayed", v.replay)),
			ui.On(keys.Play, "play it", explain("played", v.play))),
		ui.When(result.Verdict == noninterference.Fails || !known && v.Bench.Search.Running, v.mendAction()),
		v.leakActions(),
		v.turnAction("compare"),
		v.healthActions(),
		ui.When(v.Bench.Search.Working(), ui.On(keys.Back, "stop the search", v.Bench.StopSearch)),
		[]ui.Action{ui.On(keys.Down, "choose", move(1, 0)), ui.On(keys.Up, "", move(-1, 0)),
			ui.On(keys.Left, "", move(0, -1)), ui.On(keys.Right, "", move(0, 1)),
			ui.On(keys.Top, "", move(-rows, 0)), ui.On(keys.Bottom, "", move(rows, 0)),
			ui.On(keys.Other, "next column", func() { v.column = (v.column + 1) % columns })})
}

// mendAction has no label where it would only say why there are no mends.
func (v *Screen) mendAction() ui.Action {
	label := "mend"
	if v.Chosen().ND || v.Bench.System().Model().IsExplicit() {
		label = ""
	}
	return ui.On(keys.Mend, label, func() { v.Router.ShowMends(v.Chosen()) })
}

// Draw draws the table or the explanation.
func (v *Screen) Draw(c *ui.Canvas) {
	v.sync()
	if v.why != nil {
		v.drawWhy(c)
		return
	}
	if v.spectrum.shown {
		v.drawSpectrum(c)
		return
	}
	spacious := c.Room() >= ui.Roomy
	if v.Bench.Worlds != nil { // the groups and the chart need the lines
		spacious = c.Room() >= 2*ui.Roomy
	}
	gap := gapOf(c, spacious)
	gap()
	v.drawTable(c)
	gap()
	summary, verdict := v.Bench.Search.Summary()
	_, style := ui.VerdictLook(c.Theme, verdict)
	lines := 3
	if v.Bench.Search.Mistake != nil { // its mend comes last
		lines = 4
	}
	c.Lines(c.Paragraph(style.Bold(true), summary, lines))
	if warning := v.Bench.Warning(); warning != nil {
		c.Lines(c.Paragraph(c.Unsure, "Warning: "+warning.Message+".", 2))
	}
	v.drawHealth(c)
	gap()
	note := v.Footnote(c, v.progress(), c.Dim, 2)
	if note[1] == "" {
		note = note[:1]
	}
	about := c.Definitions(v.about(v.Chosen()))
	c.Rule(v.Chosen().String())
	if at := v.Chosen(); at.Property == noninterference.Secrecy && !at.ND { // the report counts the odds
		about = v.withLeak(c, about, c.Room()-len(note))
	}
	if len(about) > c.Room()-len(note) {
		about = about[:max(0, c.Room()-len(note))]
	}
	c.Lines(about)
	c.SkipTo(len(note))
	c.Lines(note)
}

func (v *Screen) drawTable(c *ui.Canvas) {
	const margin = 9
	columns := v.columns()
	width := min(16, (c.Cols-margin)/len(columns))
	heads, notes := c.Fit("", margin), c.Fit("", margin)
	for _, col := range columns {
		head, note := string(col.Under), map[equiv.Equivalence]string{equiv.Weak: "forwards only", equiv.Branching: "with undo"}[col.Under]
		if col.ND {
			head, note = "nd "+head, "odds ignored"
		}
		heads, notes = heads+c.Fit("  "+c.Bold.Render(head), width), notes+c.Fit("  "+c.Dim.Render(note), width)
	}
	c.Line(heads)
	c.Line(notes)
	for y, property := range v.Bench.Properties() {
		line := " " + c.Bold.Render(c.Fit(string(property), margin-1))
		for x, col := range columns {
			at := workbench.Cell{Property: property, Column: col}
			c.Clickable(c.Width(line), width, func() {
				if at == v.Chosen() && v.Bench.Search.Results[at].Verdict == noninterference.Fails {
					v.showWhy()
				}
				v.row, v.column = y, x
			})
			line += c.Fit(ui.Pointer(c.Theme, at == v.Chosen())+v.cellText(c, at, width-2), width)
		}
		if property == noninterference.BSNNI && c.Width(line+inclusions) < c.Cols {
			line += c.Dim.Render(inclusions)
		}
		c.Line(line)
	}
}

const inclusions = "SBNDC ⊂ SBSNNI = P_BNDC ⊂ BNDC ⊂ BSNNI"

func (v *Screen) cellText(c *ui.Canvas, at workbench.Cell, width int) string {
	result, known := v.Bench.Search.Results[at]
	if !known && v.Bench.Search.Running {
		return c.Dim.Render("…")
	}
	if !known {
		result.Verdict = noninterference.Unknown
	}
	return verdictText(c, result.Verdict, at == v.Chosen(), width)
}

func verdictText(c *ui.Canvas, verdict noninterference.Verdict, chosen bool, width int) string {
	text, style := ui.VerdictLook(c.Theme, verdict)
	if len(verdict)+2 <= width {
		text += " " + string(verdict)
	}
	return style.Bold(chosen).Render(text)
}

// about says what a cell asks, and how its verdict was reached.
func (v *Screen) about(at workbench.Cell) [][2]string {
	observer := "The observer can run the system forwards"
	if at.Under == equiv.Branching {
		observer += ", and undo its steps"
	}
	if at.ND {
		observer += ". In nd, every toss is a silent step with no odds"
	} else if v.Bench.Search.HasCoins {
		observer += ", and counts the odds"
	}
	result, known := v.Bench.Search.Results[at]
	verdict := "Not reached yet."
	switch {
	case known && result.Verdict == noninterference.Unknown && v.Bench.Search.CanGrow():
		verdict = fmt.Sprintf("Unknown within %d states; m searches further.", v.Bench.Search.Budget())
	case known:
		verdict = text.Capital(string(result.Verdict)) + ": " + result.Reason + "."
	}
	return [][2]string{{string(at.Property), text.Capital(at.Property.FullName()) + "."},
		{"Meaning", at.Property.Meaning()}, {"Verdict", verdict}, {"Observer", observer + "."}}
}

func (v *Screen) progress() string {
	if v.Bench.Search.Running {
		return v.Bench.Search.Progress()
	}
	if v.Bench.Search.Working() {
		return "Working out how much leaks…"
	}
	return v.Bench.Search.Size
}

// gapOf returns what draws a blank line between two parts of the screen, if it has room for those.
func gapOf(c *ui.Canvas, spacious bool) func() {
	return func() {
		if spacious {
			c.Line("")
		}
	}
}
