package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/tui/internal/keys"
)

// drawKeys shows the keys that work now in the groups of the help, or else the progress of the work that they wait for.
func (s *Shell) drawKeys(c *Canvas) {
	if s.busy.isSlow() {
		s.drawProgress(c)
		return
	}

	shown := keysThatFit(c, s.Router.Actions())
	slices.SortStableFunc(shown, func(a, b Action) int { return cmp.Compare(groupOf(a), groupOf(b)) })
	line := ""
	for i, offered := range shown {
		if i > 0 && groupOf(offered) != groupOf(shown[i-1]) {
			line += c.Dim.Render("│")
		}
		entry := keyEntry(c, offered)
		c.Clickable(c.Width(line), c.Width(entry), offered.Run)
		line += entry
	}
	c.Line(strings.TrimRight(line, " "))
}

func (s *Shell) drawProgress(c *Canvas) {
	progress := fmt.Sprintf("… %.0f s", time.Since(s.busy.start).Seconds())
	if s.Bench != nil && s.Bench.Explored() > 0 {
		progress += ", " + text.Plural(s.Bench.Explored(), "state")
	}
	progress += fmt.Sprintf("   %s cancel  %s quit", c.Accent.Render("esc"), c.Accent.Render("q"))
	c.Line(" " + c.Clip(s.busy.task, max(1, c.Cols-c.Width(progress)-1)) + progress)
}

// keysThatFit keeps the first of the labelled keys, and always the last two: help and quit, or back and quit.
func keysThatFit(c *Canvas, actions []Action) []Action {
	var seen []string
	actions = slices.DeleteFunc(actions, func(offered Action) bool {
		shadowed := slices.Contains(seen, offered.Key.Help().Key)
		seen = append(seen, offered.Key.Help().Key)
		return shadowed || offered.Label == ""
	})

	last := len(actions) - 2
	room, groups := c.Cols+1, map[int]bool{} // each group has a bar before it, but for the first
	take := func(offered Action) bool {
		if room -= c.Width(keyEntry(c, offered)); !groups[groupOf(offered)] {
			room, groups[groupOf(offered)] = room-1, true
		}
		return room >= 0
	}
	take(actions[last])
	take(actions[last+1])

	fitting := 0
	for fitting < last && take(actions[fitting]) {
		fitting++
	}
	return slices.Delete(actions, fitting, last)
}

func groupOf(offered Action) int {
	group, _ := keys.PlaceOf(offered.Key)
	return group
}

func keyEntry(c *Canvas, offered Action) string {
	name := offered.Key.Help().Key
	if name == keys.Down.Help().Key {
		name = "↑↓"
	}
	return " " + c.Accent.Render(name) + " " + c.Dim.Render(offered.Label) + " "
}
