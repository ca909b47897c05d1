package parts

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/tofro-dev/tofro/noninterference/internal/system"
	"github.com/tofro-dev/tofro/semantics"
)

// mark is an action that stands for being in some state of a leaf, so that a reduction keeps that.
// No name in a model can spell it, and [Components.covers] keeps patterns from matching it.
const mark = "\x00mark"

// covers reports whether the set of an operator has an action.
func (c *Components) covers(at *part, action string) bool {
	return action != mark && c.file.Covers(at.Set, action)
}

// ReachesCoin reports whether the whole system can reach a coin. Its quotient
// cannot say no: a reduction erases a coin whose outcomes are equivalent.
func (c *Components) ReachesCoin(ctx context.Context, limits semantics.Limits) (bool, error) {
	if !c.Coins {
		return false, nil
	}
	return c.reaches(ctx, limits, func(leaf *part, s state) bool { return leaf.leaf.Graph.IsCoin(s) })
}

// reaches reports whether the other components let some leaf reach one of some states.
// It marks those, hides all else, and sees if a mark is left.
func (c *Components) reaches(ctx context.Context, limits semantics.Limits, sought func(leaf *part, s state) bool) (bool, error) {
	g, err := c.reduceWhole(ctx, marked(c.root, sought), limits, keepOnly(mark))
	if err != nil {
		return false, err
	}
	return len(g.UsedLabels()) > 0, nil
}

// keepOnly hides all actions but one.
func keepOnly(kept string) fates {
	return func(action string) semantics.Fate {
		if action == kept {
			return semantics.Kept
		}
		return semantics.Hidden
	}
}

// marked copies a tree of parts, in which each state that is sought does nothing but [mark].
func marked(at *part, sought func(leaf *part, s state) bool) *part {
	copied := &part{Shape: at.Shape, handshakes: at.handshakes}
	for _, inner := range at.parts {
		copied.parts = append(copied.parts, marked(inner, sought))
	}
	if at.leaf == nil {
		return copied
	}

	g := at.leaf.Graph
	b := g.Builder(g.States(), g.Transitions())
	for s := range state(g.States()) {
		if sought(at, s) {
			b.Add(s, b.Action(mark, false), s)
			continue
		}
		for _, e := range g.Edges(s) {
			b.Add(s, e.Label, e.To)
		}
	}
	copied.leaf = system.New(b.Graph(g.States(), g.Root(0)))
	return copied
}

// SuspectDowngrades lists the downgrades of the units that leak even with their partners.
func (c *Components) SuspectDowngrades(ctx context.Context) ([]string, error) {
	units, err := c.leakingUnits(ctx)
	actions := slices.Sorted(maps.Keys(c.actionsOf(slices.Concat(units...)...)))
	return slices.DeleteFunc(actions, func(action string) bool { return !c.file.IsDowngrade(action) }), err
}

// RunTo returns a run of the whole system that ends with an action, or nil if none is found within about so many states.
func (c *Components) RunTo(ctx context.Context, action string, budget int) ([]semantics.Step, error) {
	start, err := newPartState(c.root, c.process)
	if err != nil {
		return nil, err
	}
	r, err := (&reducer{Components: c, budget: budget}).reduceAnyOrder(ctx, start, keepOnly(action))
	if errors.Is(err, semantics.ErrTooManyStates) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}

	g := r.graph()
	path := pathEndingIn(g, r.root(), func(edge) bool { return true }, func(e edge) bool { return !e.Label.IsSilent() })
	if path == nil {
		return nil, nil
	}
	run, _, err := r.concreteRun(ctx, start, g, 0, path)
	return run, err
}
