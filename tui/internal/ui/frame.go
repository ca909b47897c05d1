package ui

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/tui/internal/lesson"
	"github.com/tofro-dev/tofro/tui/internal/record"
	"github.com/tofro-dev/tofro/tui/internal/theme"
)

// View draws the header, the screen and the last line.
func (s *Shell) View() string {
	c := &Canvas{Theme: s.Theme, Cols: s.Width, Rows: s.Height - 1}
	s.drawHeader(c)
	s.Router.Draw(c)
	c.SkipTo(0)
	c.Rows++
	if s.Prompt != nil {
		c.Line(s.Prompt.view(c))
	} else {
		s.drawKeys(c)
	}
	s.zones = c.zones
	return strings.Join(c.lines, "\n")
}

func (s *Shell) drawHeader(c *Canvas) {
	if header := s.Router.Header(c); header != "" {
		c.Line(header)
		return
	}
	brand := " " + c.Selected.Render("tofro") + " "
	if s.Draft != nil {
		s.drawDraftHeader(c, brand)
		return
	}
	if s.Bench == nil {
		c.Line(brand + c.Dim.Render(" noninterference in reversible systems"))
		return
	}
	name := text.Printable(filepath.Base(s.Bench.Sources[0].Name))
	badges := s.badges(c)
	tabs := make([]string, len(tabNames))
	for i, tabName := range tabNames {
		tabs[i] = fmt.Sprint(i + 1)
		if Tab(i) == s.Tab || c.Cols >= SideBySide {
			tabs[i] += " " + tabName
		}
		if Tab(i) == s.Tab {
			tabs[i] = c.Selected.Render("[" + tabs[i] + "]")
		} else {
			tabs[i] = c.Dim.Render(" " + tabs[i] + " ")
		}
	}
	if c.Cols < 50 || !s.ComparesTerms() && s.Bench.System().Model().File().NoHigh != nil && s.Bench.Worlds == nil {
		// nothing is worth a tick without a secret
		badges = ""
	}
	room := max(0, c.Cols-c.Width(strings.Join(tabs, "")+badges)-2)
	title := " " + name
	for _, longer := range []string{brand + name, brand + name + c.Dim.Render(" · ") + s.Bench.Title} {
		if c.Width(longer) <= room {
			title = longer
		}
	}
	line := c.Fit(title, min(room, max(c.Width(title)+2, 16))) + " "
	for i, text := range tabs {
		c.Clickable(c.Width(line), c.Width(text), func() { s.Show(Tab(i)) })
		line += text
	}
	c.Clickable(c.Cols-c.Width(badges), c.Width(badges), func() { s.Show(VerdictsTab) })
	c.Line(c.Spread(line, badges, c.Cols))
}

// drawDraftHeader has no verdict and no other screen, as there is no model for them to be about.
func (s *Shell) drawDraftHeader(c *Canvas, brand string) {
	name := text.Printable(filepath.Base(s.Draft.Source.Name))
	tab := c.Selected.Render(fmt.Sprintf("[%d %s]", ModelTab+1, tabNames[ModelTab]))
	c.Line(c.Spread(brand+name+"   "+tab, c.Dim.Render(" no verdicts yet "), c.Cols))
}

// ComparesTerms reports whether the screen is about two processes of the user's choice, and not about the system.
func (s *Shell) ComparesTerms() bool {
	view := s.Bench.Runs.Spec.View
	return (view == record.Terms || view == record.Models) && (s.Tab != VerdictsTab || s.Router.ComparesSides())
}

// badges leaves out those that a lesson has yet to explain.
func (s *Shell) badges(c *Canvas) string {
	marks := lesson.BothMarks
	if s.Lesson != nil {
		marks = s.Lesson.MarksAt(s.Lesson.Step)
	}
	switch marks {
	case lesson.NoMarks:
		return ""
	case lesson.WeakMark:
		return s.badge(c, equiv.Weak) + " "
	}
	return s.badge(c, equiv.Weak) + "  " + s.badge(c, equiv.Branching) + " "
}

// badge shows whether the two sides are equivalent. For the low views that is BSNNI, the weakest property.
// With secrets it is secrecy, of all the worlds.
func (s *Shell) badge(c *Canvas, under equiv.Equivalence) string {
	result, known := s.Bench.Search.Weakest(under)
	pending := !known && s.Bench.Search.Running
	if s.ComparesTerms() {
		result.Verdict, pending = s.Bench.Pair.Verdict(under), s.Bench.Pair.Pending()
	}
	if pending {
		return c.Dim.Render(string(under) + " …")
	}
	sign, style := VerdictLook(c.Theme, result.Verdict)
	return string(under) + " " + style.Render(sign)
}

// VerdictLook returns the sign and the colour of a verdict.
func VerdictLook(t *theme.Theme, verdict noninterference.Verdict) (sign string, style theme.Style) {
	switch verdict {
	case noninterference.Holds:
		return "✓", t.Good
	case noninterference.Fails:
		return "✗", t.Bad
	default:
		return "?", t.Unsure
	}
}

// Footnote returns so many lines for the notice, or for the fallback if there is none.
func (s *Shell) Footnote(c *Canvas, fallback string, style theme.Style, lines int) []string {
	text := fallback
	switch {
	case s.Notice.Bad:
		text, style = s.Notice.Text, c.Bad
	case s.Notice.Text != "":
		text, style = s.Notice.Text, c.Accent
	case s.Bench != nil && s.Bench.Broken != nil && s.Tab != ModelTab:
		text, style = "The saved file has a mistake, so this is still the last good model. Screen 4 shows it.", c.Bad
	}
	note := c.Paragraph(style, text, lines)
	return append(note, make([]string, max(0, lines-len(note)))...)
}
