package theme

import (
	"strings"

	"github.com/charmbracelet/lipgloss"
)

// A Style renders text in a colour or weight. A frame has thousands of short texts, and lipgloss would work out
// borders and margins for each, so a style keeps the two escape sequences that lipgloss puts around a line.
type Style struct {
	look          *lipgloss.Style
	before, after string
}

func styleOf(look lipgloss.Style) Style {
	const probe = "\uE000"
	before, after, _ := strings.Cut(look.Render(probe), probe)
	return Style{&look, before, after}
}

// Render returns the text in the style.
func (s Style) Render(text string) string {
	if s.look != nil && strings.ContainsAny(text, "\n\r\t") {
		return s.look.Render(text)
	}
	return s.before + text + s.after
}

// Bold returns the style in bold, or not.
func (s Style) Bold(bold bool) Style { return s.with(lipgloss.Style.Bold, bold) }

// Reverse returns the style with its colour and the background swapped, or not.
func (s Style) Reverse(reverse bool) Style { return s.with(lipgloss.Style.Reverse, reverse) }

func (s Style) with(set func(lipgloss.Style, bool) lipgloss.Style, on bool) Style {
	if s.look == nil {
		return s
	}
	return styleOf(set(*s.look, on))
}
