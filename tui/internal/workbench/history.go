package workbench

import (
	"slices"

	"github.com/tofro-dev/tofro/semantics"
)

// A history lists a run, and the steps that were undone last. Listing a long run for each key would be slow.
// Its lists only ever grow in place, so what it has handed out stays as it was.
type history struct {
	steps []semantics.Step
	seen  []string // the visible actions of the steps
	count []int    // of those, after each step
}

// follow makes the run a start of the history.
func (h *history) follow(run *semantics.Run) {
	length := run.Len()
	if length == 0 || length <= len(h.steps) && h.steps[length-1].To == run.Current() { // a target knows the way to it
		return
	}

	// A key takes one step, so the run before it is mostly known.
	last, _ := run.Undo()
	known := length == 1 || length-1 <= len(h.steps) && h.steps[length-2].To == run.Current()
	run.Redo()
	if !known {
		*h = history{}
		h.add(run.Steps()...)
		return
	}
	if length <= len(h.steps) {
		h.steps, h.seen, h.count = h.stepsUpTo(length-1), h.seenUpTo(length-1), h.count[:length-1]
	}
	h.add(last)
}

func (h *history) add(steps ...semantics.Step) {
	h.steps = append(h.steps, steps...)
	for _, step := range steps {
		if !step.IsSilent() {
			h.seen = append(h.seen, step.Label)
		}
		h.count = append(h.count, len(h.seen))
	}
}

func (h *history) stepsUpTo(length int) []semantics.Step { return slices.Clip(h.steps[:length]) }

func (h *history) seenUpTo(length int) []string {
	if length == 0 {
		return nil
	}
	return slices.Clip(h.seen[:h.count[length-1]])
}

// Steps returns the steps of the run. The list is shared, and must not be changed.
func (s *Side) Steps() []semantics.Step {
	s.history.follow(s.Run)
	return s.history.stepsUpTo(s.Run.Len())
}

// Seen returns the visible actions of the run, which must not be changed either.
func (s *Side) Seen() []string {
	s.history.follow(s.Run)
	return s.history.seenUpTo(s.Run.Len())
}
