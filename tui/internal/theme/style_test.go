package theme

import (
	"io"
	"testing"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

func TestAStyleRendersAsLipglossDoes(t *testing.T) {
	for _, profile := range []termenv.Profile{termenv.Ascii, termenv.ANSI, termenv.ANSI256, termenv.TrueColor} {
		r := lipgloss.NewRenderer(io.Discard)
		r.SetColorProfile(profile)
		theme := New(r, Dark, false)
		for _, style := range []Style{theme.Plain, theme.Dim, theme.High, theme.Selected.Reverse(true), theme.Good.Bold(true)} {
			for _, text := range []string{"", "a", " τ (a, 1) ", "広い", "two\nlines", "a\tb", theme.Low.Render("inner") + " outer"} {
				if got, want := style.Render(text), style.look.Render(text); got != want {
					t.Errorf("%q is rendered as %q, and not %q", text, got, want)
				}
			}
		}
	}
}
