package health

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/noninterference/internal/explain"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/semantics/search"
)

type state = semantics.State

// An examination holds the whole graph of a located process, and a shortest run to each state.
type examination struct {
	start      semantics.Process
	graph      *semantics.Graph
	reachesLow []bool
	nearest    []state          // all states, by their distance from the start
	entry      []semantics.Edge // the last edge of the run to a state, with its source as To
	taken      map[state]semantics.Step
}

func newExamination(start semantics.Process, g *semantics.Graph) *examination {
	root := g.Root(0)
	x := &examination{
		start: start, graph: g, nearest: []state{root}, entry: make([]semantics.Edge, g.States()), taken: map[state]semantics.Step{},
	}

	var low []state
	seen := make([]bool, g.States())
	seen[root] = true
	for i := 0; i < len(x.nearest); i++ {
		s := x.nearest[i]
		for _, e := range g.Edges(s) {
			if !seen[e.To] {
				seen[e.To], x.entry[e.To], x.nearest = true, semantics.Edge{Label: e.Label, To: s}, append(x.nearest, e.To)
			}
		}
		if slices.ContainsFunc(g.Edges(s), func(e semantics.Edge) bool { return !e.Label.IsSilent() && !g.IsHigh(e.Label) }) {
			low = append(low, s)
		}
	}
	x.reachesLow = search.Reverse(g.States(), g.Edges, nil).Reaching(low)
	return x
}

// runTo returns a shortest run to a state. Runs share their steps, so each is traced through the source once.
func (x *examination) runTo(end state) ([]semantics.Step, error) {
	var states []state
	for s := end; s != x.graph.Root(0); s = x.entry[s].To {
		states = append(states, s)
	}

	run, at := make([]semantics.Step, 0, len(states)), x.start
	for _, s := range slices.Backward(states) {
		step, known := x.taken[s]
		if !known {
			steps, err := x.graph.Follow(at, []semantics.Edge{{Label: x.entry[s].Label, To: s}})
			if err != nil {
				return nil, err
			}
			step, x.taken[s] = steps[0], steps[0]
		}
		run, at = append(run, step), step.To
	}
	return run, nil
}

// prefixes says of each prefix that is offered whether it fires.
func (x *examination) prefixes(ctx context.Context) (map[position]Prefix, error) {
	uses, err := x.graph.Prefixes(ctx)
	if err != nil {
		return nil, err
	}

	prefixes := make(map[position]Prefix, len(uses))
	for _, use := range uses {
		prefix := Prefix{Place: use.Place, Fires: use.Fires}
		if !use.Fires {
			run, err := x.runTo(use.State)
			if err != nil {
				return nil, err
			}
			if prefix.Offer, err = explain.DescribeOffer(x.start, run, x.graph.Process(use.State), use); err != nil {
				return nil, err
			}
		}
		prefixes[position{use.Place.File, use.Place.Line, use.Place.Column}] = prefix
	}
	return prefixes, nil
}
