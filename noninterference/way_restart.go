package noninterference

import (
	"context"
	"fmt"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/noninterference/internal/parts"
	"github.com/tofro-dev/tofro/semantics"
)

// byRestart looks for a leak that only a downgrade leads to. It takes a run to a downgrade of a unit that leaks,
// and gives what follows, up to the next downgrade, one round of an analysis of its own. It never proves that a property holds.
type byRestart struct {
	parts   *parts.Components
	options Options

	listed  bool
	untried []string  // downgrades
	failing []restart // those after which some question fails
}

// A restart is a run that ends in a downgrade, and the analysis of what follows.
type restart struct {
	run []semantics.Step
	*Analysis
}

func (w *byRestart) try(ctx context.Context, t task) (found findings, err error) {
	if t.built {
		return found, nil
	}
	if !w.listed {
		if w.untried, err = w.parts.SuspectDowngrades(ctx); err != nil {
			return found, err
		}
		w.listed = true
	}

	const perFirstBudget = 2
	for range min(len(w.untried), perFirstBudget*t.budget/firstBudget) {
		w.options.trying("starting afresh after " + calculus.Spoken(w.untried[0]))
		if found.lemmas, err = w.failuresAfter(ctx, w.untried[0], t); err != nil {
			return found, err
		}
		if w.untried = w.untried[1:]; found.lemmas != nil {
			break
		}
	}
	return found, nil
}

func (w *byRestart) failuresAfter(ctx context.Context, downgrade string, t task) (failures []Result, err error) {
	run, err := w.parts.RunTo(ctx, downgrade, min(t.budget, w.options.MaxStates))
	if run == nil {
		return nil, err
	}
	after := newInOneWorld(run[len(run)-1].To.UntilDowngrade(), w.options)
	if err := after.schedule(ctx, t.open, firstBudget); err != nil && (ctx.Err() != nil || !semantics.Stopped(err)) {
		return nil, err
	}

	for _, q := range t.open {
		if r := after.results[q]; r.Verdict == Fails {
			r.Reason = fmt.Sprintf("starting afresh after a run to the downgrade %s, %s", calculus.Spoken(downgrade), r.Reason)
			failures = append(failures, r)
		}
	}
	if failures != nil {
		w.failing = append(w.failing, restart{run, after})
	}
	return failures, nil
}

// failureOf returns a restart after which a question is known to fail.
func (w *byRestart) failureOf(q Question) (restart, bool) {
	for _, r := range w.failing {
		if r.resolve(q, r.known()) && r.results[q].Verdict == Fails {
			return r, true
		}
	}
	return restart{}, false
}
