package workbench

import (
	"context"
	"errors"
	"slices"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/noninterference/secrecy"
	"github.com/tofro-dev/tofro/semantics"
)

// Knowledge is what low can tell of the secrets from the actions that one side has shown. Low does not forget
// what is undone, so a world is possible if it can show the trace of the run, and each that was undone.
type Knowledge struct {
	Side     game.Side
	Undone   bool  // it also rests on actions that are no longer in the run
	Pending  bool  // it is being worked out
	Possible []int // the worlds, by their indices
	Err      error // why they are unknown

	changes  int
	analysis *secrecy.Analysis
	traces   [][]string
	stop     context.CancelFunc

	described string
	width     int // that it was described in
}

// Describe names the possible worlds in at most so many columns.
func (k *Knowledge) Describe(width int) string {
	if k.width != width { // every frame asks
		k.width, k.described = width, k.analysis.Describe(k.Possible, width)
	}
	return k.described
}

// withTrace adds the actions of the run to what low recalls, and drops each trace that is the start of another.
func (s *Side) withTrace() [][]string {
	trace := s.Seen()
	starts := func(short, long []string) bool {
		return len(short) <= len(long) && slices.Equal(short, long[:len(short)])
	}
	if len(trace) == 0 || slices.ContainsFunc(s.recalled, func(seen []string) bool { return starts(trace, seen) }) {
		return s.recalled
	}
	return append(slices.DeleteFunc(slices.Clone(s.recalled), func(seen []string) bool { return starts(seen, trace) }), trace)
}

// recall keeps the run's trace, before steps are undone.
func (s *Side) recall() {
	if s.isWorld && s.undoneAt != s.Moves {
		s.recalled = s.withTrace()
	}
}

// Recalls reports whether low has seen actions on this side that starting over would make it forget.
func (s *Side) Recalls() bool { return len(s.recalled) > 0 }

// Knowledge returns what low knows from the focused side, or nil if that is not the low view of a world.
func (r *Runs) Knowledge() *Knowledge {
	switch k := r.knowledge; {
	case !r.Focused().isWorld || r.bench.Quiz:
		return nil
	case k == nil || k.changes != r.Changes || k.Side != r.Focus || k.analysis != r.bench.Search.secrets:
		return &Knowledge{Side: r.Focus, Pending: true}
	}
	return r.knowledge
}

// SeekKnowledge works out [Runs.Knowledge] in the background, unless it is up to date.
func (r *Runs) SeekKnowledge() {
	if k := r.Knowledge(); k == nil || k == r.knowledge {
		return
	}

	side, search, old := r.Focused(), r.bench.Search, r.knowledge
	traces := side.withTrace()
	undone := len(traces) > 1 || len(traces) == 1 && len(traces[0]) > len(side.Seen())
	if old != nil && old.analysis == search.secrets && slices.EqualFunc(old.traces, traces, slices.Equal) {
		old.Side, old.Undone, old.changes = r.Focus, undone, r.Changes
		return
	}

	r.stopKnowing()
	ctx, stop := context.WithCancel(r.bench.ctx)
	k := &Knowledge{Side: r.Focus, Undone: undone, Pending: true, changes: r.Changes, analysis: search.secrets, traces: traces, stop: stop}
	r.knowledge = k
	work, finish := r.bench.withTimeout(ctx)
	r.bench.host.Background(ctx, func() func() {
		defer finish()
		possible, err := possibleAfter(work, k.analysis, traces)
		return func() {
			k.Possible, k.Err, k.Pending = possible, err, false
			search.outgrown = search.outgrown || errors.Is(err, semantics.ErrTooManyStates)
		}
	})
}

func (r *Runs) stopKnowing() {
	if r.knowledge != nil {
		r.knowledge.stop()
	}
}

// possibleAfter returns the worlds that can show each of the traces.
func possibleAfter(ctx context.Context, analysis *secrecy.Analysis, traces [][]string) ([]int, error) {
	possible := make([]int, len(analysis.Worlds()))
	for i := range possible {
		possible[i] = i
	}

	for _, trace := range traces {
		showing, err := analysis.Possible(ctx, trace)
		if err != nil {
			return nil, err
		}
		possible = slices.DeleteFunc(possible, func(world int) bool {
			_, shows := slices.BinarySearch(showing, world)
			return !shows
		})
	}
	return possible, nil
}
