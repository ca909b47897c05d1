package explore

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/tui/internal/board"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/record"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// Draw draws the two panes, and how they compare.
func (e *Screen) Draw(c *ui.Canvas) {
	e.sync()
	watch := e.watchLines(c)
	if e.Bench.Alone() {
		const notes = 2
		e.board.DrawAlone(c, e.side(c.Theme, game.Left), c.Room()-notes-len(watch))
		c.Lines(watch)
		tip, style := e.tip(c)
		c.Lines(e.footnote(c, tip, style, notes))
		return
	}
	if e.alone() {
		e.board.DrawAlone(c, e.side(c.Theme, game.Left), c.Room()-1-len(watch))
		c.Lines(watch)
		c.Lines(e.Footnote(c, "", c.Dim, 1))
		return
	}
	if c.Room() >= ui.Roomy && e.Lesson == nil && !e.Bench.Quiz {
		c.Line(e.summaryLine(c))
	}
	tip, style := e.tip(c)
	notes := 2
	if e.Script != nil { // its last caption is the whole observation
		notes = max(notes, len(c.Paragraph(style, tip, c.Room()/4)))
	} else if c.Room() < ui.Roomy-5 {
		notes = 1
	}
	status := slices.Concat(e.statusLines(c), e.knowledgeLines(c), watch)
	e.board.Draw(c, [2]board.Side{e.side(c.Theme, game.Left), e.side(c.Theme, game.Right)}, c.Room()-len(status)-notes)
	c.Lines(status)
	c.Lines(e.footnote(c, tip, style, notes))
}

// footnote uses a line that is left over for two keys that the last line seldom has room for.
func (e *Screen) footnote(c *ui.Canvas, tip string, style theme.Style, height int) []string {
	var hints []string
	if e.board.ChartIsCut(e.Focus) {
		hints = append(hints, e.KeyName(keys.Open)+" for a larger chart of this run")
	}
	if steps := e.Focused().JumpLen(); steps > 1 && e.Script == nil {
		hints = append(hints, e.KeyName(keys.UndoJump)+" to undo "+text.Plural(steps, "step"))
	}

	lines := e.Footnote(c, tip, style, height)
	if free := slices.Index(lines, ""); free >= 0 && hints != nil {
		lines[free] = " " + c.Dim.Render(c.Clip("Press "+strings.Join(hints, ", or ")+".", c.Cols-2))
	}
	return lines
}

// alone reports whether only the left pane shows.
func (e *Screen) alone() bool { return e.Bench.Alone() || e.Lesson != nil && e.Lesson.Alone }

func (e *Screen) summaryLine(c *ui.Canvas) string {
	text, verdict := e.Bench.Search.Summary()
	if e.ComparesTerms() {
		text, verdict = e.Bench.Pair.Summary()
	}
	_, style := ui.VerdictLook(c.Theme, verdict)
	if warning := e.Bench.Warning(); warning != nil && verdict == noninterference.Holds && !e.ComparesTerms() {
		// Where both do not fit, a misspelt name's mend matters more than what follows from it.
		both := "Nothing to keep secret: " + cmp.Or(warning.Cause, warning.Message) + "."
		cutsSuggestion := warning.Suggests && c.Width(both) > c.Cols-2
		style = c.Unsure
		if e.Bench.Search.NeverHigh() && !cutsSuggestion {
			text = both
		} else {
			text = "Warning: " + warning.Message + "."
		}
	}

	// A last sentence that would be cut off is left to the Verdicts screen.
	if last := strings.LastIndex(text, ". "); last > 0 && c.Width(text) > c.Cols-2 && c.Width(text[:last]) > c.Cols*3/4 {
		text = text[:last+1] + " …"
	}
	return " " + style.Render(c.Clip(text, c.Cols-2))
}

func (e *Screen) tip(c *ui.Canvas) (string, theme.Style) {
	switch {
	case e.Script != nil:
		return e.Script.Caption(), c.Accent
	case e.LockStep:
		return "Lock-step is on: the engine answers on the other side.", c.Dim
	case e.CanReopen() && workbench.IsPlainCCS(e.Bench.System()):
		return "Press v to choose a process, or two to compare. No action is high yet: press K to choose some, " +
			"and see whether they leak.", c.Dim
	case e.Bench.Alone():
		return "Press v for the two low views, another process, or two to compare.", c.Dim
	case e.Lesson != nil || e.Bench.Quiz || e.Spec.View != record.LowViews && e.Spec.View != record.Worlds:
		return "", c.Dim
	}
	_, try, ok := strings.Cut(e.Bench.System().Model().File().About, "Try:")
	ok = ok && !e.Bench.Preview // the tip is about the model without the mend
	if !ok {
		return "", c.Dim
	}
	return "Try: " + strings.Join(strings.Fields(try), " "), c.Dim
}

func (e *Screen) statusLines(c *ui.Canvas) []string {
	now := e.Status()
	saw := func(seen []string, width int) string {
		text := ""
		for _, action := range slices.Backward(seen) {
			next := calculus.Spoken(action) + " " + text
			if c.Width(next) > width && text != "" {
				text = "… " + text
				break
			}
			text = next
		}
		if text == "" {
			return "nothing"
		}
		return c.Low.Render(c.Clip(strings.TrimSpace(text), width+2))
	}
	var observed string
	switch {
	case !slices.Equal(now.Seen[0], now.Seen[1]):
		// Each side has half of the line, and what the other leaves of its own half.
		half := max(8, (c.Cols-52)/2)
		left := saw(now.Seen[0], half+max(0, half-c.Width(saw(now.Seen[1], half))))
		right := saw(now.Seen[1], half+max(0, half-c.Width(left)))
		observed = "Low observer saw " + left + " on the left, " + right + " on the right."
	case len(now.Seen[0]) == 0:
		observed = "Low observer saw nothing on either side."
	default:
		observed = "Low observer saw " + saw(now.Seen[0], max(8, c.Cols-38)) + " on both sides."
	}
	if e.Bench.Quiz {
		return []string{" " + observed}
	}
	_, style := ui.VerdictLook(c.Theme, now.Verdict)
	switch {
	case now.Comparison != "":
	case e.Bench.Pair.Err != nil:
		now.Comparison, style = "Not compared: "+e.Bench.Search.WhyStopped(e.Bench.Pair.Err)+".", c.Dim
	default:
		now.Comparison, style = "Comparing the two sides…", c.Dim
	}
	return []string{" " + observed, " " + style.Render(c.Clip(now.Comparison, c.Cols-2))}
}
