package board

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/semantics/chart"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/ui"
)

// lately is how many steps back a component's part in the run earns it a column.
const lately = 64

// A chartView is the part of a run's chart that a pane shows.
type chartView struct {
	*theme.Theme
	reader  *Reader
	end     int         // the steps before this one can show
	ahead   []chart.Row // the chosen move
	width   int
	shown   []int // the columns that have a lane, from left to right
	omitted []int // the present ones that have none, the latest to take part first
	lanes   *chart.Lanes

	omitsParticipant bool // of a row that was drawn
}

// newChartView chooses the columns for a run, scrolled back by so many steps, in at most so many rows.
func (b *Board) newChartView(t *theme.Theme, runView RunView, back, width, height int) *chartView {
	v := &chartView{Theme: t, reader: b.Read(runView.Start, runView.Run), end: max(0, len(runView.Run)-back), width: width}
	switch {
	case back > 0:
		v.ahead = []chart.Row{{Label: "↓ " + text.Plural(back, "later step")}}
	case runView.Undo > 0:
		v.ahead = []chart.Row{{Label: "undo " + text.Plural(runView.Undo, "step"), Preview: true}}
	default:
		most := max(1, height/3)
		for _, step := range runView.Chosen[:min(len(runView.Chosen), most)] {
			v.ahead = append(v.ahead, v.reader.recorder().Preview(step))
		}
		if rest := len(runView.Chosen) - most; rest > 0 {
			v.ahead = append(v.ahead, chart.Row{Label: text.Plural(rest, "more step"), Preview: true})
		}
	}

	v.chooseColumns(height)
	return v
}

// chooseColumns gives lanes to the components of the chosen move, then to those that took part lately, and then to the others.
func (v *chartView) chooseColumns(height int) {
	columns, recorder := v.reader.columns, v.reader.recorder()
	var wanted []int
	isWanted := make([]bool, len(columns))
	want := func(column int) {
		if !isWanted[column] {
			wanted, isWanted[column] = append(wanted, column), true
		}
	}

	for _, row := range v.ahead {
		for _, part := range row.Parts {
			want(part.Column)
		}
	}
	for step := v.end - 1; step >= max(0, v.end-lately) && len(wanted) < len(columns); step-- {
		for _, part := range recorder.Row(step).Parts {
			if columns[part.Column].State != "" || step >= v.end-height { // one that is gone stays while its steps show
				want(part.Column)
			}
		}
	}
	for i, column := range columns {
		if column.State != "" {
			want(i)
		}
	}

	const fewest = 2 // so that a message can be drawn
	for count := 1; count <= len(wanted); count++ {
		shown := slices.Sorted(slices.Values(wanted[:count]))
		names := make([]string, count)
		for i, column := range shown {
			names[i] = columns[column].Name
		}
		lanes, fits := chart.Spread(v.pen(), names, v.width)
		if !fits && count > fewest {
			break
		}
		v.shown, v.lanes = shown, lanes
	}
	for _, column := range wanted[len(v.shown):] {
		if columns[column].State != "" {
			v.omitted = append(v.omitted, column)
		}
	}
}

func (v *chartView) pen() chart.Pen {
	styles := [...]*theme.Style{chart.LifelineInk: &v.Dim, chart.NameInk: &v.Bold, chart.StateInk: &v.Name,
		chart.SilentInk: &v.Silent, chart.SeenInk: &v.Low, chart.HighInk: &v.High, chart.TossInk: &v.Number}
	return chart.Pen{Spell: v.Spell, Paint: func(ink chart.Ink, text string) string { return styles[ink].Render(text) }}
}

// inLanes renumbers the parts of a row by lane. Its label then tells of those that have none.
func (v *chartView) inLanes(row chart.Row) chart.Row {
	all := row.Parts
	row.Parts = nil
	for _, part := range all {
		if lane, found := slices.BinarySearch(v.shown, part.Column); found {
			row.Parts = append(row.Parts, chart.Part{Column: lane, State: part.State})
		}
	}

	others := len(all) - len(row.Parts)
	v.omitsParticipant = v.omitsParticipant || others > 0 && !row.Preview
	if others > 0 && len(row.Parts) == 0 {
		row.Label += " by " + v.reader.columns[all[0].Column].Name
		others--
	}
	if others > 0 {
		row.Label += fmt.Sprintf(" +%d", others)
	}
	return row
}

// foot draws the present states in at most so many lines.
func (v *chartView) foot(most int) []string {
	states := make([]chart.Part, len(v.shown))
	for lane, column := range v.shown {
		states[lane] = chart.Part{Column: lane, State: v.reader.columns[column].State}
	}
	return v.lanes.Foot(states, most)
}

// others lists the states of the components that have no lane, in at most so many lines.
func (v *chartView) others(most int) []string {
	const gap = 3
	var entries []string
	width := v.width - margin
	for room := most * (width + gap); room > 0 && len(entries) < len(v.omitted); { // no more are worded than can show
		column := v.reader.columns[v.omitted[len(entries)]]
		entry := v.Name.Render(column.Name)
		if !chart.IsNamedAfter(column.Name, column.State) {
			entry = v.Clip(entry+" at "+column.State, width)
		}
		entries, room = append(entries, entry), room-v.Width(entry)-gap
	}

	lines, lead := flow(v.Theme, entries, len(v.omitted), width, most), marginal(v.Theme, "Also")
	for i := range lines {
		lines[i], lead = lead+lines[i], strings.Repeat(" ", margin)
	}
	return lines
}

// draw fills so many rows, of which there must be leastChart. It also returns how many steps lie above them.
// A click on a step calls goBack with the length of the run up to it.
func (v *chartView) draw(height int, goBack func(steps int)) (rows []ui.Row, earlier int) {
	const rowsPerStateLine, mostStateLines, roomForNotes, roomForGuards = 3, 3, 6, 14
	captioned := height > leastChart+1
	foot := v.foot(min(height/rowsPerStateLine, mostStateLines))
	room := height - 1 - len(foot)
	if captioned {
		room--
	}

	// The rows are gathered from the last upwards, so that only those that show are described.
	var body []ui.Row
	for _, row := range slices.Backward(v.ahead[:min(len(v.ahead), room)]) {
		body = append(body, ui.Row{Text: v.lanes.Step(v.inLanes(row))})
	}
	for earlier = v.end; earlier > 0 && len(body) < room; earlier-- {
		row, steps := v.inLanes(v.reader.recorder().Row(earlier-1)), earlier
		click := func() { goBack(steps) }
		if room >= roomForGuards && len(body)+2 < room {
			if note := v.guardNote(v.reader.runView.Run[earlier-1]); note != "" {
				body = append(body, ui.Row{Text: note, Click: click})
			}
		}
		if room >= roomForNotes && len(body)+1 < room {
			if note, _ := v.lanes.Notes(row.Parts); note != "" {
				body = append(body, ui.Row{Text: note, Click: click})
			}
		}
		body = append(body, ui.Row{Text: v.lanes.Step(row), Click: click})
	}
	slices.Reverse(body)

	if captioned {
		rows = append(rows, ui.Row{Text: v.caption(earlier)})
	}
	head := ui.Row{Text: v.lanes.Head()}
	if earlier == 0 {
		head.Click = func() { goBack(0) }
	}
	if len(v.ahead) == 0 && len(body) < room {
		body = append(body, ui.Row{Text: v.lanes.Idle()})
	}
	return ui.Padded(slices.Concat(rows, []ui.Row{head}, body, textRows(foot)), height), earlier
}

// guardNote says which conditions a step passed, or returns "" if there were none.
func (v *chartView) guardNote(step semantics.Step) string {
	var clauses []string
	for _, origin := range step.Origins() {
		for _, g := range slices.Concat(origin.Guards(), origin.Then()) {
			if !g.Closed {
				clauses = append(clauses, fmt.Sprintf("%s is %t (line %d)", g.Text, g.Held, g.Pos.Place().Line))
			}
		}
	}
	if clauses == nil {
		return ""
	}
	return v.Dim.Render(v.Clip("    as "+text.Printable(strings.Join(slices.Compact(clauses), ", and ")), v.width))
}

// caption says where the run is, and what of it does not show.
func (v *chartView) caption(earlier int) string {
	var notes []string
	if earlier > 0 {
		notes = append(notes, v.Dim.Render(fmt.Sprintf("↑ %d earlier", earlier)))
	}
	if len(v.omitted) > 0 {
		notes = append(notes, v.Dim.Render("+"+text.Plural(len(v.omitted), "part")))
	}
	if odds := v.reader.odds(v.Theme, v.width/3); odds != "" {
		notes = append(notes, odds)
	}
	heading := v.Bold.Render("Run") + v.Dim.Render(" → ") + v.reader.board.Number(v.Theme, v.reader.Process)
	return rule(v.Theme, heading, v.Clip(strings.Join(notes, v.Dim.Render(" · ")), v.width-len("Run  ")), v.width)
}
