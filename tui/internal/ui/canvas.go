package ui

import (
	"strings"

	"github.com/tofro-dev/tofro/tui/internal/theme"
)

// A Canvas takes lines from the top, and drops what does not fit, so no screen can overflow.
type Canvas struct {
	*theme.Theme
	Cols, Rows int // the size in cells
	lines      []string
	zones      []clickArea
}

// A Row is a line that may do something when clicked.
type Row struct {
	Text  string
	Click func()
	// ClickAt, if set, is called instead, with the column. Only panes heed it.
	ClickAt func(x int)
	// Scroll, if set, gets the turns of the wheel over the row, downwards positive. Only panes heed it.
	Scroll func(by int)
}

// Room returns how many lines are left.
func (c *Canvas) Room() int { return max(0, c.Rows-len(c.lines)) }

// Line adds a line, cut to the width.
func (c *Canvas) Line(text string) {
	if c.Room() > 0 {
		c.lines = append(c.lines, c.Clip(text, c.Cols))
	}
}

// Clickable makes part of the next line do something.
func (c *Canvas) Clickable(x, width int, click func()) {
	if click != nil && c.Room() > 0 {
		c.zones = append(c.zones, clickArea{x: x, y: len(c.lines), width: width, click: func(int) { click() }})
	}
}

// rowClickable makes part of the next line do what a row does.
func (c *Canvas) rowClickable(x, width int, r Row) {
	c.Clickable(x, width, r.Click)
	if r.ClickAt != nil && c.Room() > 0 {
		c.zones = append(c.zones, clickArea{x: x, y: len(c.lines), width: width, click: r.ClickAt})
	}
	if r.Scroll != nil && c.Room() > 0 {
		c.zones = append(c.zones, clickArea{x: x, y: len(c.lines), width: width, scroll: r.Scroll})
	}
}

// AddRows adds rows, indented by one.
func (c *Canvas) AddRows(rows []Row) {
	for _, r := range rows {
		c.Clickable(0, c.Cols, r.Click)
		c.Line(" " + r.Text)
	}
}

// SkipTo leaves so many lines at the bottom.
func (c *Canvas) SkipTo(room int) {
	for c.Room() > max(room, 0) {
		c.Line("")
	}
}

// Paragraph returns text in at most so many styled lines, indented by one.
func (c *Canvas) Paragraph(style theme.Style, text string, most int) []string {
	if text == "" || most <= 0 {
		return nil
	}
	lines := c.Wrap(text, c.Cols-2)
	if len(lines) > most {
		lines = append(lines[:most-1], c.Clip(strings.Join(lines[most-1:min(len(lines), most+1)], " ")+" …", c.Cols-2))
	}
	for i, line := range lines {
		lines[i] = " " + style.Render(line)
	}
	return lines
}

// Lines adds several lines.
func (c *Canvas) Lines(lines []string) {
	for _, line := range lines {
		c.Line(line)
	}
}

// Padded returns exactly so many rows.
func Padded(rows []Row, height int) []Row {
	height = max(height, 0)
	return append(rows[:min(len(rows), height)], make([]Row, max(0, height-len(rows)))...)
}

// Pointer marks the chosen row with a character, as styles may be off.
func Pointer(t *theme.Theme, chosen bool) string {
	if chosen {
		return t.Selected.Render("▸") + " "
	}
	return "  "
}

// Rule draws a line across, with some text at its right end.
func (c *Canvas) Rule(text string) {
	if text != "" {
		text = " " + text + " ─"
	}
	c.Line(c.Dim.Render(" " + strings.Repeat("─", max(0, c.Cols-2-c.Width(text))) + text))
}

// Definitions lays out terms in a margin, with their texts wrapped beside them.
func (c *Canvas) Definitions(rows [][2]string) []string {
	margin := 9
	for _, row := range rows {
		margin = max(margin, c.Width(row[0]))
	}
	var lines []string
	for _, row := range rows {
		for _, text := range c.Wrap(row[1], c.Cols-margin-4) {
			lines, row[0] = append(lines, " "+c.Accent.Render(c.Fit(row[0], margin))+"  "+text), ""
		}
	}
	return lines
}
