package board

import (
	"slices"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/ui"
)

// A drawing is what the user has asked the panes to show of the runs.
type drawing int

const (
	whicheverSuits drawing = iota
	theGraph
	theChart
)

const (
	leastChart  = 3  // rows: the names, one step and the states
	usableChart = 6  // and a caption, and two more steps
	longList    = 12 // rows that a list which must scroll gets before a chart grows
)

// A scrolling is how far a pane's chart is from the end of its run.
type scrolling struct {
	token   semantics.Process // the end of the run; any step or undo brings the chart back there
	back    int               // steps below those that show
	earlier int               // steps above them
	page    int
	cut     bool // the pane has too little room to tell the run
}

// by scrolls towards the end of the run, or with a negative count towards its start.
func (s *scrolling) by(steps int) {
	steps = max(-s.earlier, min(steps, s.back))
	s.back, s.earlier = s.back-steps, s.earlier+steps
}

// ChartActions are the keys that change between chart and graph, and scroll the chart of a side.
func (b *Board) ChartActions(at game.Side) []ui.Action {
	b.Atlas()
	label, other := "", theChart
	switch {
	case b.charted && !b.hidden:
		label, other = "graph", theGraph
	case b.hasParts:
		label = "chart"
	}

	s, scrolls := &b.scrolls[at], b.charted && !b.hidden
	return slices.Concat(
		[]ui.Action{ui.On(keys.Chart, label, func() { b.asked, b.charted, b.hidden = other, other == theChart, false })},
		ui.When(scrolls && s.earlier > 0, ui.On(keys.Earlier, "earlier", func() { s.by(-s.page) })),
		ui.When(scrolls && s.back > 0, ui.On(keys.Later, "later", func() { s.by(s.page) })))
}

// showsChart reports whether the panes show charts. Unless the user has said, a system of parts does where its graphs do not fit whole.
func (b *Board) showsChart(t *theme.Theme, sides [2]Side, width, height int) bool {
	if b.asked != whicheverSuits || !b.hasParts || b.bench.Classic {
		return b.asked == theChart
	}
	tallest := b.tallestGraph(t, sides, width, height)
	return slices.ContainsFunc(sides[:], func(side Side) bool { return b.Atlas().Rows(t, side.RunView, width, tallest) == 0 })
}

// ChartIsCut reports whether the chart of a side, as last drawn, left out a step of the run or a component that took part lately.
func (b *Board) ChartIsCut(at game.Side) bool { return b.charted && !b.hidden && b.scrolls[at].cut }

// LargeChart draws the end of a run across the screen, with a blank line after it. It returns nil if the panes show graphs.
func (b *Board) LargeChart(c *ui.Canvas, runView RunView) []string {
	if !b.charted || len(runView.Run) == 0 {
		return nil
	}
	const linesPerStep, otherLines = 3, 20
	height := linesPerStep*min(len(runView.Run), lately) + otherLines
	view := b.newChartView(c.Theme, RunView{Start: runView.Start, Run: runView.Run}, 0, c.Cols-2, height)
	if view.lanes == nil {
		return nil
	}

	var lines []string
	rows, _ := view.draw(height, nil)
	for _, row := range append(rows, textRows(view.others(otherLines))...) {
		if row.Text != "" {
			lines = append(lines, " "+row.Text)
		}
	}
	return append(lines, "")
}

// startsInParts reports whether a process has several components, at once or after its first few steps.
func startsInParts(p semantics.Process) bool {
	const firstSteps = 4
	for range firstSteps {
		if len(p.Components()) > 1 {
			return true
		}
		menu, _ := p.Menu() // a state whose steps fail has none to follow
		if menu.Len() == 0 {
			break
		}
		p = menu.Step(0).To
	}
	return false
}

// chartBody draws a pane with its chart, in the rows that the steps on offer and the components' states leave.
// It returns nil if those are too few.
func (b *Board) chartBody(t *theme.Theme, sides [2]Side, at game.Side, width, height int) []ui.Row {
	side, reader := sides[at], b.Read(sides[at].RunView.Start, sides[at].RunView.Run)
	scroll := &b.scrolls[at]
	if token := side.RunView.token(); scroll.token != token {
		*scroll = scrolling{token: token}
	}
	view := b.newChartView(t, b.replay.of(b.shell, at, side.RunView), scroll.back, width, height)

	others := view.others(max(1, height/5))

	// Where there is room, both lists get the same rows, and so start level. A list that must scroll anyway shares with the chart.
	room, list := height-1-len(others), max(side.needs(), height/6)
	if level := max(list, sides[at.Other()].needs()); level <= room/3 {
		list = level
	}
	if list > room-leastChart {
		kept := leastChart + 1
		if len(side.RunView.Run) > 0 {
			kept++ // for the caption, without which nothing tells of the earlier steps
		}
		list = min(list, max(room/2, min(room-kept, longList), usableList))
	}
	if room-list < leastChart || view.lanes == nil {
		return nil
	}
	const rowsPerChange = 4 // of the chart, past a usable one, for each that the preview gets
	preview := min(max(0, room-list-usableChart)/rowsPerChange, reader.previewRows())

	rows, earlier := view.draw(room-list-preview, side.GoBack)
	scroll.earlier, scroll.page = earlier, max(1, (view.end-earlier)/2)
	scroll.cut = earlier > 0 || view.omitsParticipant
	for i := range rows {
		rows[i].Scroll = scroll.by
	}

	rows = append(rows, textRows(others)...)
	position := ""
	if side.Position != nil {
		position = t.Dim.Render(side.Position(list))
	}
	rows = append(ui.Padded(rows, height-1-list-preview), ui.Row{Text: rule(t, t.Bold.Render(side.Heading), position, width)})
	rows = append(rows, side.List(width, list)...)
	if len(side.RunView.Chosen) > 0 || side.RunView.Undo > 0 {
		rows = append(rows, textRows(reader.Preview(t, side.RunView, width, height-len(rows)))...)
	}
	return rows
}
