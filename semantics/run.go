package semantics

import (
	"math/big"
	"slices"
)

// A Run is a start state and the steps taken from it. Undo removes the last
// step, and never follows any other edge back. Undone steps are kept, so the
// run is a path through a tree of everything that was tried.
type Run struct {
	start, now *moment
	branched   bool
}

type moment struct {
	step     Step // that led here; at the start, only its target
	length   int
	before   *moment
	branches []*moment
	redo     *moment // the branch that was left last
}

// NewRun returns the empty run from p.
func NewRun(p Process) *Run {
	start := &moment{step: Step{To: p}}
	return &Run{start: start, now: start}
}

// Start returns the state that the run began in.
func (r *Run) Start() Process { return r.start.step.To }

// Current returns the state that the run has reached.
func (r *Run) Current() Process { return r.now.step.To }

// Len returns the number of steps taken and not undone.
func (r *Run) Len() int { return r.now.length }

// Steps returns the run's steps, first to last.
func (r *Run) Steps() []Step {
	steps := make([]Step, r.Len())
	for m := r.now; m.before != nil; m = m.before {
		steps[m.length-1] = m.step
	}
	return steps
}

// Probability returns the product of the run's tosses.
func (r *Run) Probability() *big.Rat {
	numerator, denominator := big.NewInt(1), big.NewInt(1)
	for m := r.now; m.before != nil; m = m.before {
		if p := m.step.Probability; p != nil {
			numerator.Mul(numerator, p.Num())
			denominator.Mul(denominator, p.Denom())
		}
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}

// Take extends the run by one of the steps of [Run.Current]. Taking a step
// again brings back the branch that followed it, for [Run.Redo].
func (r *Run) Take(step Step) {
	next := r.branch(step)
	if next == nil {
		next = &moment{step: step, length: r.now.length + 1, before: r.now}
		r.now.branches = append(r.now.branches, next)
		r.branched = r.branched || len(r.now.branches) > 1
	}
	r.now.redo, r.now = next, next
}

func (r *Run) branch(step Step) *moment {
	if i := slices.IndexFunc(r.now.branches, func(m *moment) bool { return m.step.Same(step) }); i >= 0 {
		return r.now.branches[i]
	}
	return nil
}

// Tried reports whether a step of the current state was taken here and undone.
func (r *Run) Tried(step Step) bool { return r.branch(step) != nil }

// Undo removes the last step and returns it, unless the run is empty.
func (r *Run) Undo() (Step, bool) {
	if r.now.before == nil {
		return Step{}, false
	}
	undone := r.now.step
	r.now = r.now.before
	return undone, true
}

// Redoable returns the step that was undone last here, if there is one.
func (r *Run) Redoable() (Step, bool) {
	if r.now.redo == nil {
		return Step{}, false
	}
	return r.now.redo.step, true
}

// Redo takes the step that [Run.Redoable] returns.
func (r *Run) Redo() (Step, bool) {
	step, ok := r.Redoable()
	if ok {
		r.Take(step)
	}
	return step, ok
}

// HasBranches reports whether a different step was ever taken after an undo.
func (r *Run) HasBranches() bool { return r.branched }

// NextBranch moves to the end of the next branch that was tried, round and
// round, and returns its number from 1 and the number of branches.
func (r *Run) NextBranch() (branch, branches int) {
	var ends []*moment
	for pending := []*moment{r.start}; len(pending) > 0; {
		m := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if len(m.branches) == 0 {
			ends = append(ends, m)
		}
		for _, next := range slices.Backward(m.branches) {
			pending = append(pending, next)
		}
	}
	end := r.now
	for end.redo != nil {
		end = end.redo
	}
	branch = (slices.Index(ends, end) + 1) % len(ends)
	r.now = ends[branch]
	for m := r.now; m.before != nil; m = m.before {
		m.before.redo = m
	}
	return branch + 1, len(ends)
}
