package parts

import (
	"context"
	"errors"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/noninterference/internal/system"
	"github.com/tofro-dev/tofro/semantics"
)

// A slice is an observer who watches only the low actions of a few components.
// Hiding low actions keeps equivalent views equivalent, so what this observer
// tells apart differs; and the other components then shrink to nearly nothing.
// A slice that is secure proves nothing.
type slice struct {
	focus     []*part      // the watched leaves; nil if all are watched
	watches   []string     // their low actions
	unwatched calculus.Set // the other low actions of the whole

	// The observer of a narrow slice takes no part in some instances of the low actions, which are then blocked.
	avoids  []string
	avoided calculus.Set
}

// A slicer tries the slices of one system.
type slicer struct {
	*Components
	start      *partState
	candidates []*slice
	trials     map[system.Question]*sliceTrial
	leaked     *slice // last, for any question. It is the likeliest for the others
}

// A sliceTrial is how far one question has got.
type sliceTrial struct {
	hint   *slice // the slicer's leaked slice that this question has started from
	next   int    // the slices take turns, so that a hopeless one does not starve the rest
	secure map[*slice]bool
	leak   *Leak
}

// FindSliceLeak looks for a slice on which BSNNI, SBSNNI or SBNDC fails, within
// about so many states. It goes on from where an earlier call stopped, and returns nil if it finds none.
func (c *Components) FindSliceLeak(ctx context.Context, q system.Question, budget int) (*Leak, error) {
	if c.slicer == nil {
		s, err := newSlicer(c)
		if err == nil {
			err = s.listCandidates(ctx)
		}
		if err != nil {
			return nil, err
		}
		c.slicer = s
	}
	return c.slicer.try(ctx, q, budget)
}

// FindLeak is [Components.FindSliceLeak] for the observer who watches every low action.
func (c *Components) FindLeak(ctx context.Context, q system.Question, budget int) (*Leak, error) {
	s, err := newSlicer(c)
	if err != nil {
		return nil, err
	}
	leak, err := s.test(ctx, &reducer{Components: c, budget: budget}, &slice{}, q)
	if errors.Is(err, semantics.ErrTooManyStates) {
		return nil, nil
	}
	return leak, err
}

func newSlicer(c *Components) (*slicer, error) {
	start, err := newPartState(c.root, c.process)
	return &slicer{Components: c, start: start, trials: map[system.Question]*sliceTrial{}}, err
}

// try tests the candidates in turn, until one leaks, each has had a turn, or the budget is spent.
func (s *slicer) try(ctx context.Context, q system.Question, budget int) (*Leak, error) {
	trial := s.trials[q]
	if trial == nil {
		trial = &sliceTrial{secure: map[*slice]bool{}}
		s.trials[q] = trial
	}

	if trial.hint != s.leaked {
		trial.hint, trial.next = s.leaked, slices.Index(s.candidates, s.leaked)
	}

	// A slice gets a quarter of the budget, and enough besides to reduce each component a few times.
	overhead := 4 * s.Leaves * operatorCost
	share := budget/4 + overhead
	for turn := 0; turn < len(s.candidates) && trial.leak == nil && budget > 0; turn++ {
		candidate := s.candidates[trial.next]
		if !trial.secure[candidate] {
			b := &reducer{Components: s.Components, budget: share}
			leak, err := s.test(ctx, b, candidate, q)
			if err != nil && (ctx.Err() != nil || !errors.Is(err, calculus.ErrLimit)) {
				return nil, err
			}

			// A slice that met a limit is not known to be secure, and gets another turn with a larger budget.
			trial.leak, trial.secure[candidate] = leak, err == nil
			budget -= overhead + share - b.budget
			if leak != nil {
				s.leaked = candidate
			}
		}
		trial.next = (trial.next + 1) % len(s.candidates)
	}
	return trial.leak, nil
}

// fates blocks the avoided actions, hides the unwatched ones, keeps the watched ones, and leaves the high ones to high.
func (s *slicer) fates(observer *slice, high fates) fates {
	return func(action string) semantics.Fate {
		switch {
		case s.file.IsHigh(action):
			return high(action)
		case s.file.Covers(observer.unwatched, action):
			return semantics.Hidden
		case s.file.Covers(observer.avoided, action):
			return semantics.Blocked
		}
		return semantics.Kept
	}
}

// view reduces a state as an observer has it, with the given fates for the high actions.
func (s *slicer) view(ctx context.Context, b *reducer, observer *slice, from *partState, high fates) (r *reduction, err error) {
	outside := s.fates(observer, high)
	if b.dead = nil; observer.avoids != nil {
		if b.dead, err = s.findDeadActions(from, outside); err != nil {
			return nil, err
		}
	}
	return b.reduceAnyOrder(ctx, from, outside)
}

func blockAll(string) semantics.Fate { return semantics.Blocked }
func hideAll(string) semantics.Fate  { return semantics.Hidden }

// test looks for a failure on one slice. It returns nil if the slice shows none.
func (s *slicer) test(ctx context.Context, b *reducer, observer *slice, q system.Question) (*Leak, error) {
	// BSNNI is about the start alone, and for SBSNNI the start is the cheapest state to try.
	if q.Property != system.SBNDC {
		leak, err := s.compare(ctx, b, observer, q.Under, [2]*partState{s.start, s.start}, hideAll)
		if leak != nil || err != nil || q.Property == system.BSNNI {
			return leak, err
		}
	}

	run, states, err := s.findSuspectRun(ctx, b, observer, q)
	if run == nil {
		return nil, err
	}

	// Test the suspect. For SBSNNI compare its two views; for SBNDC, the prevented views before and after the high step.
	states = slices.Insert(states, 0, s.start)
	last := len(run)
	sides, right := [2]*partState{states[last], states[last]}, fates(hideAll)
	if q.Property == system.SBNDC {
		last--
		sides[game.Left], right = states[last], blockAll
	}
	leak, err := s.compare(ctx, b, observer, q.Under, sides, right)
	if leak != nil {
		leak.Approach, leak.HighStep = run[:last], run[last:]
	}
	return leak, err
}

// findSuspectRun returns a run of the model to a state that may be at fault, and for SBNDC on through its high step.
// It also returns the state after each step. To keep the search small, the high actions of unwatched components are blocked
// where no operator names them. So the state has yet to be tested with none blocked.
func (s *slicer) findSuspectRun(
	ctx context.Context, b *reducer, observer *slice, q system.Question,
) ([]semantics.Step, []*partState, error) {
	if slices.ContainsFunc(observer.focus, func(leaf *part) bool { return leaf.leaf.HasHighEdge() }) {
		b.blocksAtLeaf = func(leaf *part, action string) bool {
			return s.file.IsHigh(action) && !slices.Contains(observer.focus, leaf) &&
				!s.isNamed(s.root, action) && !s.isNamed(s.root, s.outerName(leaf, action))
		}
	}
	r, err := s.view(ctx, b, observer, s.start, keepAll)
	b.blocksAtLeaf = nil
	if err != nil {
		return nil, nil, err
	}

	// The reduced slice still has high actions, so it is checked like any small system.
	y := system.New(r.graph())
	p, err := y.Partition(ctx, q.Under)
	if err != nil {
		return nil, nil, err
	}
	path, found := y.Graph.Path(r.root(), nil, func(at state) bool { return y.Violates(p, q.Property, at) })
	if !found {
		return nil, nil, nil
	}
	if q.Property == system.SBNDC {
		culprit, _ := y.Noticeable(p, system.EndOf(r.root(), path))
		path = append(path, culprit)
	}
	return r.concreteRun(ctx, s.start, y.Graph, 0, path)
}

// isNamed reports whether the set of some operator has an action.
func (s *slicer) isNamed(at *part, action string) bool {
	return s.file.Covers(at.Set, action) || slices.ContainsFunc(at.parts, func(inner *part) bool { return s.isNamed(inner, action) })
}

// compare returns a leak if the prevented view of the left state differs from the view of the right one
// in which high actions have the fates right. Otherwise it returns nil.
func (s *slicer) compare(
	ctx context.Context, b *reducer, observer *slice, under equiv.Equivalence, states [2]*partState, right fates,
) (*Leak, error) {
	leak := &Leak{
		Watches: observer.watches, Unwatched: observer.unwatched, Avoids: observer.avoids, Avoided: observer.avoided,
		slice: observer, slicer: s, sides: states,
	}
	for side, high := range []fates{blockAll, right} {
		var err error
		if leak.views[side], err = s.view(ctx, b, observer, states[side], high); err != nil {
			return nil, err
		}
	}

	// Partition by branching first, as the explanation needs that partition whatever the equivalence.
	leak.offsets[game.Right] = state(leak.views[game.Left].graph().States())
	both := semantics.Union(leak.views[game.Left].graph(), leak.views[game.Right].graph())
	branching, err := equiv.Classes(ctx, both, equiv.Branching)
	if err != nil {
		return nil, err
	}
	leak.Branching = branching

	p, err := branching.Coarsen(ctx, under)
	if err != nil || p.Same(leak.Start(game.Left), leak.Start(game.Right)) {
		return nil, err
	}
	return leak, nil
}
