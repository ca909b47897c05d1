package tui

import (
	"fmt"
	"slices"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/picture"
	"github.com/tofro-dev/tofro/tui/internal/theme"
)

// A drawing is the picture's rows, kept for as long as what they show stays the same.
type drawing struct {
	of   drawn
	rows []row
}

type drawn struct {
	explorer               *explorer
	classes                *equiv.Partition
	focus                  game.Side
	changes, width, height int
}

func (l *listing) pictureActions() []action {
	e := l.explorer
	s := e.sides[e.focus]
	_, canRedo := s.run.Redoable()
	other := "weak classes"
	if l.weakClasses {
		other = "branching classes"
	}
	return slices.Concat(
		[]action{{keys.Left, "left", func() { e.focus = game.Left }}, {keys.Right, "right", func() { e.focus = game.Right }}},
		when(len(s.steps) > 0 && e.script == nil, action{keys.Random, "step", e.stepAtRandom}),
		when(s.run.Len() > 0 && e.script == nil, action{keys.Undo, "undo", e.undo}),
		when(canRedo && e.script == nil, action{keys.Redo, "", e.redo}),
		when(l.classes() != nil, action{keys.Classes, other, func() { l.weakClasses = !l.weakClasses }}))
}

// classes returns nil until the two sides have been compared.
func (l *listing) classes() *equiv.Partition {
	if l.weakClasses {
		return l.pair.classes(equiv.Weak)
	}
	return l.pair.classes(equiv.Branching)
}

func (l *listing) classesTitle() string {
	if p := l.classes(); p != nil {
		return "letters are classes under " + string(p.Under())
	}
	return ""
}

func (l *listing) pictureRows(t *theme.Theme, width, height int) []row {
	e := l.explorer
	if now := (drawn{e, l.classes(), e.focus, e.changes, width, height}); l.drawing.of != now {
		l.drawing = drawing{now, now.draw(t)}
	}
	return l.drawing.rows
}

// draw shows both sides if they fit whole, and else the focused one.
func (d drawn) draw(t *theme.Theme) []row {
	letters := map[semantics.State]int{}
	options := picture.Options{Theme: t, Width: d.width - 2, Height: d.height - 1, Class: func(p semantics.Process) (int, bool) {
		if d.classes == nil {
			return 0, false
		}
		state, ok := d.classes.Graph().Find(p)
		if _, seen := letters[d.classes.Class(state)]; !seen {
			letters[d.classes.Class(state)] = len(letters)
		}
		return letters[d.classes.Class(state)], ok
	}}
	var pictures [2]picture.Picture
	for at, s := range d.explorer.sides {
		pictures[at] = picture.Draw(s.run, options)
	}
	sides, used := []game.Side{game.Left, game.Right}, 2+len(pictures[0].Lines)+len(pictures[1].Lines)
	if used > d.height {
		sides, used = []game.Side{d.focus}, 1+len(pictures[d.focus].Lines)
	}
	var rows []row
	spare := (d.height - used) / len(sides)
	for _, at := range sides {
		s := d.explorer.sides[at]
		title, subtitle := paneTitle(s.run.Start())
		if !pictures[at].Whole {
			subtitle += " (around the current state)"
		}
		rows = append(rows, row{pointer(t, at == d.focus) + t.Bold.Render(title) + "  " + t.Dim.Render(subtitle), func() { d.explorer.focus = at }})
		for _, line := range slices.Concat(pictures[at].Lines, stateKey(t, pictures[at].States, s, d.width-2, spare)) {
			rows = append(rows, row{text: "  " + line})
		}
	}
	return rows
}

// stateKey says which term each number is, as far as there is room, the current state first.
func stateKey(t *theme.Theme, states []semantics.Process, s *side, width, height int) []string {
	entry := func(i int) string {
		return t.Bold.Render(fmt.Sprint(i+1)) + " " + t.Dim.Render(term(t, states[i], states[i], s.isView, width-4))
	}
	var lines []string
	for i := range states {
		if last, text := len(lines)-1, entry(i); last >= 0 && t.Width(lines[last]+text)+3 <= width {
			lines[last] += "   " + text
		} else {
			lines = append(lines, text)
		}
	}
	if now := slices.IndexFunc(states, s.run.Current().Same); len(lines) > height {
		lines = []string{entry(max(now, 0))}[:min(1, max(0, height))]
	}
	if len(lines) < height {
		lines = append(lines, "")
	}
	return lines
}
