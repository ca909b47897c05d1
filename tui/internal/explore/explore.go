// Package explore is screen 1, on which the user steps and undoes two runs.
package explore

import (
	"slices"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tofro-dev/tofro/tui/internal/board"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/record"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// Screen shows the workbench's two runs, and a cursor over the next steps of each.
type Screen struct {
	*ui.Shell
	*workbench.Runs // the workbench's, as of the last sync

	board      *board.Board
	lists      [2]ui.List
	observable [2]observableList
	moves      [2]int // of each side, when its list was reset
}

// New returns the screen.
func New(shell *ui.Shell, b *board.Board) *Screen { return &Screen{Shell: shell, board: b} }

// sync resets the cursor of each side that has moved, or been replaced.
func (e *Screen) sync() {
	for at, side := range e.Bench.Runs.Sides {
		if e.Runs != e.Bench.Runs || e.moves[at] != side.Moves {
			e.lists[at].Reset(side.Next.Len())
			e.lists[at].Choose(side.Undone)
			e.moves[at] = side.Moves
		}
	}
	e.Runs = e.Bench.Runs
	e.Answered = e.board.Animate
}

// Actions lists the keys that work now.
func (e *Screen) Actions() []ui.Action {
	e.sync()
	if e.Script != nil {
		return e.scriptActions()
	}
	return e.withObservableList(e.steppingActions())
}

// steppingActions come in the order in which the last line has room for them: moving, going back, getting somewhere, and then the rest.
func (e *Screen) steppingActions() []ui.Action {
	s := e.Sides[e.Focus]
	_, canStep := e.lists[e.Focus].Chosen()
	_, canRedo := s.Run.Redoable()
	stepping, random, lockStep := "step", "", "lock-step"
	if canStep && s.Step(0).Probability != nil {
		stepping, random = "pick", "toss"
	}
	if e.LockStep {
		lockStep = "unlock"
	}
	return slices.Concat(
		ui.When(canStep, ui.On(keys.Enter, stepping, e.stepChosen)),
		ui.When(e.Bench.WatchPending(), ui.On(keys.Back, "", e.Bench.StopWatch)),
		ui.When(s.Next.Len() > 0, ui.On(keys.Random, random, e.StepAtRandom)),
		ui.When(s.Run.Len() > 0, ui.On(keys.Undo, "undo", e.Undo)),
		ui.When(canRedo, ui.On(keys.Redo, "redo", e.Redo)),
		ui.When(e.Bench.Alone(), ui.On(keys.Play, "", func() { e.Show(ui.GameTab) })),
		ui.When(workbench.IsPlainCCS(e.Bench.System()), ui.On(keys.View, "processes", e.chooseView)),
		ui.When(e.Bench.Worlds != nil, ui.On(keys.View, "worlds", e.chooseView)),
		ui.When(!e.alone(), ui.SideActions(&e.Focus)...),
		e.gotoActions(),
		ui.When(workbench.IsPlainCCS(e.Bench.System()) && e.CanReopen(), ui.On(keys.Secrets, "high actions", e.Router.ChooseHigh)),
		e.lists[e.Focus].FilterActions(e.Shell, func(i int) string { return ui.FilterText(s.Next.Step(i), s.Next.Len()) }),
		ui.When(!e.alone(), ui.On(keys.LockStep, lockStep, e.ToggleLockStep), ui.On(keys.Play, "play from here", e.play)),
		e.lists[e.Focus].Actions("choose"),
		e.board.ChartActions(e.Focus),
		ui.When(s.Run.Len() > 0 || s.Recalls(), ui.On(keys.Start, "start", e.Rewind)),
		ui.When(s.Run.Len() == 0 && e.Spec.Afresh != "", ui.On(keys.Start, "start over", e.StartOver)),
		ui.When(s.Run.HasBranches(), ui.On(keys.Branch, "branch", e.NextBranch)),
		[]ui.Action{ui.On(keys.View, "view", e.chooseView), ui.On(keys.Open, "open", e.open),
			e.board.Toggle(), ui.On(keys.Count, "", e.askForCount),
			ui.On(keys.Save, "save", func() { e.Save("runs", e.Record) })},
		ui.When(e.Bench.Broken == nil, ui.On(keys.Edit, "edit", e.editChosen)))
}

func (e *Screen) scriptActions() []ui.Action {
	s, leave := e.Script, func() { e.Script = nil }
	return slices.Concat(
		ui.When(s.Played < len(s.Moves), ui.On(keys.Enter, "next move", func() { e.PlayScript(s.Played + 1) })),
		ui.When(s.Played > 0, ui.On(keys.Undo, "move before", func() { e.PlayScript(s.Played - 1) })),
		[]ui.Action{ui.On(keys.Back, "explore freely", leave), ui.On(keys.Play, "play from here", e.play),
			ui.On(keys.Open, "", e.open), e.board.Toggle(),
			ui.On(keys.Save, "save", func() {
				e.Save("experiment", func() record.File { return record.File{Sides: e.Spec, Moves: s.Moves} })
			})},
		e.board.ChartActions(e.Focus), ui.SideActions(&e.Focus))
}

func (e *Screen) stepChosen() {
	if i, ok := e.lists[e.Focus].Chosen(); ok && e.Script == nil {
		e.Step(e.Focused().Step(i))
	}
}

// maxCount keeps a mistyped count from running for minutes.
const maxCount = 100_000

func (e *Screen) askForCount() {
	e.Ask(&ui.Prompt{Label: "A count, then a key (as in 5u):", Steal: func(msg tea.KeyMsg, typed string) bool {
		if name := msg.String(); name == "backspace" || len(name) == 1 && '0' <= name[0] && name[0] <= '9' {
			return false
		}
		count, err := strconv.Atoi(typed)
		switch {
		case err != nil || count < 1 || count > maxCount:
			e.Complain("A count is a number from 1 to " + strconv.Itoa(maxCount) + ", before the key.")
		case !slices.Contains([]string{"enter", " ", "u", "r", e.KeyName(keys.Branch), "j", "k", "up", "down"}, msg.String()):
			e.Complain("A count goes with enter, space, u, r, " + e.KeyName(keys.Branch) + " or an arrow.")
		default:
			e.Repeat(msg, count)
		}
		return true
	}}, "")
}

func (e *Screen) play() {
	e.Emit(workbench.PlayEvent)
	e.Bench.Match.Offer(e.Steps(), func() { e.Show(ui.GameTab) })
}

func (e *Screen) editChosen() {
	chosen, _ := e.lists[e.Focus].Chosen()
	e.Router.Edit(e.Focused().LineOf(chosen))
}
