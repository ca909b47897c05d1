package parts

import (
	"context"
	"errors"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/semantics"
)

// fates say what the operators around a part will do with each of its actions.
type fates func(action string) semantics.Fate

func keepAll(string) semantics.Fate { return semantics.Kept }

// operandFates returns the fates of an operand's actions. An action is hidden or
// blocked as early as no synchronisation or handshake needs it, so that more can merge.
func (c *Components) operandFates(at *part, outside fates) fates {
	known := map[string]semantics.Fate{}
	return func(action string) semantics.Fate {
		fate, ok := known[action]
		if ok {
			return fate
		}

		// An action that this operator synchronises on must stay visible in the operands, unless it is blocked outside anyway.
		switch covered := c.covers(at, action); {
		case at.handshakes[action]:
			fate = semantics.Kept
		case at.Op == calculus.Rename:
			fate = semantics.Hidden
			if name := c.file.Rename(at.Renaming, action); name != calculus.Tau {
				fate = outside(name)
			}
		case covered && at.Op == calculus.Hide:
			fate = semantics.Hidden
		case covered && at.Op == calculus.Restrict:
			fate = semantics.Blocked
		case !covered || outside(action) == semantics.Blocked:
			fate = outside(action)
		}
		known[action] = fate
		return fate
	}
}

// Quotient returns the whole system reduced by branching, high actions left visible. It need not be quite minimal.
func (c *Components) Quotient(ctx context.Context, limits semantics.Limits) (*semantics.Graph, error) {
	return c.reduceWhole(ctx, c.root, limits, keepAll)
}

// reduceWhole joins partners first, so that the brackets do not matter, and follows the brackets only if that fails.
// The limit is on all the products of the first order together, and on each product of the second.
func (c *Components) reduceWhole(ctx context.Context, root *part, limits semantics.Limits, outside fates) (*semantics.Graph, error) {
	start, err := newPartState(root, c.process)
	if err != nil {
		return nil, err
	}
	r, err := (&reducer{Components: c, budget: limits.MaxStates}).regroup(ctx, start, outside)
	if err == nil {
		return r.product.View(r.fateOf).Reachable(r.start), nil
	} else if !errors.Is(err, semantics.ErrTooManyStates) {
		return nil, err
	}
	return c.reduce(ctx, root, limits, outside)
}

// reduce returns the quotient of a part by branching, which is a congruence for its operators.
func (c *Components) reduce(ctx context.Context, at *part, limits semantics.Limits, outside fates) (*semantics.Graph, error) {
	var operands []*semantics.Graph
	inside := c.operandFates(at, outside)
	for _, inner := range at.parts {
		g, err := c.reduce(ctx, inner, limits, inside)
		if err != nil {
			return nil, err
		}
		operands = append(operands, g)
	}

	var g *semantics.Graph
	switch at.Op {
	case calculus.Restrict, calculus.Hide:
		return operands[0], nil // the fates of the operand have done the work
	case calculus.Prefix:
		g = prefixed(at.Label, c.file.IsHigh(at.Label), operands[0], operands[0].Root(0))
	case calculus.Rename:
		g = operands[0].Renamed(c.file, at.Renaming)
	case calculus.Par, calculus.Handshake:
		var err error
		g, _, err = c.product(ctx, at, limits, [2]*semantics.Graph(operands), [2]state{operands[0].Root(0), operands[1].Root(0)})
		if err != nil {
			return nil, err
		}
	default:
		g = at.leaf.Graph
	}

	return quotientByBranching(ctx, g.View(func(l semantics.Label) semantics.Fate { return outside(g.Name(l)) }).Reachable(g.Root(0)))
}

// product applies a || or a | to two graphs. For each state of the result, pair gives the states of the operands.
func (c *Components) product(
	ctx context.Context, at *part, limits semantics.Limits, operands [2]*semantics.Graph, starts [2]state,
) (g *semantics.Graph, pair func(state) [2]state, err error) {
	if at.Op == calculus.Handshake {
		g, pair, err = semantics.HandshakeProduct(ctx, limits, c.file, operands, starts)
	} else {
		g, pair, err = semantics.Product(ctx, limits, operands, starts, func(action string) bool { return c.covers(at, action) })
	}
	if errors.Is(err, semantics.ErrTooManyStates) {
		err = ProductTooLargeError{err}
	}
	return g, pair, err
}

// A ProductTooLargeError says that some components, taken without the rest, passed the limit on states.
// The whole system may be far smaller.
type ProductTooLargeError struct{ error }

// Unwrap returns the error of the limit.
func (e ProductTooLargeError) Unwrap() error { return e.error }

// prefixed returns g with a new root, from which an action leads to next. The other states keep their numbers.
func prefixed(action string, high bool, g *semantics.Graph, next state) *semantics.Graph {
	b, start := g.Builder(g.States()+1, g.Transitions()+1), state(g.States())
	for s := range start {
		for _, e := range g.Edges(s) {
			b.Add(s, e.Label, e.To)
		}
	}
	b.Add(start, b.Action(action, high), next)
	return b.Graph(g.States()+1, start)
}

func quotientByBranching(ctx context.Context, g *semantics.Graph) (*semantics.Graph, error) {
	p, err := equiv.Classes(ctx, g, equiv.Branching)
	if err != nil {
		return nil, err
	}
	return p.Quotient(), nil
}
