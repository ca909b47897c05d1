package workbench

import (
	"fmt"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
)

// A jump is several steps that one key took, and that one key can undo.
type jump struct {
	from      int // the length of the run before it
	steps     []semantics.Step
	answered  bool // in lock-step
	otherFrom int  // the length of the other run before it
}

// Jump takes a path from the focused side's state, and then says the notice. In lock-step the engine answers each step.
func (r *Runs) Jump(path []semantics.Step, notice string, event Event) {
	w := r.bench
	w.host.Emit(StepEvent)

	// A downgrade starts both sides afresh, so nothing before the last one needs an answer, or can be undone.
	for endsAtDowngrades(w.System(), r.Spec) {
		at := slices.IndexFunc(path, func(step semantics.Step) bool { return w.System().Model().File().IsDowngrade(step.Label) })
		if at < 0 {
			break
		}
		for _, step := range path[:at] {
			r.Focused().Run.Take(step)
		}
		r.lookAhead(r.Focus)
		if r.startAfresh(path[at]); w.Runs == r {
			return // it has complained
		}

		var err error
		downgrade := path[at].Label
		r = w.Runs
		if path, err = retrace(r.Focused().Run.Current(), path[at+1:]); err != nil {
			w.host.Complain("The run stops at the downgrade: " + OneLine(err) + ".")
			return
		}
		notice += " Both sides started afresh at the downgrade " + calculus.Spoken(downgrade) + ", and undo stops there."
	}

	s := r.Focused()
	s.jumps = append(slices.DeleteFunc(s.jumps, func(j jump) bool { return j.from >= s.Run.Len() }),
		jump{s.Run.Len(), path, r.LockStep, r.Sides[r.Focus.Other()].Run.Len()})
	r.takeAll(path, 0, "", func(trouble string) {
		if trouble == "" {
			w.host.Say(notice)
		} else {
			w.host.Complain(trouble + " " + notice)
		}
		w.host.Emit(event)
	})
}

// retrace takes a path again from an equal state, so that its steps know their origins there.
func retrace(p semantics.Process, path []semantics.Step) ([]semantics.Step, error) {
	path = slices.Clone(path)
	for i, step := range path {
		next, err := p.Steps()
		if err != nil {
			return nil, err
		}
		at := slices.IndexFunc(next, func(other semantics.Step) bool { return other.Label == step.Label && other.To.Same(step.To) })
		if same := slices.IndexFunc(next, step.Same); same >= 0 {
			at = same
		} else if at < 0 {
			return nil, fmt.Errorf("%s cannot be taken from the fresh start", calculus.Spoken(step.Label))
		}
		path[i], p = next[at], next[at].To
	}
	return path, nil
}

// takeAll takes the steps of a path after the first so many. It ends with the first trouble that the engine had in answering.
func (r *Runs) takeAll(path []semantics.Step, taken int, trouble string, done func(trouble string)) {
	if !r.LockStep || taken == len(path) {
		r.takeAlone(path[taken:])
		done(trouble)
		return
	}

	step := path[taken]
	r.moveAndThen(&step, func(run *semantics.Run) { run.Take(step) }, func(a answer) {
		if trouble == "" && !a.alike {
			trouble = fmt.Sprintf("At step %d of %d: %s", taken+1, len(path), a.notice)
		}
		if a.given {
			r.takeAll(path, taken+1, trouble, done)
			return
		}
		r.takeAlone(path[taken+1:])
		done(trouble)
	})
}

func (r *Runs) takeAlone(path []semantics.Step) {
	for _, step := range path {
		r.Focused().Run.Take(step)
	}
	if len(path) > 0 {
		r.lookAhead(r.Focus)
	}
}

// lastJump returns the jump that the run ends within or with, if any.
func (s *Side) lastJump() (jump, bool) {
	for _, j := range slices.Backward(s.jumps) {
		if taken := s.Run.Len() - j.from; taken > 0 {
			return j, taken <= len(j.steps) && slices.EqualFunc(s.Steps()[j.from:], j.steps[:taken], semantics.Step.Same)
		}
	}
	return jump{}, false
}

// JumpLen returns how many steps [Runs.UndoJump] would undo.
func (s *Side) JumpLen() int {
	if s.jumpLenAt != s.Moves { // every frame asks, and a jump may be long
		s.jumpLen, s.jumpLenAt = 0, s.Moves
		if j, ok := s.lastJump(); ok {
			s.jumpLen = s.Run.Len() - j.from
		}
	}
	return s.jumpLen
}

// UndoJump undoes what is left of the focused side's last jump. In lock-step the answers to it go too.
func (r *Runs) UndoJump() {
	j, ok := r.Focused().lastJump()
	if !ok {
		return
	}

	r.bench.host.Emit(UndoEvent)
	if r.LockStep && !j.answered {
		r.undoAnswered(j.from)
		return
	}
	lengths := [2]int{r.Sides[0].Run.Len(), r.Sides[1].Run.Len()}
	if lengths[r.Focus] = j.from; r.LockStep {
		lengths[r.Focus.Other()] = j.otherFrom
	}
	for _, at := range bothSides {
		r.shorten(at, lengths[at])
	}
}

// UndoTo undoes the focused run to a length. In lock-step the engine answers each undo.
func (r *Runs) UndoTo(length int) {
	if r.Focused().Run.Len() <= length {
		return
	}
	r.bench.host.Emit(UndoEvent)
	if r.LockStep {
		r.undoAnswered(length)
	} else {
		r.shorten(r.Focus, length)
	}
}

func (r *Runs) shorten(at game.Side, length int) {
	if s := r.Sides[at]; s.Run.Len() > length {
		s.recall()
		for s.Run.Len() > length {
			s.Run.Undo()
		}
		r.lookAhead(at)
	}
}

// undoAnswered undoes the focused run to a length, and has the engine answer each undo.
func (r *Runs) undoAnswered(length int) {
	r.Focused().recall()
	r.moveAndThen(nil, func(run *semantics.Run) { run.Undo() }, func(a answer) {
		if r.tell(a); a.alike && r.Focused().Run.Len() > length {
			r.undoAnswered(length)
		}
	})
}
