package refine

import (
	"context"

	"github.com/tofro-dev/tofro/semantics"
)

// A weakRefiner never builds the weak edges, which can be quadratically many.
// It has three ways to split, each right by itself:
//
//   - a sketch, which makes many splits in one pass but may miss some;
//   - a splitter, which searches backwards from one block, and is cheap on long chains;
//   - verifying, which searches forwards for a match of each edge, and ends the work.
type weakRefiner struct {
	*blocks
	g *graph
	// surely says that a match must succeed with probability 1, not merely be possible.
	surely bool
	odds   *semantics.Odds

	pending []bool // blocks that have changed since they were last splitters
	queue   cheapFirst
	// patience is the work that splitters get in one turn. It grows while they
	// find more for their cost than sketches do.
	patience int
	work     int

	sketcher
	backward
}

// Weak returns the block of each state under weak bisimilarity, or under
// weak-path unless surely is set. The graph has no cycle of tau edges, as
// after reducing by branching.
func Weak(ctx context.Context, g *graph, surely bool) ([]int32, error) {
	w := newWeakRefiner(g, surely)
	for w.turn(ctx) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return w.of, ctx.Err()
}

func newWeakRefiner(g *graph, surely bool) *weakRefiner {
	w := &weakRefiner{blocks: newBlocks(make([]int32, g.States()), 1), g: g, surely: surely && g.HasCoins(), odds: g.Odds(),
		patience: g.Transitions() / 8}
	w.changed(0)
	return w
}

func (w *weakRefiner) changed(b int32) {
	w.pending = append(w.pending, make([]bool, len(w.ranges)-len(w.pending))...)
	w.pending[b] = true
	w.queue.push(b, levelOf(w.size(b)))
}

// weakWays lets tests switch ways off, to see that the others suffice.
var weakWays = struct{ sketches, splitters bool }{true, true}

// turn splits some blocks, and reports false once none can be split.
func (w *weakRefiner) turn(ctx context.Context) bool {
	before := len(w.ranges)
	if before == w.g.States() {
		return false
	}
	if weakWays.sketches {
		w.sketch()
	}
	w.splitByOdds()
	sketched := len(w.ranges) - before
	if 8*sketched > before {
		return true
	}
	if weakWays.splitters {
		start := w.work
		if finished := w.chase(ctx, false); finished && !w.surely {
			return false
		}
		const sketchCost = 4 // in units of a splitter's work for each edge
		if chased := len(w.ranges) - before - sketched; chased*sketchCost*w.g.Transitions() > sketched*(w.work-start) {
			w.patience = min(2*w.patience+1, 1<<40)
		} else {
			w.patience = max(w.patience/4, w.g.Transitions()/16)
		}
	}
	if len(w.ranges) == before {
		w.verify(ctx)
	}
	return len(w.ranges) > before
}

// chase applies the pending splitters, smallest first, for as long as they pay.
// It reports whether it has applied them all.
func (w *weakRefiner) chase(ctx context.Context, surely bool) bool {
	const reward = 64 // of work, for each split
	start, before := w.work, len(w.ranges)
	for w.work-start <= w.patience+reward*(len(w.ranges)-before) && ctx.Err() == nil {
		b, _, ok := w.queue.pop()
		if !ok || len(w.ranges) == w.g.States() {
			return true
		}
		if w.pending[b] {
			w.pending[b] = false
			w.splits.nextRound()
			w.applySplitter(b, append([]state(nil), w.states(b)...), surely)
		}
	}
	return false
}

func (w *weakRefiner) splitByOdds() {
	if w.g.HasCoins() {
		split, _ := splitByOdds(w.g, w.of, w.odds)
		w.splitByKey(func(s state) uint64 { return uint64(split[s]) })
	}
}

// splitBySet separates the states of a set from the others, in every block.
func (w *weakRefiner) splitBySet(set []state) {
	w.touched = w.touched[:0]
	for _, s := range set {
		if w.mark(s) && w.ranges[w.of[s]].marked == 1 {
			w.touched = append(w.touched, w.of[s])
		}
	}
	for _, b := range w.touched {
		smaller := w.marked(b)
		if len(w.unmarked(b)) < len(smaller) {
			smaller = w.unmarked(b)
		}
		w.moving = append(w.moving[:0], smaller...)
		if w.ranges[b].marked = 0; len(smaller) > 0 {
			w.changed(w.splitOff(b, w.moving))
			w.changed(b)
		}
	}
}
