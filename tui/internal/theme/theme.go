// Package theme has the colours and symbols of the screens, and measures text.
// Nothing is told by colour alone.
package theme

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/muesli/termenv"

	"github.com/tofro-dev/tofro/calculus/text"
)

// A Background is what the colours must be readable on.
type Background int

// With Unknown, middle tones are used that read on both.
const (
	Unknown Background = iota
	Dark
	Light
)

// A Theme styles text. Its zero value is not usable.
type Theme struct {
	Plain                           Style
	Bold, Dim, Accent, Selected     Style
	Low, High, Silent, Name, Number Style
	Good, Bad, Unsure               Style
	Classes                         []Style

	ascii, plain bool
}

// New returns the theme for a renderer's terminal.
func New(r *lipgloss.Renderer, background Background, ascii bool) *Theme {
	colour := func(either, dark, light string) Style {
		return styleOf(r.NewStyle().Foreground(lipgloss.Color([]string{either, dark, light}[background])))
	}
	t := &Theme{
		Plain: styleOf(r.NewStyle()), Bold: styleOf(r.NewStyle().Bold(true)),
		Dim: colour("244", "246", "241"), Accent: colour("33", "75", "26"),
		Low: colour("30", "80", "23"), High: colour("166", "215", "130").Bold(true), Silent: colour("98", "147", "61"),
		Name: colour("33", "75", "26"), Number: colour("133", "176", "90"),
		Good: colour("34", "114", "28"), Bad: colour("167", "210", "160"), Unsure: colour("136", "221", "94"),
		ascii: ascii, plain: r.ColorProfile() == termenv.Ascii,
	}
	t.Selected = t.Accent.Bold(true)
	t.Classes = []Style{t.Name, t.Good, t.Number, t.Unsure, t.Low, t.Bad, t.Silent}
	return t
}

// Stress makes text stand out, with brackets where there are no styles.
func (t *Theme) Stress(style Style, text string) string {
	if t.plain {
		return "‹" + text + "›"
	}
	return style.look.Bold(true).Underline(true).UnderlineSpaces(true).Render(text)
}

var toASCII = strings.NewReplacer(
	"τ", "tau", "✓", "+", "✗", "x", "▸", ">", "…", "...", "→", "->", "←", "<-", "↑", "^", "↓", "v", "·", "-",
	"╭", "+", "╮", "+", "╰", "+", "╯", "+", "┏", "#", "┓", "#", "┗", "#", "┛", "#", "━", "=", "┃", "#",
	"─", "-", "│", "|", "├", "+", "┬", "+", "└", "`", "┄", ".", "┊", ":", "═", "=", "╌", "~", "▶", ">", "»", ">", "●", "*", "○", "o",
	"█", "#", "░", ".", "⊂", "<", "⊘", "x", "▲", "!", "↻", "*", "‹", "<", "›", ">", "≥", ">=", "≈",
	"~", "┤", "+", "┼", "+", "↺", "@", "↳", "`", "▼", "v", "◀", "<", "×", "x", "◆", "$",
)

// ASCII replaces the symbols that tofro draws with. A model's own letters stay.
func ASCII(text string) string { return toASCII.Replace(text) }

// Spell returns text as it will be drawn.
func (t *Theme) Spell(text string) string {
	if t.ascii {
		return ASCII(text)
	}
	return text
}

// Width returns the columns that text takes.
func (t *Theme) Width(text string) int { return ansi.StringWidth(t.Spell(text)) }

// Clip cuts text to a width, and shows that it did.
func (t *Theme) Clip(text string, width int) string {
	text = t.Spell(text)
	if ansi.StringWidth(text) <= width {
		return text
	}
	if tail := t.Spell("…"); width > len(tail) {
		return ansi.Truncate(text, width, tail)
	}
	return ansi.Truncate(text, max(width, 0), "")
}

// Fit clips or pads text to exactly a width.
func (t *Theme) Fit(text string, width int) string {
	text = t.Clip(text, width)
	return text + strings.Repeat(" ", max(0, width-ansi.StringWidth(text)))
}

// Spread puts two texts at the two ends of a width. The first gives way.
func (t *Theme) Spread(left, right string, width int) string {
	return t.Fit(left, max(0, width-t.Width(right))) + t.Spell(right)
}

// Wrap breaks unstyled text into lines, at spaces where it can.
// The few arguments of an action or a call stay on one line.
func (t *Theme) Wrap(content string, width int) []string {
	const noBreak, longest = "\u00a0", 16
	pieces := strings.SplitAfter(t.Spell(content), "(")
	for i := 1; i < len(pieces); i++ {
		if end := strings.IndexByte(pieces[i], ')'); end >= 0 && end <= min(longest, width/3) {
			pieces[i] = strings.ReplaceAll(pieces[i][:end], ", ", ","+noBreak) + pieces[i][end:]
		}
	}
	lines := text.Wrap(strings.Join(pieces, ""), width)
	for i, line := range lines {
		lines[i] = strings.ReplaceAll(line, ","+noBreak, ", ")
	}
	return lines
}
