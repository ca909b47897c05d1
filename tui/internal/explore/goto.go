package explore

import (
	"errors"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// gotoActions are the keys for getting somewhere. They would answer a quiz, and the first release had none of them.
func (e *Screen) gotoActions() []ui.Action {
	return ui.When(!e.Bench.Classic && !e.Bench.Quiz, slices.Concat(
		[]ui.Action{ui.On(keys.Find, "find", e.askForTarget), ui.On(keys.WhyNot, "why not", e.askWhyNot)}, e.undoJumpAction(),
		[]ui.Action{ui.On(keys.Observable, "seen next", e.Bench.ToggleObserving), ui.On(keys.Monitor, "watch", e.askForWatch)})...)
}

// undoJumpAction is offered where it does more than one undo.
func (e *Screen) undoJumpAction() []ui.Action {
	steps, label := e.Focused().JumpLen(), ""
	if steps > 1 {
		label = "undo " + text.Plural(steps, "step")
	}
	return ui.When(steps > 0, ui.On(keys.UndoJump, label, e.UndoJump))
}

// askUntilRead asks again, with the text kept, while that has a mistake. Tab completes the actions, and some more words.
func (e *Screen) askUntilRead(label, typed string, more []string, take func(written string) error) {
	e.AskWithWords(&ui.Prompt{Label: label, Accept: func(written string) {
		if e.Bench == nil {
			return
		}
		e.sync() // a reload may have come in between
		err := take(written)
		if err == nil {
			return
		}

		e.askUntilRead(label, written, more, take)
		message := workbench.OneLine(err)
		if mistake := new(calculus.Mistake); errors.As(err, &mistake) {
			message = text.Printable(mistake.Message)
		}
		e.Complain(text.Capital(strings.TrimSuffix(message, ".")) + ".")
	}}, typed, append(e.Focused().File().ActionNames(), more...))
}

func (e *Screen) askForTarget() {
	e.askUntilRead("Find an action or a formula:", "", []string{"deadlock"}, func(written string) error {
		if strings.TrimSpace(written) == "" {
			return nil
		}
		return e.Find(written)
	})
}

func (e *Screen) askWhyNot() {
	e.askUntilRead("Why not which action?", "", nil, func(written string) error {
		if written = strings.TrimSpace(written); written == "" {
			return nil
		}
		return e.WhyNot(written, func(answer *noninterference.Availability) { e.showAvailability(text.Printable(written), answer) })
	})
}

func (e *Screen) showAvailability(asked string, answer *noninterference.Availability) {
	runs, title := e.Runs, "Why not "+asked+"?"
	if !e.alone() {
		title = "Why not " + asked + ", on the " + e.Focus.String() + "?"
	}
	e.PageWhile(func() bool { return e.Bench != nil && e.Bench.Runs == runs }, title, func(c *ui.Canvas) []string {
		const widest = 110
		var lines []string
		for _, row := range answer.Page(asked, noninterference.Layout{Width: min(c.Cols-2, widest), Full: true, Respell: c.Spell}) {
			style := c.Plain
			switch {
			case answer.Possible():
				style = c.Good
			case lines == nil:
				style = c.Unsure
			}
			lines = append(lines, style.Render(strings.TrimPrefix(row.Text, " ")))
		}
		return lines
	})
}
