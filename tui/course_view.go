package tui

import (
	"fmt"
)

func (c *course) draw(on *canvas) {
	if c == nil {
		return
	}
	step, title := c.step(), c.lesson.Title
	if c.lesson.Number > 0 {
		title = fmt.Sprintf("Lesson %d: %s", c.lesson.Number, title)
	}
	offer := func(key, label string) string { return on.Accent.Render(key) + " " + on.Dim.Render(label) + " " }
	var offers string
	switch {
	case len(step.Goals) == 0:
		offers = on.Selected.Render("press n to go on ")
	case c.canShowHow():
		offers = offer("n", "show me")
	default:
		offers = offer("n", "skip")
	}
	if step.Hint != "" {
		offers = offer("H", "hint ") + offers
	}
	progress := on.Dim.Render(fmt.Sprintf("  %d/%d", c.at+1, len(c.lesson.Steps)))
	if c.earned {
		progress += on.Good.Render("  ✓ done")
	}
	bar := " " + on.Accent.Render("┃")
	on.line(on.Spread(bar+" "+on.Bold.Render(title)+progress, offers, on.width))
	on.width -= 2
	lines := on.wrapped(on.Plain, step.Say, on.room()/2)
	if c.hinted {
		lines = append(lines, on.wrapped(on.Unsure, "Hint: "+step.Hint, 3)...)
	}
	on.width += 2
	const steady = 3 // lines, so that the screen below does not jump from step to step
	for _, line := range append(lines, make([]string, max(0, steady-len(lines)))...) {
		on.line(bar + line)
	}
}
