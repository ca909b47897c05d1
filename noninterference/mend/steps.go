package mend

import (
	"fmt"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
)

// resequence offers a process without its first step, and with its first two exchanged.
func (p *proposer) resequence(s *site) {
	if s.Kind != calculus.PrefixNode {
		return
	}
	rest := s.Parts[0]
	p.addCandidate(extraStep.across(s.MayBeHigh, false),
		fmt.Sprintf("Leave out the step %s before %s.", brief(p.head(s.node)), brief(p.sourceOf(rest))),
		p.replace(s.Start, rest.Start, ""))

	if rest.Kind == calculus.PrefixNode {
		one, other := p.head(s.node), p.head(rest)
		p.addCandidate(exchangedStep.across(s.MayBeHigh, rest.MayBeHigh),
			fmt.Sprintf("Exchange the steps %s and %s.", brief(one), brief(other)),
			p.replace(s.Start, s.HeadEnd, other), p.replace(rest.Start, rest.HeadEnd, one))
	}
}

// addStep offers a step that the model has elsewhere, after a prefix or a guard on the leak's route.
func (p *proposer) addStep(s *site) {
	if s.parent == nil || !slices.Contains(s.parent.Parts, s.node) || p.routeWeight(s) == 0 ||
		s.parent.Kind != calculus.PrefixNode && s.parent.Kind != calculus.IfNode {
		return
	}

	var steps []string
	for _, other := range p.pool.actions {
		if !other.MayBeHigh && len(other.Variables) == 0 && headMovable(other, s) {
			steps = append(steps, p.head(other.node))
		}
		if partner, ok := p.file.Complement(other.Name); ok && !other.MayBeHigh {
			steps = append(steps, partner)
		}
	}
	for _, step := range first(steps) {
		p.insertStep(missingStep, s, step)
	}
}

func (p *proposer) insertStep(k slip, before *site, step string) {
	p.addCandidate(k, fmt.Sprintf("Add the step %s before %s.", brief(step), brief(p.sourceOf(before.node))),
		Edit{before.Start, before.Start, step + "."})
}

// headMovable is [movable] for a prefix without what follows it.
func headMovable(from, to *site) bool {
	return movable(&site{node: &node{Numbers: from.Numbers}, scope: from.scope}, to)
}
