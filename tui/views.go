package tui

import (
	"github.com/tofro-dev/tofro/tui/internal/record"
)

func (e *explorer) chooseView() {
	view := func(name, about string, v record.View) choice {
		return choice{name, about, func() { e.changeSides(record.Sides{View: v}) }}
	}
	choices := []choice{
		view("the two low views", `P \ high and P / high`, record.LowViews),
		view("the process itself", "P with its high actions, on both sides", record.Itself),
		view("the process without odds", "P and nd(P), whose tosses are silent steps", record.BesideND),
		view("the low views without odds", `nd(P) \ high and nd(P) / high`, record.NDViews),
		{"any two terms", "typed in the model's language", func() { e.askForTerms(e.spec) }},
	}
	if len(e.systems) > 1 {
		choices = append(choices, view("the two models", "side by side", record.Models))
	}
	e.app.overlay = newMenu("What should the two sides show?", choices...)
}

func (e *explorer) askForTerms(spec record.Sides) {
	a := e.app
	a.overlay = nil
	a.ask(&prompt{label: "Left term:", accept: func(left string) {
		a.ask(&prompt{label: "Right term:", accept: func(right string) {
			spec = record.Sides{View: record.Terms, Left: left, Right: right, Definitions: spec.Definitions}
			if !e.changeSides(spec) {
				e.askForTerms(spec)
			}
		}}, spec.Right)
	}}, spec.Left)
}

func (s *session) changeSides(spec record.Sides) bool {
	s.app.overlay = nil
	processes, err := sidesOf(s.systems, spec)
	if err != nil {
		s.app.complain(oneLine(err))
		return false
	}
	s.showSides(spec, processes)
	s.app.course.note("view")
	return true
}
