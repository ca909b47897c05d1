package explore

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/board"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// An observableList is a cursor over what the observer can see next.
type observableList struct {
	ui.List
	of *workbench.Observable // nil while that is sought
}

// observing reports whether the lists are of observable actions. An experiment makes its own moves.
func (e *Screen) observing() bool { return e.Bench.Observing() && e.Script == nil }

func (e *Screen) observableList(at game.Side) *observableList {
	list := &e.observable[at]
	if now := e.Sides[at].Observable; list.of != now {
		list.of = now
		if list.Reset(0); now != nil {
			list.Reset(len(now.Actions))
		}
	}
	return list
}

// withObservableList puts the keys of the list of observable actions in place of those of the list of steps.
func (e *Screen) withObservableList(actions []ui.Action) []ui.Action {
	if !e.observing() {
		return actions
	}

	list := e.observableList(e.Focus)
	_, canTake := list.Chosen()
	ofTheSteps := slices.Concat([]ui.Action{{Key: keys.Enter}, {Key: keys.Filter}}, e.lists[e.Focus].Actions(""),
		ui.When(e.lists[e.Focus].Filtered(), ui.Action{Key: keys.Back}))
	actions = slices.DeleteFunc(actions, func(a ui.Action) bool {
		return slices.ContainsFunc(ofTheSteps, func(b ui.Action) bool { return keys.Same(a.Key, b.Key) })
	})
	return slices.Concat(ui.When(canTake, ui.On(keys.Enter, "take", e.takeObservable)),
		[]ui.Action{ui.On(keys.Observable, "all steps", e.Bench.ToggleObserving)}, actions,
		list.FilterActions(e.Shell, func(i int) string { return list.of.Actions[i].Label }), list.Actions("choose"))
}

// observablePreview returns the nearest way to the chosen action, unless it is too long to trace within a frame.
func (e *Screen) observablePreview(at game.Side) []semantics.Step {
	const longest = 100
	list := e.observableList(at)
	i, ok := list.Chosen()
	if !ok || e.Focus != at || list.of.Actions[i].Ends[0].Silent() > longest {
		return nil
	}
	path, _ := list.of.Path(list.of.Actions[i].Ends[0]) // taking it reports the error
	return path
}

// listObservable gives a pane the list of observable actions.
func (e *Screen) listObservable(t *theme.Theme, at game.Side, side *board.Side) {
	list := e.observableList(at)
	notes := func(width int) []ui.Row {
		var rows []ui.Row
		for _, line := range t.Wrap(e.observableNote(list.of), max(1, width-2)) {
			rows = append(rows, ui.Row{Text: "  " + t.Dim.Render(line)})
		}
		return rows
	}
	noteRows := 0
	if e.observableNote(list.of) != "" {
		noteRows = 2
	}
	open := func(height int) int { return max(min(1, height), height-noteRows) }

	side.Heading, side.Wants = "Seen next", list.Len()+noteRows
	side.Position = func(height int) string { return list.Position(open(height)) }
	side.List = func(width, height int) []ui.Row {
		label := func(i int) string { return t.Step(theme.ActionText(e.Sides[at].File(), list.of.Actions[i].Label, "")) }
		var labels []string
		for place, end := list.Window(open(height)); place < end; place++ {
			labels = append(labels, label(list.Item(place)))
		}

		columns := ui.NewTable(t, width, labels)
		rows := list.Rows(open(height), func(i int, chosen bool) string {
			return columns.Row(ui.Pointer(t, chosen && e.Focus == at), label(i), func(width int) string {
				return t.Dim.Render(t.Clip(describeEnds(list.of.Actions[i].Ends), width))
			})
		}, func() bool { return e.focus(at) }, e.takeObservable)
		if noteRows > 0 {
			rows = append(rows, notes(width)...)
		}
		return rows[:min(len(rows), max(0, height))]
	}
}

func (e *Screen) observableNote(o *workbench.Observable) string {
	switch {
	case o == nil:
		return "following the silent steps…"
	case o.Err != nil:
		return "perhaps more: " + e.Bench.Search.WhyStopped(o.Err)
	case len(o.Actions) == 0:
		return "nothing visible can ever follow"
	}
	return ""
}

func describeEnds(ends []workbench.ObservableEnd) string {
	if len(ends) > 1 {
		return describeWay(ends[0]) + ", to " + text.Plural(len(ends), "state")
	}
	return describeWay(ends[0])
}

func describeWay(end workbench.ObservableEnd) string {
	if end.Silent() == 0 {
		return "at once"
	}
	return "after " + strconv.Itoa(end.Silent()) + " τ"
}

// takeObservable takes the chosen action, and asks to which state if there are several.
func (e *Screen) takeObservable() {
	list, runs := e.observableList(e.Focus), e.Runs
	i, ok := list.Chosen()
	if !ok {
		return
	}
	o, action := list.of, list.of.Actions[i]
	if len(action.Ends) == 1 {
		runs.TakeObservable(o, action.Ends[0])
		return
	}

	const most = 1000 // each is printed
	title := "In which state should " + text.Printable(calculus.Spoken(action.Label)) + " end?"
	if len(action.Ends) > most {
		title += " These are the nearest " + strconv.Itoa(most) + " of " + strconv.Itoa(len(action.Ends)) + "."
	}
	ends := action.Ends[:min(len(action.Ends), most)]
	e.Await("Listing the states", func(context.Context) func() {
		names := describeStates(o, ends)
		return func() {
			const aboutWidth = 20
			choices := make([]ui.Choice, len(ends))
			for j, name := range names {
				choices[j] = ui.Choice{Name: e.Theme.Clip(name, e.Width-aboutWidth), About: describeWay(ends[j]), Do: func() {
					e.Overlay = nil
					runs.TakeObservable(o, ends[j])
				}}
			}
			e.Overlay = e.NewLongMenu(title, 0, choices...).WithWholeNames()
		}
	})
}

// describeStates tells each state by its components. The nearest has those in which the states differ, and each other
// has only those that are not as in the nearest.
func describeStates(o *workbench.Observable, ends []workbench.ObservableEnd) []string {
	const terms, wholeTerms = 12, 60
	first, differs := o.State(ends[0]).Components(), map[int]bool{}
	brief := func(c semantics.Component) string { return text.Printable(cmp.Or(c.Name, c.Process.Brief(terms))) }

	rows := make([]string, len(ends))
	for i, end := range slices.Backward(ends) {
		components := o.State(end).Components()
		var cells []string
		for j := 0; j < len(first) && len(first) > 1 && len(components) == len(first); j++ {
			if i == 0 && differs[j] || !components[j].Process.Same(first[j].Process) {
				differs[j], cells = true, append(cells, brief(components[j]))
			}
		}

		switch {
		case cells == nil:
			rows[i] = text.Printable(o.State(end).Unviewed().Brief(wholeTerms))
		case i == 0:
			rows[i] = strings.Join(cells, ", ")
		default:
			rows[i] = "as the first, but " + strings.Join(cells, "; ")
		}
	}
	return rows
}
