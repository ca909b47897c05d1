package noninterference

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference/internal/parts"
	"github.com/tofro-dev/tofro/semantics"
)

// Budgets count states, and never time, so that a model always gets the same reasons.
const (
	smallSystem  = 200_000
	tinySystem   = 1000
	budgetGrowth = 8
	firstBudget  = smallSystem / budgetGrowth
	// refutationDivisor is how much less a way gets that can only prove a failure, as it is in vain on every secure model.
	refutationDivisor = 8
)

// refutationBudget returns what such a way gets of a round's budget.
func (o Options) refutationBudget(round int) int { return min(round/refutationDivisor, o.MaxStates) }

// prepare takes the process apart, builds the whole system if that is small, and lists the ways that apply.
func (a *Analysis) prepare(ctx context.Context) (err error) {
	if a.ways != nil {
		return nil
	}
	var found *parts.Components
	if a.options.Method != Whole {
		a.options.trying("exploring the components")
		if found, err = a.takeApart(ctx, a.process); err != nil {
			return err
		}
	}
	if found == nil || a.options.Method != Parts {
		if err := a.whole.build(ctx, a.firstLook(found)); err == nil {
			found = nil
		} else if !semantics.Stopped(err) || ctx.Err() != nil {
			return err
		}
	}
	sliced, err := a.partsToSlice(ctx, found)
	if err != nil {
		return err
	}
	a.parts, a.restarts.parts, a.reduction.parts = found, found, found

	// In each round the cheap ways go first.
	if a.options.Method != Whole {
		a.ways = append(a.ways, &byText{process: a.process})
		if found != nil {
			composition := &byComposition{parts: found, options: a.options, tried: map[equiv.Equivalence]bool{},
				downgrades: hasDowngrades(a.process)}
			a.ways = append(a.ways, composition)
		}
		a.ways = append(a.ways, a.shallow)
		if found != nil {
			a.ways = append(a.ways, a.byUnits(SBNDC, SBSNNI))
		}
		if sliced != nil {
			a.ways = append(a.ways, &bySlices{parts: sliced, options: a.options})
		}
		if found != nil {
			a.ways = append(a.ways, a.byUnits(BSNNI))
		}
		if found != nil && hasDowngrades(a.process) {
			a.ways = append(a.ways, a.restarts)
		}
	}
	for i, w := range a.ways {
		a.ways[i] = besideWhole{w, a.whole}
	}
	a.ways = append(a.ways, a.reduction)
	return nil
}

// takeApart explores the components of p. The whole system has its share meanwhile, as a component may be infinite on its own.
func (a *Analysis) takeApart(ctx context.Context, p semantics.Process) (found *parts.Components, err error) {
	err = a.whole.alongside(ctx, func(ctx context.Context) (err error) {
		found, err = parts.TakeApart(ctx, p, a.options.limits(smallSystem))
		return err
	})
	return found, err
}

// firstLook returns how many states of the whole system to explore before any way has its turn.
// A system that is sure to be small is built outright. Any other goes on from there by [wholeSystemBuilder.alongside].
func (a *Analysis) firstLook(found *parts.Components) int {
	switch {
	case found != nil && found.Bound > smallSystem:
		return tinySystem // components that synchronise much can make a far smaller whole
	case found == nil && a.process.Model().IsExplicit():
		return a.options.MaxStates // it was built as it was read
	}
	return smallSystem
}

// schedule answers the questions, or returns why it left some open. It works in
// rounds of growing budgets, in which each way has its turn on the open questions,
// and leaves the rest open without a reason after the round of the largest budget.
func (a *Analysis) schedule(ctx context.Context, asked []Question, largest int) error {
	open := a.stillOpen(asked)
	if len(open) == 0 {
		return nil
	}
	if err := a.prepare(ctx); err != nil {
		return err
	}

	for budget := firstBudget; budget <= largest; budget *= budgetGrowth {
		for _, w := range a.ways {
			found, err := w.try(ctx, a.task(open, budget))
			a.record(found)
			if open = a.stillOpen(open); err != nil || len(open) == 0 {
				return err
			}
		}
	}
	return nil
}

func (a *Analysis) task(open []Question, budget int) task {
	most := a.options.MaxStates
	return task{
		open: open, known: a.known(), order: a.order(), budget: budget,
		lastRound: budget >= most && a.options.refutationBudget(budget) >= min(smallSystem, most),
		built:     a.whole.system != nil || a.reduction.reduced != nil,
	}
}

func (a *Analysis) record(found findings) {
	a.lemmas = append(a.lemmas, found.lemmas...)
	for _, r := range found.answers {
		a.results[r.Question] = r
	}
}

// stillOpen returns the questions that have no result, and get none from the lemmas.
func (a *Analysis) stillOpen(asked []Question) []Question {
	return slices.DeleteFunc(slices.Clone(asked), func(q Question) bool { return a.resolve(q, a.lemmas) })
}

// resolve reports whether q has a result, or gets one from those given.
func (a *Analysis) resolve(q Question, from []Result) bool {
	if _, known := a.results[q]; known {
		return true
	}
	result, follows := a.order().infer(q, from)
	if follows {
		a.results[q] = result
	}
	return follows
}

func (a *Analysis) order() implication {
	if whole := a.whole.system; whole != nil {
		return implication{coinless: !whole.Graph.HasCoins()}
	}
	return implication{coinless: a.parts != nil && !a.parts.Coins}
}

// known lists the lemmas, and then the results in a fixed order.
func (a *Analysis) known() []Result {
	known := slices.Clone(a.lemmas)
	for _, property := range Properties() {
		for _, under := range coarseningOrder {
			if r, ok := a.results[Question{property, under}]; ok {
				known = append(known, r)
			}
		}
	}
	return known
}

// hopelessSize is the product of the components' sizes from which a question
// that the first rounds leave open is unlikely ever to be answered.
const hopelessSize = 1e15

// FirstFailure returns the result of the first question that fails. If none
// does, it is that of the first that is unknown, or else of the last. In a system
// far too large to build, a question that stays open does not hold up a later one that fails.
func (a *Analysis) FirstFailure(ctx context.Context, asked []Question) (Result, error) {
	if a.wait(ctx) == nil {
		result, err := a.quickFailure(ctx, asked)
		a.turn.Release(1)
		if result.Verdict == Fails || err != nil && !semantics.Stopped(err) {
			return result, err
		}
	}
	var chosen Result
	for _, q := range asked {
		result, err := a.Check(ctx, q)
		if err != nil || result.Verdict == Fails {
			return result, err
		}
		if chosen.Verdict != Unknown {
			chosen = result
		}
	}
	return chosen, nil
}

func (a *Analysis) quickFailure(ctx context.Context, asked []Question) (Result, error) {
	if a.worlds != nil || slices.ContainsFunc(asked, isSecrecy) {
		return Result{}, nil
	}
	if err := a.prepare(ctx); err != nil || a.parts == nil || a.parts.Bound < hopelessSize {
		return Result{}, err
	}
	fails := func(q Question) bool { return a.resolve(q, a.lemmas) && a.results[q].Verdict == Fails }
	for i, q := range asked {
		if err := q.Validate(); err != nil {
			return Result{}, err
		}
		if err := a.schedule(ctx, []Question{q}, firstBudget); err != nil {
			return Result{}, err
		}
		if !fails(q) {
			continue
		}

		// The earlier questions get another turn, as the slice that has just leaked may fail them too.
		if err := a.schedule(ctx, asked[:i], firstBudget); err != nil && !semantics.Stopped(err) {
			return Result{}, err
		}
		return a.withDowngrades(a.results[asked[slices.IndexFunc(asked, fails)]]), nil
	}
	return Result{}, nil
}
