package noninterference

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/noninterference/internal/bndc"
	"github.com/tofro-dev/tofro/noninterference/internal/explain"
	"github.com/tofro-dev/tofro/noninterference/internal/parts"
	"github.com/tofro-dev/tofro/noninterference/internal/system"
	"github.com/tofro-dev/tofro/semantics"
)

// With downgrades D, a property holds of E if it holds of E \ D, and of t \ D wherever a D step leads. For the ways that means:
//
//   - The text and the composition theorem prove a property of every state. Restricting by D keeps it, so they stay.
//     Where the theorem gives only BSNNI, that is of no use.
//   - A shallow leak or a slice of E might only show what a downgrade may tell. They search E \ D, whose failure is one of E.
//     So is one of t \ D, which [byRestart] searches for a few t.
//   - The quotient by branching keeps the D steps and the classes that they lead to. They are left out after reducing.
//   - Attackers are sought at each t in turn.

// hasDowngrades is false too for a process that is restricted by them already.
func hasDowngrades(p semantics.Process) bool { return !p.UntilDowngrade().Same(p) }

// partsToSlice returns the components of the process up to its first downgrade, given those of all of it.
func (a *Analysis) partsToSlice(ctx context.Context, all *parts.Components) (*parts.Components, error) {
	if all == nil || !hasDowngrades(a.process) {
		return all, nil
	}
	return a.takeApart(ctx, a.process.UntilDowngrade())
}

// withDowngrades adds to a result what it lets through.
func (a *Analysis) withDowngrades(r Result) Result {
	if r.NeverHigh || !hasDowngrades(a.process) {
		return r
	}

	r.Downgrades = actionsInBrief(a.process.Model().File().DowngradeNames(), ", ")
	if r.Verdict != Unknown {
		r.Reason += "; each view ends at a downgrade"
	}
	return r
}

// exceptDowngrades makes a summary that calls a system secure say what is let through.
func exceptDowngrades(summary string, results []Result) string {
	at := slices.IndexFunc(results, func(r Result) bool { return r.Downgrades != "" })
	if at < 0 || summary == "" {
		return summary
	}
	return "But for what is let through at " + results[at].Downgrades + ": " + strings.ToLower(summary[:1]) + summary[1:]
}

// meaning is that of the result's property, as its downgrades change it.
func (r Result) meaning() string {
	if r.Downgrades == "" {
		return r.Property.Meaning()
	}
	return r.Property.Meaning() + " Here that is asked afresh after each downgrade (" + r.Downgrades + "), and only up to the next."
}

// unusedDowngrade returns the warning of a downgrade that the work so far has shown never to happen, or nil.
func (a *Analysis) unusedDowngrade() *calculus.Mistake {
	_ = a.wait(context.Background()) // only the end of a context fails it
	defer a.turn.Release(1)

	// Beside an attacker, the command of an explanation blocks the downgrades on purpose.
	operand := a.process
	if shape, _ := operand.Shape(); shape.Op == calculus.Par && shape.Set.High {
		operand = shape.Parts[0]
	}
	if a.worlds != nil && hasDowngrades(operand) {
		return a.worlds.unusedDowngrade()
	}
	reduced := a.reduction.reduced
	if reduced == nil || !hasDowngrades(operand) {
		return nil
	}

	var labels []string
	for label := range reduced.Actions() {
		labels = append(labels, label)
	}
	return a.process.Model().File().UnusedDowngrade(labels)
}

// explainWithDowngrades finds the last downgrade before a fault, and explains the failure of what it leads to.
func (a *Analysis) explainWithDowngrades(ctx context.Context, x *explain.Explanation) error {
	if err := a.whole.build(ctx, readilyExplained); err != nil && !semantics.Stopped(err) {
		return err
	}

	// A large system most often fails before its first downgrade too, where all the shortcuts apply.
	if a.whole.system == nil {
		if after, ok := a.restarts.failureOf(Question{Property(x.Property), x.Under}); ok {
			if err := after.explainFailure(ctx, x); err != nil {
				return err
			}
			return x.StartAt(a.process, after.run)
		}

		first := newInOneWorld(a.process.UntilDowngrade(), a.options)
		result, err := first.check(ctx, Question{Property(x.Property), x.Under})
		if err != nil {
			return err
		} else if result.Verdict == Fails {
			if err := first.explainFailure(ctx, x); err != nil {
				return err
			}
			return x.StartAt(a.process, nil)
		}
	}

	if err := a.whole.build(ctx, explainable); err != nil {
		return err
	}
	path, attacker, err := a.pathToFaultyStart(ctx, x)
	if err != nil {
		return err
	}
	run, err := a.whole.system.Graph.Follow(a.process, path)
	if err != nil {
		return err
	}
	return a.explainer().AfterDowngrade(ctx, x, run, attacker)
}

// pathToFaultyStart returns a path that is empty or ends in a downgrade, after which the property fails. For BNDC an attacker shows that.
func (a *Analysis) pathToFaultyStart(ctx context.Context, x *explain.Explanation) ([]edge, bndc.Attacker, error) {
	g, file := a.whole.system.Graph, a.process.Model().File()
	cut := a.whole.system.WithoutDowngrades(file)
	p, err := cut.Partition(ctx, x.Under)
	if err != nil {
		return nil, nil, err
	}
	isDowngrade := func(e edge) bool { return file.IsDowngrade(g.Name(e.Label)) }

	if x.Property != system.BNDC && x.Property != system.BSNNI {
		path, _ := g.Path(g.Root(0), nil, func(s state) bool { return cut.Violates(p, x.Property, s) })
		for len(path) > 0 && !isDowngrade(path[len(path)-1]) {
			path = path[:len(path)-1]
		}
		return path, nil, nil
	}

	// The attacker of the verdict is needed only where BSNNI holds.
	attacker := a.reduction.attackers[x.Under]
	if x.Property == system.BSNNI {
		attacker = nil
	}
	tried := map[state]bool{}
	fails := func(start state) (exposed bool) {
		if attacker == nil || tried[start] || err != nil {
			return attacker == nil && cut.Leaks(p, start)
		}
		tried[start] = true
		exposed, err = bndc.NewTrial(cut.From(start), x.Under).Exposes(ctx, attacker)
		return exposed
	}

	// Another step may lead to the same state sooner, but only a downgrade makes it a start.
	var path []edge
	if !fails(g.Root(0)) {
		var last edge
		before, found := g.Path(g.Root(0), nil, func(s state) bool {
			return slices.ContainsFunc(g.Edges(s), func(e edge) bool { last = e; return isDowngrade(e) && fails(e.To) })
		})
		if !found && err == nil {
			err = errors.New("internal error: the property fails neither at the start nor after a downgrade")
		}
		path = slices.Concat(before, []edge{last})
	}

	if err == nil && x.Property == system.BNDC && attacker == nil {
		attacker, err = bndc.SimpleAttacker(ctx, cut.From(system.EndOf(g.Root(0), path)), x.Under)
	}
	return path, attacker, err
}
