package ui

import (
	"slices"

	"github.com/tofro-dev/tofro/tui/internal/keys"
)

var glossary = [][2]string{
	{`P \ high`, "P with its high (secret) actions prevented. They are listed as ⊘ blocked."},
	{"P / high", "P with its high actions hidden: τ (h) is a silent step that was h."},
	{"τ", "A silent step. The low observer does not see it."},
	{"▲h", "A high action, where it is neither prevented nor hidden."},
	{"◆d", "A downgrade. Taking it starts both low views afresh from where it leads."},
	{"[1/2]", "A toss: one outcome of a coin, with its probability. It is silent too."},
	{"(3) ●3", "State 3 of a graph, and the same with the token on it. Heavy lines are the run so far."},
	{"↑0 →5 ↺", "An edge back to state 0, on to state 5, or to the state that it leaves."},
	{"● ├─a─┤", "In a chart: a step that low sees, and one that components take together. A dashed row previews the chosen step."},
	{"+1 Also", "A chart has no room for one more component of this step. Also lists those without a column."},
	{"↳ ↻", "What the chosen step changes, and a step that you have tried before."},
	{"weak", "Alike for an observer who can only run a system forwards."},
	{"branching", "Alike for an observer who can also undo, along the run's own history."},
	{"✓ ✗ ?", "Holds, fails, unknown. The header says whether the two sides are alike."},
}

// ShowHelp lists the keys that work now, and what the signs mean.
func (s *Shell) ShowHelp() {
	var listed []string
	groups := make([][]helpRow, len(keys.Groups))
	for _, offered := range s.Router.Actions() {
		name, text := offered.Key.Help().Key, offered.Key.Help().Desc
		if (keys.Same(offered.Key, keys.Enter) || keys.Same(offered.Key, keys.Other)) && offered.Label != "" {
			text = offered.Label
		}
		inQuiz := s.Bench != nil && s.Bench.Quiz // it has just two screens
		switch name {
		case "1":
			if !inQuiz {
				name, text = "1-4", "the screens: Explore, Game, Verdicts, Model"
			}
		case "2":
			if !inQuiz {
				continue
			}
		case keys.Down.Help().Key:
			name, text = "↑↓ j k", "choose; pgup, pgdn, home and end go further, and the mouse works too"
		case "3", "4", keys.Up.Help().Key, keys.PageUp.Help().Key, keys.PageDn.Help().Key,
			keys.Top.Help().Key, keys.Bottom.Help().Key:
			continue
		}
		if !slices.Contains(listed, name) {
			group, place := keys.PlaceOf(offered.Key)
			listed, groups[group] = append(listed, name), append(groups[group], helpRow{place, name, text})
		}
	}

	s.Overlay = &pager{title: "Help: the keys that work here, then the signs", under: s.Overlay,
		isHelp: true, layOut: func(c *Canvas) []string { return layOutHelp(c, groups) }}
}

// A helpRow is a key with its place in its group.
type helpRow struct {
	place      int
	name, text string
}

// layOutHelp puts each group under its name, and the signs last. A wide screen has the signs beside the keys.
func layOutHelp(c *Canvas, groups [][]helpRow) []string {
	const twoColumns = 150
	column := &Canvas{Theme: c.Theme, Cols: c.Cols}
	if c.Cols >= twoColumns {
		column.Cols = c.Cols / 2
	}

	var lines []string
	for i, group := range groups {
		slices.SortStableFunc(group, func(a, b helpRow) int { return a.place - b.place })
		rows := make([][2]string, len(group))
		for j, row := range group {
			rows[j] = [2]string{" " + row.name, row.text}
		}
		if len(rows) > 0 {
			lines = append(append(lines, " "+c.Bold.Render(keys.Groups[i].Name)), column.Definitions(rows)...)
		}
	}

	signs := append([]string{" " + c.Bold.Render("Signs")}, column.Definitions(glossary)...)
	if column.Cols == c.Cols {
		return slices.Concat(lines, []string{""}, signs)
	}
	lines = append(lines, make([]string, max(0, len(signs)-len(lines)))...)
	for i, sign := range signs {
		lines[i] = c.Fit(lines[i], column.Cols) + sign
	}
	return lines
}
