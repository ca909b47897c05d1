package tui

import (
	"strings"

	"github.com/charmbracelet/lipgloss"

	"github.com/tofro-dev/tofro/tui/internal/theme"
)

// A canvas takes lines from the top, and drops what does not fit, so no screen can overflow.
type canvas struct {
	*theme.Theme
	width, height int
	lines         []string
	zones         []zone
}

// A row is a line that may do something when clicked.
type row struct {
	text  string
	click func()
}

func (c *canvas) room() int { return max(0, c.height-len(c.lines)) }

func (c *canvas) line(text string) {
	if c.room() > 0 {
		c.lines = append(c.lines, c.Clip(text, c.width))
	}
}

// clickable makes part of the next line do something.
func (c *canvas) clickable(x, width int, click func()) {
	if click != nil && c.room() > 0 {
		c.zones = append(c.zones, zone{x, len(c.lines), width, click})
	}
}

func (c *canvas) rows(rows []row) {
	for _, r := range rows {
		c.clickable(0, c.width, r.click)
		c.line(" " + r.text)
	}
}

// skipTo leaves so many lines at the bottom.
func (c *canvas) skipTo(room int) {
	for c.room() > max(room, 0) {
		c.line("")
	}
}

// wrapped returns text in at most so many styled lines, indented by one.
func (c *canvas) wrapped(style lipgloss.Style, text string, most int) []string {
	if text == "" || most <= 0 {
		return nil
	}
	lines := c.Wrap(text, c.width-2)
	if len(lines) > most {
		lines = append(lines[:most-1], c.Clip(strings.Join(lines[most-1:min(len(lines), most+1)], " ")+" …", c.width-2))
	}
	for i, line := range lines {
		lines[i] = " " + style.Render(line)
	}
	return lines
}

func (c *canvas) all(lines []string) {
	for _, line := range lines {
		c.line(line)
	}
}

// A pane is a box. Its body is drawn for the size that it gets.
type pane struct {
	title, subtitle string
	focused         bool
	focus           func()
	body            func(width, height int) []row
}

const (
	// sideBySide is the least width at which two panes are not stacked.
	sideBySide = 70
	// leastPane is the least height at which a pane is of use.
	leastPane = 8
)

// panes draws two panes in so many lines: side by side, stacked, or the focused one alone.
func (c *canvas) panes(panes [2]pane, height int) {
	switch {
	case c.width >= sideBySide:
		half := c.width / 2
		if !c.fits(panes[0], half) || !c.fits(panes[1], half) { // so that the two titles read alike
			panes[0].subtitle, panes[1].subtitle = c.brief(panes[0], 0), c.brief(panes[1], 0)
		}
		left, right := c.box(panes[0], half, height), c.box(panes[1], c.width-half, height)
		for i := range left {
			c.clickable(0, half, left[i].click)
			c.clickable(half, c.width-half, right[i].click)
			c.line(left[i].text + right[i].text)
		}
	case height >= 2*leastPane:
		c.pane(panes[0], height/2)
		c.pane(panes[1], height-height/2)
	case panes[1].focused:
		c.pane(panes[1], height)
	default:
		c.pane(panes[0], height)
	}
}

func (c *canvas) pane(p pane, height int) {
	for _, r := range c.box(p, c.width, height) {
		c.clickable(0, c.width, r.click)
		c.line(r.text)
	}
}

func (c *canvas) fits(p pane, width int) bool { return c.Width(p.title+p.subtitle)+8 <= width }

// brief returns a pane's subtitle, or only its last word if the whole does not fit.
func (c *canvas) brief(p pane, width int) string {
	if c.fits(p, width) {
		return p.subtitle
	}
	return p.subtitle[strings.LastIndexByte(p.subtitle, ' ')+1:]
}

// box draws the focused pane with heavy lines.
func (c *canvas) box(p pane, width, height int) []row {
	if width < 8 || height < 3 {
		return nil
	}
	edge, style := []string{"╭", "╮", "╰", "╯", "─", "│"}, c.Dim
	if p.focused {
		edge, style = []string{"┏", "┓", "┗", "┛", "━", "┃"}, c.Accent
	}
	rule := func(length int) string { return strings.Repeat(edge[4], max(0, length)) }
	subtitle := c.brief(p, width)
	if subtitle != "" {
		subtitle = style.Render(rule(1)) + " " + subtitle + " "
	}
	title := c.Clip(" "+c.Bold.Render(c.Clip(p.title, max(4, width-5-c.Width(subtitle))))+" "+subtitle, width-3)
	rows := []row{{style.Render(edge[0]+rule(1)) + title + style.Render(rule(width-3-c.Width(title))+edge[1]), p.focus}}
	body, wall := p.body(width-4, height-2), style.Render(edge[5])
	for i := range height - 2 {
		r := row{click: p.focus}
		if i < len(body) {
			if r.text = body[i].text; body[i].click != nil {
				r.click = body[i].click
			}
		}
		rows = append(rows, row{c.Spell(wall + " " + c.Fit(r.text, width-4) + " " + wall), r.click})
	}
	return append(rows, row{style.Render(edge[2] + rule(width-2) + edge[3]), p.focus})
}

// padded returns exactly so many rows.
func padded(rows []row, height int) []row {
	height = max(height, 0)
	return append(rows[:min(len(rows), height)], make([]row, max(0, height-len(rows)))...)
}

// pointer marks the chosen row with a character, as styles may be off.
func pointer(t *theme.Theme, chosen bool) string {
	if chosen {
		return t.Selected.Render("▸") + " "
	}
	return "  "
}

// rule draws a line across, with some text at its right end.
func (c *canvas) rule(text string) {
	if text != "" {
		text = " " + text + " ─"
	}
	c.line(c.Dim.Render(" " + strings.Repeat("─", max(0, c.width-2-c.Width(text))) + text))
}

// definitions lays out terms in a margin, with their texts wrapped beside them.
func (c *canvas) definitions(rows [][2]string) []string {
	margin := 9
	for _, row := range rows {
		margin = max(margin, c.Width(row[0]))
	}
	var lines []string
	for _, row := range rows {
		for _, text := range c.Wrap(row[1], c.width-margin-4) {
			lines, row[0] = append(lines, " "+c.Accent.Render(c.Fit(row[0], margin))+"  "+text), ""
		}
	}
	return lines
}
