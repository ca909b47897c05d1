package explore

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/board"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// runView lights the chosen step on the focused side, unless an experiment makes the moves.
func (e *Screen) runView(at game.Side) board.RunView {
	s := e.Sides[at]
	runView := board.RunView{Start: s.Run.Start(), Run: s.Steps()}
	if i, ok := e.lists[at].Chosen(); ok && e.Focus == at && e.Script == nil {
		runView.Chosen = []semantics.Step{s.Step(i)}
	}
	if e.observing() {
		runView.Chosen = e.observablePreview(at)
	}
	return runView
}

// focus moves to a side, and reports whether it was there already.
func (e *Screen) focus(at game.Side) (had bool) {
	had = e.Focus == at
	e.Focus = at
	return had
}

func (e *Screen) side(t *theme.Theme, at game.Side) board.Side {
	s, runView := e.Sides[at], e.runView(at)
	reader := e.board.Read(runView.Start, runView.Run)
	side := board.Side{
		RunView: runView, Focused: e.Focus == at, Focus: func() { e.focus(at) }, Click: func(hit board.Hit) { e.click(at, hit) },
		GoBack:  func(steps int) { e.goBack(at, steps) },
		Heading: "Next", Wants: max(1, e.lists[at].Len()) + s.Next.BlockedLen(),
		Extra:    max(0, s.Next.BlockedLen()-1),
		Position: func(height int) string { return e.lists[at].Position(e.openRows(at, height)) },
		List:     func(width, height int) []ui.Row { return e.nextRows(t, at, reader, width, height) },
	}
	switch {
	case s.Err != nil:
		side.Wants = 4
	case reader.Process.IsCoin():
		side.Heading = "Next: a coin"
	case s.Next.Len() == 0:
		side.Heading = "Next: stopped"
	}
	if steps := len(runView.Run); steps > 0 {
		before := runView.Start
		if steps > 1 {
			before = runView.Run[steps-2].To
		}
		side.Footer = func(width int) ui.Row {
			target := t.Dim.Render(" → ") + e.board.Number(t, before)
			text := t.Clip(t.Bold.Render("Undo ")+ui.StepLabel(t, runView.Run[steps-1]), width-t.Width(target)) + target
			return ui.Row{Text: text, Click: func() {
				e.focus(at)
				if e.Script == nil {
					e.Undo()
				}
			}}
		}
	}
	if e.observing() {
		e.listObservable(t, at, &side)
	}
	return side
}

// click chooses the step that an edge or a state of the graph stands for. A second click takes it.
func (e *Screen) click(at game.Side, hit board.Hit) {
	had, s, list := e.focus(at), e.Sides[at], &e.lists[at]
	step := -1
	switch {
	case hit.Step == nil:
		step = e.stepTo(at, hit.State)
	case hit.State.Same(s.Run.Current()):
		step = s.Next.Index(*hit.Step)
	}
	chosen, ok := list.Chosen()
	number := strconv.Itoa(e.board.Atlas().Number(hit.State))
	switch {
	case step < 0 && hit.Step != nil:
		e.Say("That step leaves state " + number + ", and the token is not there.")
	case step < 0 || e.Script != nil:
		e.Say("State " + number + " is " + hit.State.Unviewed().Brief(e.Width))
	case had && ok && chosen == step:
		e.stepChosen()
	default:
		list.Choose(step)
	}
}

// goBack undoes a side's run down to so many steps, which can then be redone.
func (e *Screen) goBack(at game.Side, steps int) {
	e.focus(at)
	if e.Script != nil {
		e.Say("An experiment is being replayed. Press u for the move before, or esc to explore freely.")
	} else {
		e.UndoTo(steps)
	}
}

// stepTo returns a next step that leads to another state, the chosen one if it does, or -1.
func (e *Screen) stepTo(at game.Side, target semantics.Process) int {
	const drawn = 200 // no later step has an edge, unless it is chosen
	s := e.Sides[at]
	if target.Same(s.Run.Current()) {
		return -1
	}
	if i, ok := e.lists[at].Chosen(); ok && s.Step(i).To.Same(target) {
		return i
	}
	for i := range min(s.Next.Len(), drawn) {
		if s.Step(i).To.Same(target) {
			return i
		}
	}
	return -1
}

// openRows returns how many of a list's rows are for steps. One is kept to tell of blocked steps.
func (e *Screen) openRows(at game.Side, height int) int {
	return height - max(0, min(e.Sides[at].Next.BlockedLen(), 1, height-1))
}

func (e *Screen) nextRows(t *theme.Theme, at game.Side, reader *board.Reader, width, height int) []ui.Row {
	s, list := e.Sides[at], &e.lists[at]
	var rows []ui.Row
	if s.Err != nil {
		for _, line := range t.Wrap(text.Capital(workbench.OneLine(s.Err))+".", width) {
			rows = append(rows, ui.Row{Text: t.Bad.Render(line)})
		}
		return rows
	}
	open := e.openRows(at, height)
	first, end := list.Window(open)
	labels, digits := map[int]string{}, 0
	for place := first; place < end; place++ {
		i := list.Item(place)
		labels[i] = reader.Label(t, s.Step(i))
		digits = max(digits, t.Width(e.board.Number(t, s.Step(i).To)))
	}

	// To show who moves, a narrow list gives up the targets' numbers, and then the spaces in its labels.
	columns := ui.NewTable(t, width, slices.Collect(maps.Values(labels)))
	isCrowded := func(i int) bool {
		return reader.CrowdsOutMovers(t, s.Step(i), digits, width-t.Width(ui.Pointer(t, false))-columns.LabelWidth-2)
	}
	shown := slices.Collect(maps.Keys(labels))
	if slices.ContainsFunc(shown, isCrowded) {
		digits = 0
	}
	if slices.ContainsFunc(shown, isCrowded) {
		for i, label := range labels {
			labels[i] = strings.ReplaceAll(label, ", ", ",")
		}
		columns = ui.NewTable(t, width, slices.Collect(maps.Values(labels)))
	}

	rows = list.Rows(open, func(i int, chosen bool) string {
		step, margin := s.Step(i), ui.Pointer(t, chosen && e.Focus == at && e.Script == nil)
		return columns.Row(margin, labels[i], func(width int) string {
			lead := ""
			if step.Probability != nil {
				lead = ui.ProbabilityBar(t, step.Probability, max(2, width/8)) + " "
			}
			if s.Run.Tried(step) {
				lead += t.Dim.Render("↻ ")
			}
			return lead + reader.Target(t, step, digits, width-t.Width(lead))
		})
	}, func() bool { return e.focus(at) }, e.stepChosen)
	if s.Next.Len() == 0 {
		rows = append(rows, ui.Row{Text: t.Dim.Render("  nothing: " + reader.Standstill())})
	}
	return append(rows, blockedRows(t, s.Next, columns.LabelWidth, width, height-len(rows))...)
}

func blockedRows(t *theme.Theme, menu semantics.Menu, labelWidth, width, height int) []ui.Row {
	listed := min(menu.BlockedLen(), height)
	if listed < menu.BlockedLen() {
		listed-- // the last row counts the rest
	}
	for i := range listed {
		labelWidth = max(labelWidth, min(t.Width(calculus.Spoken(menu.Blocked(i).Label)), width/2))
	}
	var rows []ui.Row
	for i := range listed {
		step := menu.Blocked(i)
		label := t.Fit(t.High.Render(calculus.Spoken(step.Label)), labelWidth)
		lead := t.Dim.Render("⊘ ") + label + t.Dim.Render("  blocked")
		if len(step.To.Components()) == 1 {
			lead += t.Dim.Render(": " + step.To.Unviewed().Brief(width))
		}
		rows = append(rows, ui.Row{Text: lead})
	}
	if rest := menu.BlockedLen() - listed; rest > 0 && height > 0 {
		noun := "high step"
		if listed > 0 {
			noun = "more " + noun
		}
		rows = append(rows, ui.Row{Text: t.Dim.Render("⊘ " + text.Plural(rest, noun) + " blocked")})
	}
	return rows
}

// open shows the focused side's chart, state and chosen step, with nothing cut that a person could read.
func (e *Screen) open() {
	const terms = 20_000
	runView := e.runView(e.Focus)
	reader := e.board.Read(runView.Start, runView.Run)
	e.Page("The "+e.Focus.String()+" side in full", func(c *ui.Canvas) []string {
		state := func(heading string, p semantics.Process) []string {
			return append([]string{" " + heading + c.Dim.Render(": state ") + e.board.Number(c.Theme, p)},
				c.Paragraph(c.Plain, p.Brief(terms), terms)...)
		}
		lines := append(e.board.LargeChart(c, runView), state(c.Bold.Render("Now"), reader.Process)...)
		if components := reader.Components(); len(components) > 1 {
			rows := make([][2]string, len(components))
			for i, component := range components {
				rows[i] = [2]string{component.Name, component.Process.Brief(terms / len(components))}
			}
			lines = append(append(lines, "", " "+c.Bold.Render("Components")), c.Definitions(rows)...)
		}
		for _, step := range runView.Chosen {
			lines = append(append(lines, ""), state(c.Bold.Render("After ")+ui.StepLabel(c.Theme, step), step.To)...)
			if p := step.Probability; p != nil {
				lines = append(lines, c.Paragraph(c.Number, "with probability "+p.RatString(), terms)...)
			}
			lines = append(lines, "")
			for _, line := range reader.Preview(c.Theme, runView, c.Cols-2, terms) {
				lines = append(lines, " "+line)
			}
		}
		return lines
	})
}
