package noninterference

import (
	"context"
	"fmt"
	"slices"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference/internal/network"
	"github.com/tofro-dev/tofro/noninterference/internal/parts"
	"github.com/tofro-dev/tofro/noninterference/internal/system"
	"github.com/tofro-dev/tofro/semantics"
)

// byComposition proves what passes from the components to the whole. It never proves a failure.
type byComposition struct {
	parts   *parts.Components
	options Options
	tried   map[equiv.Equivalence]bool

	downgrades bool // the process has some
}

func (w *byComposition) try(ctx context.Context, t task) (found findings, err error) {
	for _, under := range []equiv.Equivalence{equiv.Branching, equiv.Weak} {
		helps := func(q Question) bool { return t.order.noCoarser(under, q.Under) && !t.settled(q, found.lemmas) }
		// Weak equivalence is a congruence for the operators only where there are no coins.
		if w.tried[under] || under == equiv.Weak && w.parts.Coins || !slices.ContainsFunc(t.open, helps) {
			continue
		}

		w.options.trying(fmt.Sprintf("checking each component under %s", under))
		proof, err := w.parts.Compose(ctx, under)
		if err != nil {
			return found, err
		}
		w.tried[under] = true
		// BSNNI of the components says nothing of the states that a downgrade leads to.
		if proof != nil && (proof.NeverHigh || Property(proof.Property) != BSNNI || !w.downgrades) {
			found.lemmas = append(found.lemmas, w.result(Question{Property(proof.Property), under}, proof.NeverHigh))
		}
	}
	return found, nil
}

func (w *byComposition) result(q Question, noHighAction bool) Result {
	reason := fmt.Sprintf("proved from the parts: each of the %d components is %s, and the operators keep that", w.parts.Leaves, q)
	if w.parts.IsCut {
		reason += " (the large ones cut off at states that the system never reaches)"
	}
	if noHighAction {
		return neverHigh(strongest, reason+"; "+neverHighReason)
	}
	return Result{Question: q, Verdict: Holds, Reason: reason}
}

// byText proves every property of a process whose text has no high action, however many states it has.
type byText struct {
	process semantics.Process
	tried   bool
}

func (w *byText) try(_ context.Context, t task) (findings, error) {
	if w.tried || t.built {
		return findings{}, nil
	}
	w.tried = true
	if w.process.Model().File().MayBeHigh(w.process.Syntax().Term) {
		return findings{}, nil
	}
	return findings{lemmas: []Result{neverHigh(strongest, neverHighReason+", as the text of the system has none")}}, nil
}

// byUnits regroups the components by who synchronises with whom, and joins each that is not secure alone with its partners.
// It proves that SBNDC or SBSNNI holds, or decides BSNNI on the two views.
type byUnits struct {
	parts      *parts.Components
	options    Options
	properties []Property // the strongest first
	downgrades bool       // the process has some

	exhausted map[Question]bool // no larger budget would prove more
}

func (a *Analysis) byUnits(properties ...Property) *byUnits {
	return &byUnits{parts: a.parts, options: a.options, properties: properties,
		downgrades: hasDowngrades(a.process), exhausted: map[Question]bool{}}
}

func (w *byUnits) try(ctx context.Context, t task) (found findings, err error) {
	if t.built {
		return found, nil
	}
	budget := t.budget
	for _, under := range []equiv.Equivalence{equiv.Branching, equiv.Weak} {
		for _, property := range w.properties {
			q := Question{property, under}
			if budget <= 0 || !w.helps(t, q, found.lemmas) {
				continue
			}
			n := w.parts.Network()
			if n == nil {
				return found, nil
			}

			// Each question leaves half of the budget to those after it.
			w.options.trying("joining components with their partners for " + q.String())
			asked := system.Question{Property: system.Property(property), Under: under}
			result, err := n.Decide(ctx, asked, w.options.limits(budget), budget/2)
			if err != nil && (ctx.Err() != nil || !semantics.Stopped(err)) {
				return found, err
			}
			budget -= result.Spent
			w.exhausted[q] = err == nil || result.Spent >= w.options.MaxStates

			// BSNNI of the start says nothing of the states that a downgrade leads to.
			if result.Fails || result.Holds && (property != BSNNI || !w.downgrades) {
				lemma := w.result(ctx, q, len(n.Components), result)
				if ctx.Err() != nil { // it may then have missed that no high action happens
					return found, ctx.Err()
				}
				found.lemmas = append(found.lemmas, lemma)
			}
		}
	}
	return found, nil
}

// helps reports whether q is worth trying: it is not settled, and would answer an open question.
func (w *byUnits) helps(t task, q Question, lemmas []Result) bool {
	// With coins only branching passes from the units to the whole, though the views of all of them together decide weak too.
	if w.exhausted[q] || q.Under == equiv.Weak && w.parts.Coins && q.Property != BSNNI || t.settled(q, slices.Concat(t.known, lemmas)) {
		return false
	}
	return slices.ContainsFunc(t.open, func(open Question) bool {
		return (t.order.implies(q, open) || q.Property == BSNNI && t.order.implies(open, q)) && !t.settled(open, lemmas)
	})
}

func (w *byUnits) result(ctx context.Context, q Question, components int, found network.Result) Result {
	const reduced = " (each view reduced one partner at a time)"
	var reason string
	switch {
	case found.Fails:
		return Result{Question: q, Verdict: Fails, Reason: reasons[BSNNI][Fails] + reduced}
	case found.Units == 1 && q.Property == BSNNI:
		reason = reasons[BSNNI][Holds] + reduced
	case found.Units == 1:
		reason = fmt.Sprintf("proved by regrouping: the %d components, joined one partner at a time, make one unit that is %s",
			components, q)
	case found.Largest == 1:
		reason = fmt.Sprintf("proved by regrouping: each of the %d components is %s as its partners use it", components, q)
	default:
		reason = fmt.Sprintf("proved by regrouping: the %d components make %d units of up to %d components, "+
			"and each is %s as its partners use it", components, found.Units, found.Largest, q)
	}

	if w.parts.NeverHigh(ctx) {
		return neverHigh(strongest, reason+"; "+neverHighReason)
	}
	return Result{Question: q, Verdict: Holds, Reason: reason}
}
