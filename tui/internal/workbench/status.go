package workbench

import (
	"errors"
	"slices"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/record"
)

// A Status compares the two runs. It is worked out again only when they have changed.
type Status struct {
	changes    int
	engine     *game.Engine
	Seen       [2][]string // the visible actions of each run
	Comparison string      // empty until the sides have been compared
	Verdict    noninterference.Verdict
}

// Status compares the two runs as they are now.
func (r *Runs) Status() Status {
	if r.status.changes == r.Changes && r.status.engine == r.bench.Pair.engine {
		return r.status
	}
	runs := r.Steps()
	r.status = Status{changes: r.Changes, engine: r.bench.Pair.engine}
	for at, side := range r.Sides {
		r.status.Seen[at] = side.Seen()
	}
	if r.bench.Pair.engine == nil || r.bench.Pair.weak == nil {
		return r.status
	}
	g := r.bench.Pair.weak.Graph()
	left, hasLeft := g.Find(r.Sides[game.Left].Run.Current())
	right, hasRight := g.Find(r.Sides[game.Right].Run.Current())
	p, err := r.position(g, runs)
	switch {
	case !hasLeft || !hasRight:
		r.status.Comparison = "Not compared: a run has left the explored graph."
	case !r.bench.Pair.weak.Same(left, right):
		r.status.Comparison, r.status.Verdict = "The two states differ even going forwards.", noninterference.Fails
	case err != nil && r.EndAtDowngrades():
		r.status.Comparison, r.status.Verdict = "Alike going forwards up to the next downgrade, but the runs look different.",
			noninterference.Unknown
	case err != nil:
		r.status.Comparison, r.status.Verdict = "The two states are alike going forwards, but the runs look different.",
			noninterference.Unknown
	case r.bench.Pair.engine.Safe(p):
		r.status.Comparison, r.status.Verdict = r.bench.Pair.qualified("Alike going forwards, and alike when undoing."),
			noninterference.Holds
	default:
		r.status.Comparison, r.status.Verdict = r.bench.Pair.qualified("Alike going forwards; undoing tells them apart."),
			noninterference.Unknown
	}
	return r.status
}

// A tracedRun is a run with its path in a graph.
type tracedRun struct {
	graph *semantics.Graph
	steps []semantics.Step
	path  []semantics.Edge
}

// position is [positionOf] for the two runs. It looks up only the steps that are new, so that a key stays quick after a long run.
func (r *Runs) position(g *semantics.Graph, runs [2][]semantics.Step) (game.Position, error) {
	var both [2]game.Run
	for side, steps := range runs {
		known, shared := r.traced[side], 0
		if known.graph == g {
			shared = min(len(steps), len(known.steps))
		}
		for shared > 0 && steps[shared-1].To != known.steps[shared-1].To { // a target knows the way to it
			shared--
		}

		rest, ok := record.Edges(g, steps[shared:])
		if !ok {
			return game.Position{}, errors.New("a run has left the explored graph")
		}
		r.traced[side] = tracedRun{g, steps, slices.Concat(known.path[:shared], rest)}
		both[side] = game.Run{Start: g.Root(side), Path: r.traced[side].path}
	}
	return game.Resume(g, game.BackAndForth, both[game.Left], both[game.Right])
}
