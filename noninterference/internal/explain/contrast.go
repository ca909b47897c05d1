package explain

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/noninterference/internal/observe"
	"github.com/tofro-dev/tofro/semantics"
)

// contrast finds a run of the other side along the trace of a route, as like the route's own run as it can, and describes it
// from where the two part. Own is that run, from its side's start. It returns nil if there is nothing to show.
func (c *comparison) contrast(ctx context.Context, o *Observation, side game.Side, own []semantics.Step) (*Contrast, error) {
	if o.Kind == GameObservation { // its sample play has both sides
		return nil, nil
	}

	other := side.Other()
	f := &follower{comparison: c, side: other, start: c.start(other), trace: o.Trace}
	fallsShort := o.Kind == observe.Trace && other != o.Only
	if fallsShort {
		f.trace = o.Trace[:len(o.Trace)-1]
	}

	// The run ends with an action that the route's side lacks, where this side has one.
	guided := f.imitate(own)
	run, closed := f.complete(guided, closingActions(o))
	if !closed {
		var found bool
		var err error
		if run, found, err = f.alongTrace(ctx, guided); err != nil || !found {
			return nil, err
		}
	}

	// Otherwise it shows what the components of the route's last step do instead.
	var stuck componentSet
	if !closed && o.Kind != observe.Odds && other != o.Only {
		actors := componentSet{"": true}
		if len(own) > 0 && c.roots[side].Model().File().Name() == c.roots[other].Model().File().Name() && !c.ofPair() {
			actors = componentSet{}
			actors.add(own[len(own)-1])
		}
		var shown bool
		if run, shown = f.goOn(run, actors); !shown && fallsShort {
			if run, shown = f.goOnToNamesake(run, own, o.Trace[len(o.Trace)-1]); !shown {
				stuck = actors
			}
		}
	}
	return c.describeContrast(ctx, other, own, run, stuck)
}

// ofPair reports whether the sides are two processes that need have no component in common.
func (c *comparison) ofPair() bool { return c.sides[game.Left].high == semantics.Kept && !c.ofWorlds }

// closingActions returns those by which the side that cannot show an observation differs after its trace.
func closingActions(o *Observation) []string {
	if o.Kind == observe.Undo && o.Label != calculus.Tau {
		return []string{o.Label}
	}
	return o.After.Cannot
}

// describeContrast describes a side's run from its first step that own lacks, and where the stuck components stand at its end.
func (c *comparison) describeContrast(
	ctx context.Context, side game.Side, own, run []semantics.Step, stuck componentSet,
) (_ *Contrast, err error) {
	before, d := c.stepsToStart(side), c.describer(side)
	described := d.describe(c.roots[side], slices.Concat(before, run))[len(before):]
	shared := sharedStart(own, run)
	contrast := &Contrast{Shared: described[:shared:shared], Steps: described[shared:], Turned: turnedGuards(own, run)}

	if stuck != nil {
		end := endOfRun(c.start(side), run)
		if contrast.Standstills, err = d.standstills(ctx, end, stuck, c.sides[side].high == semantics.Blocked); semantics.Stopped(err) {
			err = ctx.Err()
		}
		contrast.States = d.states(end)
	}
	if len(contrast.Steps)+len(contrast.Standstills) == 0 {
		return nil, err
	}
	return contrast, err
}

// sharedStart counts the first steps of a run that own has too, in the same order.
func sharedStart(own, run []semantics.Step) int {
	for i, step := range run {
		at := slices.IndexFunc(own, func(mine semantics.Step) bool { return counterparts(mine, step) && sameOutcome(mine, step) })
		if at < 0 {
			return i
		}
		own = own[at+1:]
	}
	return len(run)
}

// counterparts reports whether two steps fire the same prefixes. Two files share no prefix, so there it goes by the actions.
func counterparts(a, b semantics.Step) bool {
	if a.To.Model().File().Name() == b.To.Model().File().Name() {
		return samePrefixes(a, b)
	}
	return slices.EqualFunc(a.Origins(), b.Origins(), func(a, b semantics.Origin) bool {
		return a.Component == b.Component && a.Action == b.Action
	})
}

// turnedGuards returns the guards of a run that came out otherwise in own, when the same component came to them as often.
func turnedGuards(own, run []semantics.Step) (turned []calculus.Guard) {
	type test struct {
		component string
		place     calculus.Place
	}
	eachGuard := func(run []semantics.Step, visit func(test, calculus.Guard)) {
		for _, step := range run {
			for _, origin := range step.Origins() {
				for _, g := range slices.Concat(origin.Guards(), origin.Then()) {
					visit(test{origin.Component, g.Pos.Place()}, g)
				}
			}
		}
	}

	outcomes := map[test][]bool{}
	eachGuard(own, func(t test, g calculus.Guard) { outcomes[t] = append(outcomes[t], g.Held) })
	eachGuard(run, func(t test, g calculus.Guard) {
		switch expected := outcomes[t]; {
		case len(expected) == 0:
		case expected[0] == g.Held:
			outcomes[t] = expected[1:]
		default:
			turned, outcomes[t] = append(turned, g), nil
		}
	})
	return turned
}
