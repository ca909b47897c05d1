package mend

import (
	"cmp"
	"math"
	"slices"

	"github.com/tofro-dev/tofro/noninterference"
)

// A score says how unlikely it is that a mend is what the author meant. It is the cost of the slip that
// the edit would undo, and more for each sign that the mended model is not one that somebody would write.
const (
	// A cover scores more than any mend that wrecks nothing, and less than one that wrecks much.
	coverScore = 16
	// unmetScore is for each requirement that still fails. It outweighs all else.
	unmetScore = 1000
)

// evidence is what the ranking knows of a mended model, beside the facts of its [Mend].
type evidence struct {
	// These are sums, over the prefixes, of the share of their actions or of the states that offer them.
	lostActions, lostStates, gained float64
	lostHigh, lostLow               float64 // shares of the visible actions

	removed    int // prefixes that the edit takes out, beyond one
	idle       int // prefixes that never fire
	flaws      flaws
	mixed      int  // see [sourceText.mixedSlots]
	keepsAView bool // the prevented view, in some world
	lostLeak   bool // it keeps that view, and so has to lose a low action that only a high one brought about
	leaksLater bool // SBSNNI fails
}

// weigh scores a mend, and says whether it wrecks the model.
func (ch *checker) weigh(o *outcome) {
	m := &o.mend
	m.harm = ch.gravestHarm(o)
	m.Wrecks = m.harm != harmless

	o.score = o.cost + ch.damage(o) + ch.unrepaired(o)
	switch {
	case m.Cover:
		o.score = coverScore + o.score/100
	case !m.Wrecks && o.score > coverScore-1:
		o.score = coverScore - 1/(o.score-coverScore+2)
	}

	unmet := -len(m.Meets)
	for _, was := range ch.requirements {
		if was == noninterference.Fails {
			unmet++
		}
	}
	o.score += unmetScore * float64(unmet)
}

// A harm is a way in which a mend wrecks the model.
type harm int

const (
	harmless harm = iota
	leavesNoLow
	losesLow
	losesHigh
	endsActivity
	bringsJam
	bringsDead
	losesForGood
	losesUses
	leavesUnused
	losesActions
)

func (ch *checker) gravestHarm(o *outcome) harm {
	m, e := &o.mend, o.evidence
	switch {
	case m.Cover:
		return harmless
	case slices.Contains(m.Health, noninterference.Unseen):
		return leavesNoLow
	case e.lostLow > 0:
		return losesLow
	case e.lostHigh > 0:
		return losesHigh
	case m.Stops:
		return endsActivity
	case slices.Contains(m.Health, noninterference.Jam):
		return bringsJam
	case slices.Contains(m.Health, noninterference.Dead):
		return bringsDead
	case ch.fades(o) && ch.before.fading == 0:
		return losesForGood
	case e.lostActions >= 1 && !e.lostLeak:
		return losesUses
	case e.lostActions+e.lostStates > 0 && len(e.flaws.unused) > len(ch.flaws.unused):
		return leavesUnused
	case m.Partial && len(m.Loses) > 0:
		return losesActions
	}
	return harmless
}

// damage weighs what a mend takes away. A true fix may lose the behaviour that was the leak, so sums count less as they grow.
func (ch *checker) damage(o *outcome) float64 {
	m, e := &o.mend, o.evidence
	lost := 2*math.Log2(1+e.lostActions) + 0.75*math.Log2(1+e.lostStates) + 2*float64(len(m.Health))
	if e.lostLeak {
		lost = min(lost/3, 2)
	}
	return lost + math.Log2(1+float64(e.removed)) +
		when(e.lostHigh > 0, 3.5+8*e.lostHigh) + when(e.lostLow > 0, 2+6*e.lostLow) +
		when(m.Stops, 4) + when(ch.fades(o), 3+3*(o.after.fading-ch.before.fading)) +
		when(!e.keepsAView, 0.5) + when(e.leaksLater, 3.5) + when(m.Partial, 3)
}

// unrepaired weighs the marks that a slip may have left on the model, and that a mend leaves there or adds to.
func (ch *checker) unrepaired(o *outcome) float64 {
	flaw := func(was, now int, left, added float64) float64 {
		return when(was > 0 && now >= was, left) + when(now > was, added)
	}
	e, was, now := o.evidence, ch.before, o.after
	return flaw(len(ch.flaws.unused), len(e.flaws.unused), 1.25, 4) + flaw(len(ch.flaws.unwritten), len(e.flaws.unwritten), 3.5, 1) +
		flaw(ch.flaws.repeats, e.flaws.repeats, 1, 0.5) + flaw(ch.mixed, e.mixed, 2, 2) + flaw(ch.idle, e.idle, 0.5, 0.25) +
		when(was.fading > 0 && now.fading > 0, 4.5) + when(was.jams && now.jams, 1.5) +
		1.25*max(0, 1-e.gained)
}

// fades reports whether more of the actions can become impossible for good, as when a mend hangs a user.
func (ch *checker) fades(o *outcome) bool {
	return !o.mend.Partial && o.after.fading > ch.before.fading
}

func when(holds bool, weight float64) float64 {
	if holds {
		return weight
	}
	return 0
}

// rank orders outcomes totally.
func rank(a, b *outcome) int {
	return cmp.Or(cmp.Compare(a.score, b.score), cmp.Compare(a.size, b.size), cmp.Compare(a.order, b.order))
}

// plainer orders mends that give equivalent models: the smallest edit first, and of those the one that leaves the shortest text.
func plainer(a, b *outcome) int {
	return cmp.Or(
		cmp.Compare(len(b.mend.Meets), len(a.mend.Meets)),
		cmp.Compare(when(a.mend.Wrecks, 1), when(b.mend.Wrecks, 1)),
		cmp.Compare(a.size, b.size),
		cmp.Compare(when(!a.trims, 1), when(!b.trims, 1)),
		cmp.Compare(when(a.trims, a.growth()), when(b.trims, b.growth())),
		rank(a, b),
	)
}

func (c candidate) growth() (bytes float64) {
	for _, e := range c.edits {
		bytes += float64(len(e.Text) - (e.End - e.Start))
	}
	return bytes
}
