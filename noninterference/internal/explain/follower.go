package explain

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
)

// followerBudget is the steps that one search of a follower may look at, and mostInstead those that it adds after the trace.
const (
	followerBudget = 20_000
	mostInstead    = 12
)

// A follower takes one side along a trace. It goes by the step function, as the graph of a slice has no components.
type follower struct {
	*comparison
	side  game.Side
	start semantics.Process
	trace []string
	spent int // of the budget, by the search under way
}

// steps returns the steps that the side allows in p. There are none past the budget, or if they are too many to list.
func (f *follower) steps(p semantics.Process) []semantics.Step {
	if f.spent > followerBudget {
		return nil
	}
	steps, err := p.Steps()
	if f.spent += len(steps); err != nil {
		f.spent += followerBudget
		return nil
	}
	return slices.DeleteFunc(steps, func(step semantics.Step) bool {
		file := p.Model().File()
		return f.sides[f.side].high == semantics.Blocked && file.IsHigh(step.Label) || file.Covers(f.avoided, step.Label)
	})
}

func (f *follower) isSeen(step semantics.Step) bool {
	v, file := f.sides[f.side], f.start.Model().File()
	hidden := v.high == semantics.Hidden && file.IsHigh(step.Label) || file.Covers(f.unwatched, step.Label)
	return v.countsTau || !step.IsSilent() && !hidden
}

// advance returns how much of the trace has been seen after a step, or false if the step leaves the trace.
func (f *follower) advance(seen int, step semantics.Step) (int, bool) {
	if !f.isSeen(step) {
		return seen, true
	}
	return seen + 1, seen < len(f.trace) && step.Label == f.trace[seen]
}

// imitate takes, for each step of another run, one of the same prefixes that keeps to the trace, where there is one.
func (f *follower) imitate(own []semantics.Step) (run []semantics.Step) {
	f.spent = 0
	seen := 0
	for _, mine := range own {
		steps := slices.DeleteFunc(f.steps(endOfRun(f.start, run)), func(step semantics.Step) bool {
			_, keeps := f.advance(seen, step)
			return !keeps || !counterparts(mine, step)
		})
		if len(steps) > 0 {
			step := steps[max(0, slices.IndexFunc(steps, func(step semantics.Step) bool { return sameOutcome(mine, step) }))]
			seen, _ = f.advance(seen, step)
			run = append(run, step)
		}
	}
	return run
}

// alongTrace returns a run that shows the trace, and starts as guided does if that is found within the budget.
func (f *follower) alongTrace(ctx context.Context, guided []semantics.Step) (run []semantics.Step, found bool, err error) {
	if run, found = f.search(guided, nil); found {
		return run, true, nil
	}
	v := f.sides[f.side]
	path, found := v.shortestRun(runQuery{trace: f.trace, countsTau: v.countsTau})
	if found {
		run, err = f.follow(ctx, f.side, path)
	}
	return run, found, err
}

// complete returns a run that shows the trace and then one of some actions.
func (f *follower) complete(guided []semantics.Step, closing []string) ([]semantics.Step, bool) {
	if len(closing) == 0 {
		return nil, false
	}
	return f.search(guided, closing)
}

// search keeps as much of guided as it can, and goes on by a shortest way through the trace, and one of closing if there are any.
func (f *follower) search(guided []semantics.Step, closing []string) ([]semantics.Step, bool) {
	type point struct {
		state semantics.Process
		seen  int
	}
	type arrival struct {
		step semantics.Step
		seen int
		from *arrival // nil at the start
	}
	runTo := func(last *arrival) (run []semantics.Step) {
		for ; last.from != nil; last = last.from {
			run = append(run, last.step)
		}
		slices.Reverse(run)
		return run
	}

	starts := []*arrival{{step: semantics.Step{To: f.start}}}
	for i, step := range guided {
		seen, _ := f.advance(starts[i].seen, step)
		starts = append(starts, &arrival{step, seen, starts[i]})
	}

	// What a later start has tried in vain, an earlier one need not try again.
	f.spent = 0
	tried := map[point]bool{}
	for _, start := range slices.Backward(starts) {
		for queue := []*arrival{start}; len(queue) > 0; queue = queue[1:] {
			at := queue[0]
			ended := at.seen == len(f.trace)
			if ended && closing == nil {
				return runTo(at), true
			}

			for _, step := range f.steps(at.step.To) {
				seen, keeps := f.advance(at.seen, step)
				if ended && !keeps && slices.Contains(closing, step.Label) {
					return append(runTo(at), step), true
				}
				if next := (point{step.To.Bare(), seen}); keeps && !tried[next] {
					tried[next], queue = true, append(queue, &arrival{step, seen, at})
				}
			}
		}
	}
	return nil, false
}

// goOn adds steps of some components and of those that they meet, which join them, up to one that is seen. It stops
// short of that where a guard has closed a branch of theirs, as that says more than whatever else they can do.
func (f *follower) goOn(run []semantics.Step, actors componentSet) (_ []semantics.Step, shown bool) {
	f.spent = 0
	var passed []semantics.Process
	for range mostInstead {
		p := endOfRun(f.start, run)
		passed = append(passed, p)
		steps := slices.DeleteFunc(f.steps(p), func(step semantics.Step) bool {
			return step.Probability == nil && !actors.takesPartIn(step) || !f.isSeen(step) && slices.ContainsFunc(passed, step.To.Same)
		})
		lacksBranch := func(c semantics.Component) bool { return actors.has(c.Path) && len(c.Closed()) > 0 }
		if len(steps) == 0 || !p.IsCoin() && slices.ContainsFunc(p.Components(), lacksBranch) {
			break
		}

		if at := slices.IndexFunc(steps, f.isSeen); at >= 0 {
			return append(run, steps[at]), true
		}
		actors.add(steps[0])
		run = append(run, steps[0])
	}
	return run, false
}

// goOnToNamesake lets all the components of another run go on, if that shows an action with other arguments. A component
// that waits for a partner is not stuck if the partner need only take a silent step first.
func (f *follower) goOnToNamesake(run, own []semantics.Step, action string) (_ []semantics.Step, shown bool) {
	members := componentSet{}
	for _, step := range own {
		members.add(step)
	}
	longer, shown := f.goOn(slices.Clip(run), members)
	if !shown || len(withSameName([]string{longer[len(longer)-1].Label}, action)) == 0 {
		return run, false
	}
	return longer, true
}
