package workbench

import (
	"math/big"
	"math/rand/v2"
	"strconv"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/record"
)

// Runs are the two runs that the user explores.
type Runs struct {
	Spec     record.Sides
	Sides    [2]*Side
	Focus    game.Side // the side that steps and undoes
	LockStep bool
	Script   *Script // the experiment being replayed, or nil
	Changes  int     // counts the moves, so that what is derived from the runs can be kept

	// Answered, if not nil, is told how the engine's answer in lock-step has changed a run.
	Answered func(at game.Side, before, after []semantics.Step)

	bench *Workbench
	// viewed is the state whose low views the sides are, if they end at downgrades.
	viewed semantics.Process
	// wanted are the runs before a reload cut them short. A save that is caught
	// half written must not cost them.
	wanted *record.File
	asked  question // the last, if any
	status Status
	traced [2]tracedRun // as of the status
	// knowledge is nil until it has been asked for.
	knowledge *Knowledge
}

var bothSides = [2]game.Side{game.Left, game.Right}

// A Side is a run, with what can happen next.
type Side struct {
	Run    *semantics.Run
	IsView bool // so its states are shown without the view's operator
	Ahead
	// Moves counts the times that Ahead was renewed. A cursor into Next is good while it stays the same.
	Moves int
	// Undone is the index in Next of the step that was just undone, and else 0.
	Undone int

	history history

	jumps              []jump // by the lengths that they start from
	jumpLen, jumpLenAt int    // what JumpLen gave, and what Moves was then

	isWorld  bool       // the run starts from the system's low view in some world
	recalled [][]string // the traces that low saw before steps were undone; none is the start of another
	undoneAt int        // what Moves was after the last undo, which showed nothing new
}

// Ahead is what a state can do.
type Ahead struct {
	Next semantics.Menu
	Err  error // the state is past a limit
	// Observable is nil until [Workbench.SeekObservable] has found it.
	Observable *Observable

	watchValue *WatchValue            // nil until it is sought
	steps      map[int]semantics.Step // those made so far, which remember what they fired
}

// Step returns one of the next steps, the same each time.
func (a Ahead) Step(i int) semantics.Step {
	step, ok := a.steps[i]
	if !ok {
		step = a.Next.Step(i)
		a.steps[i] = step
	}
	return step
}

// LineOf returns the source line of one of the next steps, or failing that 1.
func (s *Side) LineOf(step int) int {
	if step < s.Next.Len() {
		for _, origin := range s.Step(step).Origins() {
			return origin.Place().Line
		}
	}
	return 1
}

func newRuns(s *Workbench, spec record.Sides, runs [2]*semantics.Run) *Runs {
	e := &Runs{bench: s, Spec: spec}
	if endsAtDowngrades(s.System(), spec) {
		e.viewed, _ = viewedState(s.System(), spec) // the sides were read from it
		if s.Worlds != nil {
			e.viewed, _ = e.viewed.In(runs[game.Left].Start().Model())
		}
	}
	for i, run := range runs {
		e.Sides[i] = &Side{Run: run, IsView: !run.Start().Same(run.Start().Unviewed())}
		e.Sides[i].isWorld = spec.Afresh == "" && s.isWorld(run.Start())
		e.lookAhead(game.Side(i))
	}
	return e
}

// Focused returns the side that steps and undoes.
func (r *Runs) Focused() *Side { return r.Sides[r.Focus] }

// Starts returns the two processes.
func (r *Runs) Starts() [2]semantics.Process {
	return [2]semantics.Process{r.Sides[0].Run.Start(), r.Sides[1].Run.Start()}
}

// Steps returns the steps of both runs.
func (r *Runs) Steps() [2][]semantics.Step {
	return [2][]semantics.Step{r.Sides[0].Steps(), r.Sides[1].Steps()}
}

// Record returns the runs as they are saved.
func (r *Runs) Record() record.File {
	if r.wanted != nil {
		return *r.wanted
	}
	return r.recordRuns(r.Steps())
}

func (r *Runs) recordRuns(runs [2][]semantics.Step) record.File {
	f, starts := record.Shown(r.Spec), r.Starts()
	f.Left, f.Right = record.Steps(starts[game.Left], runs[game.Left]), record.Steps(starts[game.Right], runs[game.Right])
	return f
}

// lookAhead looks one step ahead of a side's new state.
func (r *Runs) lookAhead(at game.Side) {
	s := r.Sides[at]
	s.Next, s.Err = s.Run.Current().Menu()
	s.steps = map[int]semantics.Step{}
	s.Observable = nil
	s.dropWatchValue()
	s.Moves++
	s.Undone = 0
	r.Changes++
	r.wanted = nil
}

// Step takes one of the focused side's next steps.
func (r *Runs) Step(step semantics.Step) {
	r.bench.host.Emit(StepEvent)
	if system := r.bench.System(); endsAtDowngrades(system, r.Spec) && system.Model().File().IsDowngrade(step.Label) {
		r.startAfresh(step)
		return
	}
	r.moveAndAnswer(&step, func(run *semantics.Run) { run.Take(step) })
}

// Redo needs a step that can be redone.
func (r *Runs) Redo() {
	step, _ := r.Sides[r.Focus].Run.Redoable()
	r.bench.host.Emit(RedoEvent)
	r.Step(step)
}

// Undo needs a step to undo on the focused side.
func (r *Runs) Undo() {
	s := r.Sides[r.Focus]
	var undone semantics.Step
	r.bench.host.Emit(UndoEvent)
	s.recall()
	r.moveAndAnswer(nil, func(run *semantics.Run) { undone, _ = run.Undo() })
	s.undoneAt = s.Moves
	s.Undone = max(0, s.Next.Index(undone))
}

// Rewind undoes all of the focused run, or in lock-step of both.
func (r *Runs) Rewind() {
	for at, s := range r.Sides {
		if game.Side(at) == r.Focus || r.LockStep {
			s.startOver()
			r.lookAhead(game.Side(at))
		}
	}
}

// startOver undoes all of the run, for an observer who has seen nothing.
func (s *Side) startOver() {
	for s.Run.Len() > 0 {
		s.Run.Undo()
	}
	s.recalled = nil
}

// NextBranch goes to the end of the next branch that was tried and left.
func (r *Runs) NextBranch() {
	r.Focused().recall()
	branch, branches := r.Sides[r.Focus].Run.NextBranch()
	r.lookAhead(r.Focus)
	r.bench.host.Say("Branch " + strconv.Itoa(branch) + " of " + strconv.Itoa(branches) + ".")
}

// StepAtRandom needs a next step. It tosses a coin by its odds.
func (r *Runs) StepAtRandom() {
	steps := r.Sides[r.Focus].Next
	r.bench.host.Emit(RandomEvent)
	if steps.Step(0).Probability == nil {
		r.Step(steps.Step(r.bench.settings.Dice.IntN(steps.Len())))
	} else {
		r.Step(toss(r.bench.settings.Dice, steps))
	}
}

// toss draws exactly: it narrows a random point of [0, 1) until one outcome holds all of what is left.
func toss(dice *rand.Rand, outcomes semantics.Menu) semantics.Step {
	low, width := new(big.Rat), big.NewRat(1, 1)
	narrow := func() {
		width.Mul(width, big.NewRat(1, 1<<32))
		low.Add(low, new(big.Rat).Mul(width, big.NewRat(int64(dice.Uint32()), 1)))
	}
	end := new(big.Rat)
	for i := range outcomes.Len() - 1 {
		outcome := outcomes.Step(i)
		end.Add(end, outcome.Probability)
		for low.Cmp(end) < 0 {
			if new(big.Rat).Add(low, width).Cmp(end) <= 0 {
				return outcome
			}
			narrow()
		}
	}
	return outcomes.Step(outcomes.Len() - 1)
}
