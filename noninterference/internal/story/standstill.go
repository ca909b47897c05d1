package story

import (
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/noninterference/internal/explain"
)

// componentStates are those of the components that are no longer what their names say.
type componentStates = map[string]explain.ComponentState

// writeStandstills says where some components stand, in so many rows at most.
func (p *page) writeStandstills(all []explain.Standstill, states componentStates, most int) {
	p.limitRows(most, func() {
		for _, standstill := range all {
			p.writeStandstill(standstill, states)
		}
	})
}

// subject names a component by its place and its present state, for a verb to follow.
func (p *page) subject(component string, states componentStates) string {
	name := unbreakable(p.shortName(component, longestName))
	if state, changed := states[component]; changed {
		return name + ", " + p.presentState(state) + ","
	}
	return name
}

func (p *page) presentState(state explain.ComponentState) string {
	if state.Within {
		return "now in " + unbreakable(p.shortName(state.Call, longestName))
	}
	return "now " + unbreakable(p.shortName(state.Call, longestName))
}

// writeStandstill says what one component waits for, and what it can still do.
func (p *page) writeStandstill(at explain.Standstill, states componentStates) {
	var clauses []string
	var places []calculus.Place

	// Waits that have the same obstacle share a clause.
	for rest := at.Waits; len(rest) > 0; {
		first := rest[0]
		var labels []string
		var own []calculus.Place
		rest = slices.DeleteFunc(slices.Clone(rest), func(wait explain.Wait) bool {
			alike := wait.Prevented == first.Prevented && wait.Renamed == first.Renamed &&
				slices.Equal(wait.Partners, first.Partners) && slices.Equal(wait.Needs, first.Needs) &&
				slices.Equal(wait.Instead, first.Instead)
			if alike {
				labels, own = append(labels, wait.Label), append(own, wait.Places...)
			}
			return alike
		})
		clauses, places = append(clauses, "waits for "+p.actions(labels, "or")+bracketed(linesOf(own))+p.obstacle(first, states)),
			append(places, own...)
	}

	here := bracketed(linesOf([]calculus.Place{at.Place}))
	switch {
	case len(at.Ready) > 0 && clauses != nil:
		// "It" would be read as the partner, which the clause before names last.
		clauses = append(clauses, unbreakable(p.shortName(at.Component, longestName))+" can do "+p.actions(at.Ready, "or"))
	case len(at.Ready) > 0:
		clauses = append(clauses, "can do only "+p.actions(at.Ready, "or")+here)
	case clauses == nil:
		clauses = append(clauses, "has stopped"+here)
	}

	if places == nil && at.Place.Line > 0 {
		places = append(places, at.Place)
	}
	sentence := p.subject(at.Component, states) + " " + strings.Join(clauses, "; ") + "."
	p.hangingParagraph(WaitRow, Indent, sentence, places...)
	if len(at.Closed) > 0 {
		p.hangingParagraph(NoteRow, Indent+Indent, "It lacks a branch, as "+p.guards(at.Closed)+".", placesOfGuards(at.Closed)...)
	}
}

// obstacle says why a wait is in vain.
func (p *page) obstacle(wait explain.Wait, states componentStates) string {
	partners := make([]string, len(wait.Partners))
	for i, partner := range wait.Partners {
		partners[i] = p.subject(partner, states)
		if state, changed := states[partner]; changed && len(partners) > 1 { // commas would run into those of the list
			partners[i] = unbreakable(p.shortName(partner, longestName)) + bracketed(p.presentState(state))
		}
	}
	switch {
	case wait.Prevented:
		return ", which is prevented"
	case wait.Renamed:
		return ", but " + p.unmetNeeds(partners, wait.Needs) + ", which would match it after renaming"
	case wait.Needs != nil:
		return ", but " + p.unmetNeeds(partners, wait.Needs)
	case wait.Instead != nil:
		return ", but of that name " + p.list(partners, "and") + " can only ever offer " + p.actions(wait.Instead, "or")
	case len(partners) == 1:
		return ", which " + partners[0] + " does not offer"
	case len(partners) > 1:
		return ", which " + p.list(partners, "and") + " do not offer"
	}
	return ", which a restriction or a synchronisation around it blocks"
}

// unmetNeeds says which action each partner does not offer.
func (p *page) unmetNeeds(partners, needs []string) string {
	if len(partners) > 1 && len(slices.Compact(slices.Clone(needs))) == 1 {
		return p.list(partners, "and") + " do not offer " + p.action(needs[0])
	}
	clauses := make([]string, len(partners))
	for i, partner := range partners {
		clauses[i] = partner + " does not offer " + p.action(needs[i])
	}
	return p.list(clauses, "and")
}
