package parts

import (
	"context"
	"errors"

	"github.com/tofro-dev/tofro/noninterference/internal/system"
	"github.com/tofro-dev/tofro/semantics"
)

// A counter or a queue may be infinite on its own, and small beside its partners. So a large leaf is first cut off after its nearest
// states. If the whole system cannot reach the cut, it is the same system as with all of the leaf.

// A leaf of more than nearestStates is cut off after fewStates, and if that is too near, after nearestStates.
const fewStates, nearestStates = 32, 1000

// A leafExploration is how far the leaves of one process have been explored.
type leafExploration struct {
	*semantics.Exploration
	system   *system.System
	expanded int // 0 once it is finished
}

// exploreLeaves builds the graph of each leaf, as far as the whole system needs it.
func (c *Components) exploreLeaves(ctx context.Context) error {
	if c.limits.MaxStates <= 0 || c.limits.MaxStates > nearestStates {
		for _, cut := range []int{fewStates, nearestStates} {
			if err := c.exploreEach(ctx, cut); err != nil || !c.IsCut {
				return err
			}
			if !c.splitsSteps(c.root) && !c.mayReachCut(ctx) {
				return nil
			}
		}
	}
	return c.exploreEach(ctx, 0)
}

// mayReachCut spends about as much as exploring the leaves has.
func (c *Components) mayReachCut(ctx context.Context) bool {
	const passes = 4
	limits := semantics.Limits{}
	for _, leaf := range c.root.leaves() {
		limits.MaxStates += passes * leaf.leaf.Graph.States()
	}
	reached, err := c.reaches(ctx, limits, func(leaf *part, s state) bool { return leaf.expanded > 0 && int(s) >= leaf.expanded })
	return reached || err != nil
}

// exploreEach gives each leaf its graph. Unless cut is 0, only so many states of a large one have their edges.
func (c *Components) exploreEach(ctx context.Context, cut int) error {
	c.Bound, c.Coins, c.IsCut = 1, false, false
	for _, at := range c.root.all() {
		for i, inner := range at.parts {
			if inner.parts != nil {
				continue
			}
			x, err := c.explore(ctx, at.Parts[i], cut > 0)
			if err != nil {
				return err
			}

			if inner.leaf, inner.expanded = x.system, min(x.expanded, cut); inner.expanded > 0 {
				inner.leaf, c.IsCut = system.New(cutOff(x.system.Graph, inner.expanded)), true
			}
			c.Bound *= float64(inner.leaf.Graph.States())
			c.Coins = c.Coins || inner.leaf.Graph.HasCoins()
		}
	}

	if c.needsSurvey {
		c.survey(c.root, nil)
	}
	return nil
}

// cutOff keeps the edges of the first states of a graph that was explored breadth first. The states keep their numbers.
func cutOff(g *semantics.Graph, expanded int) *semantics.Graph {
	b, last := g.Builder(expanded, 0), state(0)
	for s := range state(expanded) {
		for _, e := range g.Edges(s) {
			b.Add(s, e.Label, e.To)
			last = max(last, e.To)
		}
	}
	return b.Graph(int(last)+1, g.Root(0))
}

// explore goes on from where the exploration of p last stopped.
func (c *Components) explore(ctx context.Context, p semantics.Process, mayCut bool) (*leafExploration, error) {
	x := c.explored[p]
	if x == nil {
		x = &leafExploration{Exploration: semantics.NewExploration(p)}
		c.explored[p] = x
	} else if x.expanded == 0 || mayCut {
		return x, nil
	}

	g, expanded, err := continueLeaf(ctx, x.Exploration, c.limits, mayCut)
	if err != nil {
		return nil, err
	}
	x.system, x.expanded = system.New(g.Compact()), expanded
	return x, nil
}

// continueLeaf returns the graph of a leaf, and how many of its states have their edges if it is cut off, or else 0.
func continueLeaf(ctx context.Context, x *semantics.Exploration, limits semantics.Limits, mayCut bool) (*semantics.Graph, int, error) {
	if mayCut {
		g, err := x.Continue(ctx, semantics.Limits{MaxStates: nearestStates, Progress: limits.Progress})
		if !errors.Is(err, semantics.ErrTooManyStates) {
			return g, 0, err
		}
		if g, expanded := x.Partial(); expanded > 0 {
			return g, expanded, nil
		}
	}
	g, err := x.Continue(ctx, limits)
	return g, 0, err
}
