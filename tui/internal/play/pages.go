package play

import (
	"context"
	"fmt"
	"slices"

	"github.com/charmbracelet/x/ansi"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/reading"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// page shows text about the position, for as long as that is the position.
func (m *Screen) page(title string, layOut func(c *ui.Canvas) []string) {
	m.pause()
	view := m.Shown
	m.PageWhile(func() bool { return m.Bench != nil && m.Bench.Match.Shown == view }, title, layOut)
}

func (m *Screen) showProof() {
	view, engine := m.Outlook, m.Engine
	m.pause()
	m.Await("Listing the classes", func(context.Context) func() {
		if !view.Safe {
			blunder, thrown := view.Game.ThrownAway(engine, game.Defender)
			return func() {
				text := "There is no proof: from here the attacker can force a win."
				if thrown && m.Bench.Match.Shown == view {
					text += " " + m.thrownAway(blunder)
				}
				m.Say(text)
			}
		}
		classes := engine.Relation(view.Position())
		return func() {
			if m.Bench.Match.Shown == view {
				m.Emit(workbench.ProofEvent)
				m.page("Why the defender is safe", func(c *ui.Canvas) []string { return m.proofLines(c, classes) })
			}
		}
	})
}

func (m *Screen) proofLines(c *ui.Canvas, classes [][2][]semantics.State) []string {
	now := m.Shown.Position()
	rows := reading.ClassRows(now.Graph(), classes, func(side game.Side, s semantics.State) string {
		if s == now.Run(side).Current() {
			return fmt.Sprintf("●%d", m.number(s))
		}
		return fmt.Sprintf("(%d)", m.number(s))
	})
	text := reading.WhyClassesProve(m.Rules)
	if now.Expects() != "" {
		text += " The defender is safe only with such replies: another one, in this round too, can lose."
	} else {
		text += " So the defender can last for ever from here, with such replies."
	}
	return slices.Concat(c.Paragraph(c.Plain, text, 8), []string{""}, c.Definitions(rows))
}

// showInFull opens the chosen move and the two states, with nothing cut that can be read.
func (m *Screen) showInFull() {
	const terms, mostSteps = 2000, 100
	var sections []section
	state := func(title string, s reading.State) {
		part := section{title: title}
		for _, component := range s.Components() {
			part.rows = append(part.rows, [2]string{nameBeside(component), component.Term(terms)})
		}
		sections = append(sections, part)
	}
	if r, ok := m.chosen(); ok {
		steps, end := m.walk(m.Focus, r.Option)
		at := m.here(m.Focus)
		for _, step := range steps[:min(len(steps), mostSteps)] {
			part := section{title: fmt.Sprintf("%s → %d", ansi.Strip(ui.StepLabel(m.Theme, step)), m.board.Atlas().Number(step.To))}
			for _, change := range at.Move(step).Changes {
				text := change.Before.Term(terms) + "  →  " + change.Result(terms)
				if change.Place.Line > 0 {
					text += fmt.Sprintf("  (line %d)", change.Place.Line)
				}
				part.rows = append(part.rows, [2]string{nameBeside(change.Before), text})
			}
			sections, at = append(sections, part), at.After(step)
		}
		if len(steps) > mostSteps {
			sections = append(sections, section{title: "and " + text.Plural(len(steps)-mostSteps, "more step")})
		}
		state(fmt.Sprintf("After the chosen move, the %v is at %d%s", m.Focus, m.number(r.To), m.offersAt(r.To)), end)
	}
	for _, side := range []game.Side{m.Focus, m.Focus.Other()} {
		at := m.run(side).Current()
		state(fmt.Sprintf("The %v is at %d%s", side, m.number(at), m.offersAt(at)), m.here(side))
	}
	run := m.runView(m.Focus)
	m.page("In full", func(c *ui.Canvas) []string {
		var lines []string
		for _, part := range sections {
			lines = slices.Concat(lines, c.Paragraph(c.Bold, part.title, 20), c.Definitions(part.rows), []string{""})
		}
		return append(lines, m.board.LargeChart(c, run)...)
	})
}

// nameBeside returns the name to show beside a component's term, unless that is the name.
func nameBeside(c reading.Component) string {
	if c.AtName {
		return ""
	}
	return c.Name
}

// A section is a heading, and named texts under it.
type section struct {
	title string
	rows  [][2]string
}

func (m *Screen) offersAt(s semantics.State) string {
	const most = 50
	offers, known := reading.Offers(m.Shown.Position().Graph(), m.Rules, s)
	if !known {
		return ""
	}
	return ", and " + m.canDo(offers, most)
}
