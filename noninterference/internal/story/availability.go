package story

import (
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/noninterference/internal/explain"
)

// Availability says that an action, as the user wrote it, can happen next, or else what is in its way.
func Availability(asked string, a *explain.Availability, layout Layout) []Row {
	w := newWriter(&explain.Explanation{}, layout)
	asked = unbreakable(w.shortName(asked, longestName))
	if a.Visible != nil {
		w.paragraph(w.actions(a.Visible, "and") + " can happen now.")
	}
	if a.Silent != nil {
		w.paragraph(w.actions(a.Silent, "and") + " can happen now, within a silent step.")
	}

	switch {
	case a.Visible != nil || a.Silent != nil:
		return w.rows
	case a.Tossing:
		w.paragraph(asked + " cannot happen now: a coin is to be tossed, and nobody acts before that.")
		return w.rows
	case a.Offering == nil && a.Renamed == nil:
		w.paragraph(asked + " cannot happen now: no component offers it.")
	default:
		w.paragraph(asked + " cannot happen now.")
	}

	w.writeObstacles(a)
	if a.Namesakes != nil {
		w.paragraph("Of that name, only " + w.actions(a.Namesakes, "and") + " can happen now.")
	}
	if len(a.Others) > 0 {
		w.rows = append(w.rows, Row{})
		w.paragraph("Where things stand:")
		w.writeStandstills(a.Others, a.States, mostStandstills)
	}

	switch {
	case a.Never:
		w.rows = append(w.rows, Row{})
		w.paragraph("It cannot happen later either: no run leads from here to it.")
	case a.ShortestRun > 0:
		w.rows = append(w.rows, Row{})
		w.paragraph("It can happen later. A shortest run that ends with it has " + text.Plural(a.ShortestRun, "step") + ".")
	}
	return w.rows
}

func (p *page) writeObstacles(a *explain.Availability) {
	for _, r := range a.Renamed {
		sentence := p.subject(r.Component, a.States) + " offers " + p.action(r.Action) + ", which is renamed to " + p.action(r.As) + "."
		if r.Happens {
			sentence += " Under that name it can happen now."
		}
		p.hangingParagraph(WaitRow, Indent, sentence)
	}
	p.writeStandstills(a.Offering, a.States, mostStandstills)

	for _, g := range a.Guarded {
		action := p.action(g.Action)
		if g.NameOnly {
			action += "(…)"
		}
		p.hangingParagraph(WaitRow, Indent, p.subject(g.Component, a.States)+" lacks a branch with "+action+", as "+p.guards(g.Guards)+".",
			placesOfGuards(g.Guards)...)
	}

	const mostProspects = 3
	for _, prospect := range a.Later[:min(len(a.Later), mostProspects)] {
		p.writeProspect(prospect, a.States)
	}
	if rest := len(a.Later) - mostProspects; rest > 0 {
		p.hangingParagraph(WaitRow, Indent, "There is such a way for "+text.Plural(rest, "more component")+".")
	}
}

func (p *page) writeProspect(prospect explain.Prospect, states componentStates) {
	const mostSteps = 6
	var steps []string
	for _, label := range prospect.Way[:min(len(prospect.Way), mostSteps)] {
		if label == "" {
			steps = append(steps, "a toss")
		} else {
			steps = append(steps, p.action(label))
		}
	}
	if rest := len(prospect.Way) - mostSteps; rest > 0 {
		steps = append(steps, text.Plural(rest, "more step"))
	}

	sentence := "A shortest way for " + unbreakable(p.shortName(prospect.Component, longestName)) + " to offer it is by " +
		strings.Join(steps, ", then ") + "."
	var places []calculus.Place
	if wait := prospect.Obstacle; wait != nil {
		sentence += " That way needs " + p.action(wait.Label) + bracketed(linesOf(wait.Places)) + p.obstacle(*wait, states) + "."
		places = wait.Places
	}
	if prospect.RenamedTo != "" {
		sentence += " What it then offers is renamed to " + p.action(prospect.RenamedTo) + "."
	}
	p.hangingParagraph(WaitRow, Indent, sentence, places...)
}
