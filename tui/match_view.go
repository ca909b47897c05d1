package tui

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/theme"
)

func (m *match) draw(c *canvas) {
	if m.game == nil {
		m.drawSetup(c)
		return
	}
	now := m.game.Position()
	part := map[game.Role]string{game.Attacker: "you attack", game.Defender: "you defend"}[m.role]
	if m.watching {
		part = "the engine plays itself"
	}
	c.line(c.Spread(" "+c.Bold.Render(fmt.Sprintf("Round %d", now.Round()))+" · "+part+" · "+string(m.rules)+" rules", m.turnBadge(c)+" ", c.width))
	if m.inexact {
		c.all(c.wrapped(c.Unsure, "With coins these rules decide weak-path. It holds here, but weak does not.", 2))
	}
	advice, style := m.advice(c)
	notes, logged := 2, max(1, min(8, (c.room()-12)/2))
	if m.outlook != nil && (m.outlook.winner != "" || m.outlook.repeats) && logged > 1 {
		notes, logged = 3, logged-1
	}
	c.panes([2]pane{m.pane(c.Theme, game.Left), m.pane(c.Theme, game.Right)}, c.room()-logged-notes)
	log := m.logLines(c, max(0, m.game.Len()-2*logged)&^1)
	c.all(log[max(0, len(log)-logged):])
	c.skipTo(notes)
	c.all(m.app.footnote(c, advice, style, notes))
}

func (m *match) turnBadge(c *canvas) string {
	switch {
	case m.outlook != nil && m.outlook.winner == m.role:
		return c.Good.Bold(true).Render("you win")
	case m.outlook != nil && m.outlook.winner != "":
		return c.Bad.Bold(true).Render("the engine wins")
	case m.myTurn():
		return c.Accent.Render("your move")
	}
	return c.Dim.Render("the " + string(m.game.Position().Turn()) + " moves")
}

// logLines words the moves from one on: a move and its reply share a line if they fit.
func (m *match) logLines(c *canvas, from int) []string {
	sentence := func(i int) string {
		before := m.game.Before(i)
		you, it, rest := before.Phrase(m.game.Move(i))
		switch {
		case m.watching:
			return "The " + string(before.Turn()) + " " + it + " " + rest + "."
		case before.Turn() == m.role:
			return "You " + you + " " + rest + "."
		}
		return "The engine " + it + " " + rest + "."
	}
	var lines []string
	for i := from; i < m.game.Len(); i += 2 {
		number := "    "
		if before := m.game.Before(i); before.Expects() == "" {
			number = c.Dim.Render(fmt.Sprintf("%2d  ", before.Round()))
		}
		line := number + sentence(i)
		if i+1 < m.game.Len() {
			reply, column := sentence(i+1), max(c.Width(line)+2, min(c.width/2+1, 50))
			if column = max(c.Width(line)+2, min(column, c.width-c.Width(reply)-1)); column+c.Width(reply) < c.width {
				line = c.Fit(line, column) + reply
			} else {
				lines, line = append(lines, line), "    "+reply
			}
		}
		lines = append(lines, line)
	}
	return lines
}

func (m *match) pane(t *theme.Theme, at game.Side) pane {
	title, subtitle := paneTitle(m.explorer.sides[at].run.Start())
	focus := func() bool {
		had := m.focus == at
		if m.game.Position().Expects() == "" {
			m.turnTo(at)
		}
		return had
	}
	return pane{title, subtitle, m.focus == at, func() { focus() }, func(width, height int) []row {
		g, run := m.game.Position().Graph(), m.game.Position().Run(at)
		if m.building != nil && at == m.focus {
			run.Path = slices.Concat(run.Path, m.building.path)
		}
		past := max(1, (height-2)*2/5)
		rows := append([]row{{text: t.Bold.Render("Run")}}, padded(runRows(t, len(run.Path), width, past,
			func(i int) string { return edgeLabel(t, g, run.At(i), run.Path[i]) },
			func(n, width int) string { return m.term(t, at, run.At(n), run.At(max(0, n-1)), width) }), past)...)
		if m.outlook == nil {
			return rows
		}
		return append(rows, m.optionRows(t, at, run, width, height-len(rows)-1, focus)...)
	}}
}

func (m *match) term(t *theme.Theme, at game.Side, s, before semantics.State, width int) string {
	g := m.game.Position().Graph()
	return term(t, g.Process(s), g.Process(before), m.explorer.sides[at].isView, width)
}

func (m *match) optionRows(t *theme.Theme, at game.Side, run game.Run, width, height int, focus func() bool) []row {
	list, options, do := &m.lists[at], m.outlook.options[at], m.playChosen
	if m.building != nil && at == m.focus {
		list, options, do = &m.building.list, m.building.options, m.buildOn
	}
	rows := []row{{text: t.Spread(t.Bold.Render(m.heading(at)), t.Dim.Render(list.position(height)), width)}}
	labels := map[int]string{}
	var all []string
	for place, end := list.window(height); place < end; place++ {
		all = append(all, m.optionLabel(t, at, run, options[list.item(place)]))
		labels[list.item(place)] = all[len(all)-1]
	}
	columns, barWidth := newTable(t, width, all), max(3, width/8)
	rows = append(rows, list.rows(height, func(i int, chosen bool) string {
		return columns.row(pointer(t, chosen && at == m.focus && m.myTurn()), labels[i], func(width int) string {
			lead := ""
			if options[i].isOutcome() && m.game.Position().Expects() != "" {
				lead = bar(t, m.game.Position().Graph().Probability(options[i].toss.Label), barWidth) + " "
			}
			return lead + m.term(t, at, options[i].to, run.Current(), width-t.Width(lead))
		})
	}, focus, do)...)
	if len(options) == 0 && m.heading(at) != "" {
		rows = append(rows, row{text: t.Dim.Render("  none")})
	}
	return rows
}

// set returns the outcomes that are named or marked on a side.
func (m *match) set(at game.Side) []semantics.State {
	now := m.game.Position()
	weighed, covered, _ := now.Weighing()
	switch {
	case weighed != nil && at == now.Attacked():
		return weighed
	case covered != nil:
		return covered
	case at == m.focus:
		return m.markedSet()
	}
	return nil
}

func (m *match) heading(at game.Side) string {
	now := m.game.Position()
	mass := func(side game.Side) string { return now.Mass(side, m.set(side)).RatString() }
	switch expects, attacked := now.Expects(), at == now.Attacked(); {
	case expects == "" && len(m.set(at)) > 0:
		return "Attacks · marked " + mass(at)
	case expects == "":
		return "Attacks"
	case expects == game.Cover && !attacked:
		return "Cover: mass " + mass(at) + ", needs " + mass(at.Other())
	case (expects == game.Cover || expects == game.Pick) && attacked:
		return "Weighed, with mass " + mass(at)
	case expects == game.Pick:
		return "Covered, with mass " + mass(at)
	case attacked:
		return ""
	case m.building != nil:
		return "The answer's next step"
	case expects == game.Back:
		return "Ways back"
	}
	return "Answers, by where they end"
}

func (m *match) optionLabel(t *theme.Theme, at game.Side, run game.Run, o option) string {
	g := m.game.Position().Graph()
	spell := func(from semantics.State, path []semantics.Edge) string {
		const most = 4
		var labels []string
		for _, e := range path[:min(len(path), most)] {
			labels, from = append(labels, edgeLabel(t, g, from, e)), e.To
		}
		if len(path) > most {
			labels = append(labels, t.Dim.Render(fmt.Sprintf("+%d", len(path)-most)))
		}
		return strings.Join(labels, " ")
	}
	undone := len(run.Path) - o.move.Steps
	switch kind := o.move.Kind; {
	case o.isOutcome():
		sign := "○ "
		if _, _, picked := m.game.Position().Weighing(); kind == game.Cover && has(picked, o.to) {
			sign = t.Accent.Render("» ")
		} else if has(m.set(at), o.to) {
			sign = t.Accent.Render("● ")
		}
		if m.game.Position().Expects() == "" {
			sign = t.Dim.Render("weigh ") + sign
		}
		return sign + label(t, semantics.Step{Probability: g.Probability(o.toss.Label)})
	case kind == game.Step && m.building == nil && g.IsCoin(run.Current()):
		return t.Dim.Render("toss ") + spell(run.Current(), o.move.Path)
	case kind == game.Step && m.building == nil:
		return t.Dim.Render("step ") + spell(run.Current(), o.move.Path)
	case kind == game.Undo:
		return t.Dim.Render("undo ") + spell(o.to, run.Path[len(run.Path)-1:])
	case kind == game.Answer && m.building != nil:
		return "stop here"
	case o.vague:
		return t.Dim.Render("further on")
	case len(o.move.Path) == 0 && o.move.Steps == 0:
		return "stay put"
	case kind == game.Back:
		return t.Dim.Render("undo ") + spell(run.At(undone), run.Path[undone:])
	}
	return spell(run.Current(), o.move.Path)
}
