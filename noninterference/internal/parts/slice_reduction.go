package parts

import (
	"context"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/semantics"
)

// A reduction is the quotient of a [partState] by branching, once its actions are hidden or blocked as their fates say.
// Unlike [Components.reduce] it keeps the graph of each operator, so that a [cursor] can turn a path of the quotient
// back into moves of the leaves.
type reduction struct {
	part     *part
	operands []*reduction // none for a leaf's own graph, which is the one operand of its leaf
	// product is the operator applied to the operands' quotients, and classes partitions it under the fates.
	product *semantics.Graph
	classes *equiv.Partition
	fate    fates
	start   state                // in product
	pair    func(state) [2]state // of a || or a |: the operands' states

	// A regrouped reduction has these in place of an operator.
	names    func(action string) []string // the new names of each action of its one operand
	together map[string]bool              // the rules in which both its operands move
}

func (r *reduction) graph() *semantics.Graph { return r.classes.Quotient() }
func (r *reduction) root() state             { return r.classes.Class(r.start) }

// operatorCost is the fixed cost of reducing one operator, counted in states.
const operatorCost = 20

// A reducer makes reductions within one budget of states.
type reducer struct {
	*Components
	budget int // the states that are left
	// blocksAtLeaf, if not nil, blocks more actions at some leaves.
	blocksAtLeaf func(leaf *part, action string) bool
	dead         deadActions
}

// A reductionOrder is [reducer.reduce] or [reducer.reduceRegrouped].
type reductionOrder func(context.Context, *partState, fates) (*reduction, error)

// reduce reduces the operands, applies the operator to their quotients, and partitions the result.
func (b *reducer) reduce(ctx context.Context, a *partState, outside fates) (*reduction, error) {
	outside = b.dead.block(a.part, outside)
	r := &reduction{part: a.part, fate: outside}
	var err error
	switch {
	case a.leaf != nil:
		err = b.reduceLeaf(ctx, r, a)
	case a.Op == calculus.Prefix:
		err = b.reducePrefix(ctx, r, a, b.reduce)
	case a.Op == calculus.Rename:
		err = b.reduceRenaming(ctx, r, a)
	case a.Op == calculus.Par, a.Op == calculus.Handshake:
		err = b.reducePar(ctx, r, a)
	default: // a restriction or a hiding only changes the fates
		return b.reduce(ctx, a.operands[0], b.operandFates(a.part, outside))
	}
	if err != nil {
		return nil, err
	}
	return r, b.partition(ctx, r)
}

func (b *reducer) partition(ctx context.Context, r *reduction) (err error) {
	b.budget -= r.product.States()
	r.classes, err = equiv.Classes(ctx, r.product.View(r.fateOf), equiv.Branching)
	return err
}

func (r *reduction) fateOf(l semantics.Label) semantics.Fate { return r.fate(r.product.Name(l)) }

func (b *reducer) reduceLeaf(ctx context.Context, r *reduction, a *partState) error {
	classes, err := a.leaf.Classes(ctx)
	if err != nil {
		return err
	}

	// Start from the leaf's quotient with nothing hidden, which is computed once for all slices.
	own := &reduction{part: a.part, product: a.leaf.Graph, classes: classes, fate: keepAll, start: a.state}
	r.operands, r.product, r.start = []*reduction{own}, own.graph(), own.root()
	if outside, blocks := r.fate, b.blocksAtLeaf; blocks != nil {
		r.fate = func(action string) semantics.Fate {
			if blocks(a.part, action) {
				return semantics.Blocked
			}
			return outside(action)
		}
	}
	return nil
}

func (b *reducer) reducePrefix(ctx context.Context, r *reduction, a *partState, reduce reductionOrder) error {
	next, _, err := a.afterPrefix()
	if err != nil {
		return err
	}
	inner, err := reduce(ctx, next, r.fate)
	if err != nil {
		return err
	}
	r.operands, r.product = []*reduction{inner}, prefixed(a.Label, b.file.IsHigh(a.Label), inner.graph(), inner.root())
	r.start = r.product.Root(0)
	return nil
}

func (b *reducer) reducePar(ctx context.Context, r *reduction, a *partState) (err error) {
	inside := b.operandFates(a.part, r.fate)
	var graphs [2]*semantics.Graph
	var starts [2]state
	for i, operand := range a.operands {
		inner, err := b.reduce(ctx, operand, inside)
		if err != nil {
			return err
		}
		r.operands, graphs[i], starts[i] = append(r.operands, inner), inner.graph(), inner.root()
	}

	// A product starts in its state 0, which r.start is already.
	r.product, r.pair, err = b.product(ctx, a.part, semantics.Limits{MaxStates: max(b.budget, 1)}, graphs, starts)
	return err
}

func (b *reducer) reduceRenaming(ctx context.Context, r *reduction, a *partState) error {
	inner, err := b.reduce(ctx, a.operands[0], b.operandFates(a.part, r.fate))
	if err != nil {
		return err
	}
	r.operands, r.product, r.start = []*reduction{inner}, inner.graph().Renamed(b.file, a.Renaming), inner.root()
	return nil
}
