package tui

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/record"
)

// An explorer is screen 1: two runs, and the next steps of each.
type explorer struct {
	*session
	spec     record.Sides
	sides    [2]*side
	focus    game.Side
	lockStep bool
	script   *script // the experiment being replayed
	changes  int     // counts the moves, so that what is derived from the runs can be kept
	// wanted are the runs before a reload cut them short. A save that is caught
	// half written must not cost them.
	wanted *record.File
	status status
}

// A side is a run, with what can happen next.
type side struct {
	run    *semantics.Run
	isView bool // so its states are shown without the view's operator
	ahead
	list list
	// widest is the look ahead with the most steps so far, kept for when an undo returns there.
	widest ahead
}

type ahead struct {
	of             semantics.Process
	steps, blocked []semantics.Step
	err            error
}

func newExplorer(s *session, spec record.Sides, runs [2]*semantics.Run) *explorer {
	e := &explorer{session: s, spec: spec}
	for i, run := range runs {
		e.sides[i] = &side{run: run, isView: !run.Start().Same(run.Start().Unviewed())}
		e.moved(game.Side(i))
	}
	return e
}

func (e *explorer) starts() [2]semantics.Process {
	return [2]semantics.Process{e.sides[0].run.Start(), e.sides[1].run.Start()}
}

func (e *explorer) runs() [2][]semantics.Step {
	return [2][]semantics.Step{e.sides[0].run.Steps(), e.sides[1].run.Steps()}
}

func (e *explorer) record() record.File {
	if e.wanted != nil {
		return *e.wanted
	}
	return e.recordRuns(e.runs())
}

func (e *explorer) recordRuns(runs [2][]semantics.Step) record.File {
	f, starts := record.Shown(e.spec), e.starts()
	f.Left, f.Right = record.Steps(starts[game.Left], runs[game.Left]), record.Steps(starts[game.Right], runs[game.Right])
	return f
}

// moved looks one step ahead of a side's new state.
func (e *explorer) moved(at game.Side) {
	s := e.sides[at]
	if s.ahead = s.widest; s.of != s.run.Current() { // not Same: steps know the way that they were reached
		s.of = s.run.Current()
		s.steps, s.blocked, s.err = s.of.Next()
	}
	if len(s.steps)+len(s.blocked) > len(s.widest.steps)+len(s.widest.blocked) {
		s.widest = s.ahead
	}
	s.list.reset(len(s.steps))
	e.changes, e.wanted = e.changes+1, nil
}

func (e *explorer) actions() []action {
	if e.script != nil {
		return e.scriptActions()
	}
	s := e.sides[e.focus]
	_, canStep := s.list.chosen()
	_, canRedo := s.run.Redoable()
	stepping, random, lockStep := "step", "", "lock-step"
	if canStep && s.steps[0].Probability != nil {
		stepping, random = "pick", "toss"
	}
	if e.lockStep {
		lockStep = "unlock"
	}
	return slices.Concat(
		when(canStep, action{keys.Enter, stepping, e.stepChosen}),
		when(len(s.steps) > 0, action{keys.Random, random, e.stepAtRandom}),
		when(s.run.Len() > 0, action{keys.Undo, "undo", e.undo}),
		when(canRedo, action{keys.Redo, "redo", e.redo}),
		sideActions(&e.focus),
		s.list.filtering(e.app, func(i int) string { return searchText(s.steps[i], len(s.steps)) }),
		[]action{{keys.LockStep, lockStep, e.toggleLockStep}, {keys.Play, "play from here", e.play}},
		s.list.actions("choose"),
		when(s.run.Len() > 0, action{keys.Start, "start", e.rewind}),
		when(s.run.HasBranches(), action{keys.Branch, "branch", e.nextBranch}),
		[]action{{keys.View, "view", e.chooseView}, {keys.Open, "open", e.open}, {keys.Count, "", e.askForCount},
			{keys.Save, "save", func() { e.save("runs", e.record) }}})
}

func sideActions(focus *game.Side) []action {
	return []action{{keys.Other, "other side", func() { *focus = focus.Other() }},
		{keys.Left, "", func() { *focus = game.Left }}, {keys.Right, "", func() { *focus = game.Right }}}
}

func (e *explorer) stepChosen() {
	if i, ok := e.sides[e.focus].list.chosen(); ok && e.script == nil {
		e.step(e.sides[e.focus].steps[i])
	}
}

func (e *explorer) step(step semantics.Step) {
	e.app.course.note("step")
	e.answered(&step, func(run *semantics.Run) { run.Take(step) })
}

func (e *explorer) redo() {
	step, _ := e.sides[e.focus].run.Redoable()
	e.app.course.note("redo")
	e.step(step)
}

func (e *explorer) undo() {
	s := e.sides[e.focus]
	var undone semantics.Step
	e.app.course.note("undo")
	e.answered(nil, func(run *semantics.Run) { undone, _ = run.Undo() })
	s.list.choose(slices.IndexFunc(s.steps, undone.Same))
}

func (e *explorer) rewind() {
	for at, s := range e.sides {
		if game.Side(at) == e.focus || e.lockStep {
			undoAll(s.run)
			e.moved(game.Side(at))
		}
	}
}

func undoAll(run *semantics.Run) {
	for run.Len() > 0 {
		run.Undo()
	}
}

func (e *explorer) nextBranch() {
	branch, branches := e.sides[e.focus].run.NextBranch()
	e.moved(e.focus)
	e.app.say("Branch " + strconv.Itoa(branch) + " of " + strconv.Itoa(branches) + ".")
}

func (e *explorer) stepAtRandom() {
	steps := e.sides[e.focus].steps
	e.app.course.note("random")
	if steps[0].Probability == nil {
		e.step(steps[e.app.dice.IntN(len(steps))])
	} else {
		e.step(toss(e.app.dice, steps))
	}
}

// toss draws exactly: it narrows a random point of [0, 1) until one outcome holds all of what is left.
func toss(dice *rand.Rand, outcomes []semantics.Step) semantics.Step {
	low, width := new(big.Rat), big.NewRat(1, 1)
	narrow := func() {
		width.Mul(width, big.NewRat(1, 1<<32))
		low.Add(low, new(big.Rat).Mul(width, big.NewRat(int64(dice.Uint32()), 1)))
	}
	end := new(big.Rat)
	for _, outcome := range outcomes[:len(outcomes)-1] {
		end.Add(end, outcome.Probability)
		for low.Cmp(end) < 0 {
			if new(big.Rat).Add(low, width).Cmp(end) <= 0 {
				return outcome
			}
			narrow()
		}
	}
	return outcomes[len(outcomes)-1]
}

// maxCount keeps a mistyped count from running for minutes.
const maxCount = 100_000

func (e *explorer) askForCount() {
	a := e.app
	a.ask(&prompt{label: "A count, then a key (as in 5u):", steal: func(msg tea.KeyMsg, typed string) bool {
		if name := msg.String(); name == "backspace" || len(name) == 1 && '0' <= name[0] && name[0] <= '9' {
			return false
		}
		count, err := strconv.Atoi(typed)
		switch {
		case err != nil || count < 1 || count > maxCount:
			a.complain("A count is a number from 1 to " + strconv.Itoa(maxCount) + ", before the key.")
		case !slices.Contains([]string{"enter", " ", "u", "r", "b", "j", "k", "up", "down"}, msg.String()):
			a.complain("A count goes with enter, space, u, r, b or an arrow.")
		default:
			a.queued = slices.Concat(slices.Repeat([]tea.KeyMsg{msg}, count), []tea.KeyMsg{endOfCount}, a.queued)
		}
		return true
	}}, "")
}

// endOfCount follows the keys that a count has queued.
var endOfCount = tea.KeyMsg{Type: tea.KeyNull}

func (e *explorer) play() {
	e.app.course.note("play")
	e.match.offer(e.runs())
}

func (e *explorer) open() {
	const terms = 20_000
	s := e.sides[e.focus]
	e.app.page("The "+e.focus.String()+" side in full", func(c *canvas) []string {
		lines := append([]string{" " + c.Dim.Render("Now")}, c.wrapped(c.Plain, s.run.Current().Brief(terms), terms)...)
		if i, ok := s.list.chosen(); ok {
			lines = append(lines, "", " "+c.Dim.Render("After ")+label(c.Theme, s.steps[i]))
			if p := s.steps[i].Probability; p != nil {
				lines = append(lines, c.wrapped(c.Number, p.RatString(), terms)...)
			}
			lines = append(lines, c.wrapped(c.Plain, s.steps[i].To.Brief(terms), terms)...)
		}
		return lines
	})
}
