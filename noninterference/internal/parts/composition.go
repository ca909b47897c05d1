package parts

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference/internal/network"
	"github.com/tofro-dev/tofro/noninterference/internal/system"
	"github.com/tofro-dev/tofro/semantics"
)

// A Proof is a property that passes from the components to the whole.
type Proof struct {
	Property  system.Property
	NeverHigh bool // the proof also shows that no high action can happen
}

// Compose returns the strongest property that the composition theorem gives, or nil.
// Under weak, the components must have no coins, as it is no congruence otherwise.
func (c *Components) Compose(ctx context.Context, under equiv.Equivalence) (*Proof, error) {
	proven, offered, err := c.prove(ctx, c.root, under)
	if err != nil || proven == unproven {
		return nil, err
	}

	return &Proof{proven.property(), len(offered) == 0 || c.NeverHigh(ctx)}, ctx.Err()
}

// NeverHigh reports whether a little work shows that each high action of a component is blocked or hidden by the rest.
func (c *Components) NeverHigh(ctx context.Context) bool {
	return !goesHighSoon(c.process) && c.blocksHigh(ctx)
}

// goesHighSoon looks at the first few states for a high step, which most often spares [Components.blocksHigh] its work.
func goesHighSoon(p semantics.Process) bool {
	const mostSteps = 200
	for queue, i := []semantics.Process{p}, 0; i < len(queue) && len(queue) < mostSteps && !queue[i].IsCoin(); i++ {
		steps, _ := queue[i].Steps() // a state past a limit shows nothing
		for _, step := range steps {
			if p.Model().File().IsHigh(step.Label) {
				return true
			}
			queue = append(queue, step.To)
		}
	}
	return false
}

// blocksHigh reports whether the components keep each other from every high
// action, as far as that shows in a small reduction.
func (c *Components) blocksHigh(ctx context.Context) bool {
	const mostStates, statesPerLeaf = 1000, 20
	limits := c.limits
	limits.MaxStates = min(limits.MaxStates, mostStates+statesPerLeaf*c.Leaves)

	if n := c.Network(); n != nil && !slices.ContainsFunc(n.Rules, func(r network.Rule) bool { return r.Kind == network.High }) {
		return true
	}
	g, err := c.reduceWhole(ctx, c.root, limits, func(action string) semantics.Fate {
		if c.file.IsHigh(action) {
			return semantics.Kept
		}
		return semantics.Hidden
	})
	return err == nil && !system.New(g).HasHighEdge()
}

// A provenProperty is one of the properties that pass from parts to wholes. Each implies those before it.
type provenProperty int

const (
	unproven provenProperty = iota
	provenBSNNI
	provenSBSNNI
	provenSBNDC
)

func (s provenProperty) property() system.Property {
	return [...]system.Property{provenBSNNI: system.BSNNI, provenSBSNNI: system.SBSNNI, provenSBNDC: system.SBNDC}[s]
}

// prove returns the strongest property that passes up to a part, and the high actions that the part may offer.
//
// It applies Theorem 4.5 of "Noninterference Analysis of Systems with Nondeterminism and Probabilities". Besides, all three
// properties pass through an operator that names no high action of its operands, as each view is then made of the operands'
// views. That covers each | and each renaming that changes the level of no action.
func (c *Components) prove(ctx context.Context, at *part, under equiv.Equivalence) (provenProperty, []string, error) {
	if at.leaf != nil {
		return proveLeaf(ctx, at.leaf, under)
	}

	// The part has at most the weakest property of its operands.
	proven := provenSBNDC
	var high []string
	for _, inner := range at.parts {
		s, offered, err := c.prove(ctx, inner, under)
		if err != nil || s == unproven {
			return unproven, nil, err
		}
		proven, high = min(proven, s), append(high, offered...)
	}

	covered := func(action string) bool { return c.file.Covers(at.Set, action) }
	switch {
	case at.changesLevel, at.Op == calculus.Prefix && c.file.IsHigh(at.Label):
		proven = unproven
	case at.Op == calculus.Rename:
		for i, action := range high {
			high[i] = c.file.Rename(at.Renaming, action)
		}
	case at.Op == calculus.Par && proven == provenSBNDC, !slices.ContainsFunc(high, covered):
		// SBNDC passes through any synchronisation, and everything through an operator that names no high action.
	case at.Op == calculus.Restrict && proven >= provenSBSNNI:
		// SBSNNI and SBNDC pass through any restriction.
		high = slices.DeleteFunc(high, covered)
	default:
		proven = unproven
	}

	slices.Sort(high)
	return proven, slices.Compact(high), nil
}

// proveLeaf is [Components.prove] for a component, whose properties are decided on its own graph.
func proveLeaf(ctx context.Context, leaf *system.System, under equiv.Equivalence) (provenProperty, []string, error) {
	var high []string
	for _, l := range leaf.High {
		high = append(high, leaf.Graph.Name(l))
	}
	if !leaf.HasHighEdge() {
		return provenSBNDC, nil, nil
	}

	for _, s := range []provenProperty{provenSBNDC, provenSBSNNI, provenBSNNI} {
		if holds, err := leaf.Has(ctx, system.Question{Property: s.property(), Under: under}); holds || err != nil {
			return s, high, err
		}
	}
	return unproven, nil, nil
}
