package mend

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/noninterference"
)

// What an author left out is not in the text. These edits guess it from the loose ends that it leaves, and from what stands nearby.

var plainAction = regexp.MustCompile(`^\p{Ll}[\pL\pN_]*`)

// unansweredSteps lists the steps that some component offers, or waits for at the end of the route, and that never happen.
func (p *proposer) unansweredSteps(route *noninterference.Route) (steps []string) {
	add := func(step string) {
		if partner, ok := p.file.Complement(step); ok {
			step = partner
		}
		if !slices.Contains(steps, step) {
			steps = append(steps, step)
		}
	}
	for _, s := range p.sites {
		if use := p.before.uses[s.Start]; s.Kind == calculus.PrefixNode && use != nil && len(use.actions) == 0 {
			add(p.head(s.node))
		}
	}
	if route != nil {
		for _, standstill := range route.Standstills {
			for _, wait := range standstill.Waits {
				if !wait.Prevented && !p.before.actions[wait.Label] && len(wait.Instead) <= 1 {
					add(wait.Label)
				}
			}
		}
	}
	for _, s := range p.pool.actions {
		if step := p.mirrored(s.node, s.HeadEnd); step != "" && p.before.fading > 0 && p.inSet(s.Name) && !p.before.actions[step] {
			add(step)
		}
	}
	return few(steps)
}

// mirrored returns a prefix, up to some offset, with the other value for its last argument, if that is one of two.
// Otherwise it returns "".
func (p *proposer) mirrored(n *node, end int) string {
	if n.Kind != calculus.PrefixNode || len(n.Numbers) == 0 || endsInRange(n) {
		return ""
	}
	pairs := [][]string{{"0", "1"}, {"false", "true"}}
	for _, enum := range p.enums {
		pairs = append(pairs, enum.Variables)
	}

	last := n.Numbers[len(n.Numbers)-1]
	for _, pair := range pairs {
		if at := slices.Index(pair, p.sourceOf(last)); at >= 0 && len(pair) == 2 {
			return p.oneLine(apply(p.source, n.Start, end, []Edit{{last.Start, last.End, pair[1-at]}}))
		}
	}
	return ""
}

// unwrittenSteps lists the actions that are declared and never written, bare and with each variable.
func (p *proposer) unwrittenSteps(s *site) (steps []string) {
	for _, name := range p.flaws.unwritten {
		steps = append(steps, name)
		for _, variable := range s.scope {
			steps = append(steps, name+"("+variable+")")
		}
	}
	return few(steps)
}

// stepsThatUse lists the steps that hand an unused variable to another component, after a prefix on the leak's route.
func (p *proposer) stepsThatUse(s *site) (steps []string) {
	if s.parent.Kind != calculus.PrefixNode || p.routeWeight(s) == 0 {
		return nil
	}
	for _, variable := range p.flaws.unusedAt(s) {
		for _, other := range first(p.pool.actions) {
			step := other.Name + "(" + variable + ")"
			if slices.Contains(s.scope, variable) && len(other.Numbers) == 1 && p.inSet(other.Name) && !slices.Contains(steps, step) {
				steps = append(steps, step)
			}
		}
	}
	return few(steps)
}

// addLooseStep offers those steps before any process of a component.
func (p *proposer) addLooseStep(s *site) {
	if s.parent == nil || p.pool.composite[s.statement] || !slices.Contains(stepStarts, s.Kind) {
		return
	}
	for _, step := range slices.Concat(p.pool.unanswered, p.unwrittenSteps(s), p.stepsThatUse(s)) {
		p.insertStep(looseStep, s, step)
	}
}

var stepStarts = []calculus.NodeKind{calculus.PrefixNode, calculus.CallNode, calculus.GroupNode, calculus.NilNode}

// ownCall returns the call by which a definition starts over, with its parameters as they are.
func ownCall(definition *node) string { return call(definition.Name, definition.Variables) }

func call(name string, arguments []string) string {
	if len(arguments) == 0 {
		return name
	}
	return name + "(" + strings.Join(arguments, ", ") + ")"
}

// looseBranches lists branches that answer an unanswered step, and then go on as a neighbour does or start over.
func (p *proposer) looseBranches(s *site, neighbours []*node) (branches []string) {
	if s.statement.Kind != calculus.DefinitionNode || p.pool.composite[s.statement] {
		return nil
	}
	var endings []string
	for _, step := range p.unwrittenSteps(s) {
		endings = append(endings, step+"."+ownCall(s.statement))
	}
	endings = append(endings, ownCall(s.statement))
	for _, n := range neighbours {
		if n.Kind == calculus.PrefixNode && !endsInRange(n) {
			endings = append(endings, cmp.Or(p.mirrored(n.Parts[0], n.End), p.sourceOf(n.Parts[0])))
		}
	}

	for _, ending := range endings {
		for _, step := range p.pool.unanswered {
			branches = append(branches, step+"."+ending)
		}
	}
	for _, step := range p.unwrittenSteps(s) {
		branches = append(branches, step+"."+ownCall(s.statement))
	}
	return first(branches)
}

// elseBranches lists what the other ifs of a site's definition do when their guards fail.
func (p *proposer) elseBranches(s *site) (branches []string) {
	for _, guard := range p.pool.ifs {
		if guard.statement == s.statement && len(guard.Parts) == 2 && !endsInRange(guard.Parts[1]) && len(branches) < fewAlternatives &&
			movable(&site{node: guard.Parts[1], scope: guard.scope}, s) {
			branches = append(branches, p.sourceOf(guard.Parts[1]))
		}
	}
	return branches
}

// addLooseBranch offers a state one of the loose branches, and an if without an else one of those or another's else.
func (p *proposer) addLooseBranch(s *site) {
	switch {
	case s.Kind == calculus.IfNode && len(s.Parts) == 1:
		likeThen := cmp.Or(p.mirrored(s.Parts[0], s.End), ownCall(s.statement))
		for _, branch := range slices.Concat(p.elseBranches(s), p.looseBranches(s, s.Parts), []string{likeThen, ownCall(s.statement)}) {
			p.addCandidate(missingElse, fmt.Sprintf("Add %s to the guard %s.", brief("else "+branch), brief(p.sourceOf(s.Numbers[0]))),
				Edit{s.End, s.End, " else " + branch})
		}
	case isState(s):
		neighbours := []*node{s.node}
		if s.Kind == calculus.ChoiceNode {
			neighbours = s.Parts
		} else if s.parent.Kind == calculus.PrefixNode { // a choice here would have had parentheses
			return
		}
		for _, branch := range p.looseBranches(s, neighbours) {
			before, after := s.beside(branch)
			p.addCandidate(looseBranch, fmt.Sprintf("Add the branch %s beside %s.", brief(branch), brief(p.sourceOf(s.node))),
				around(s.node, before, nil, after)...)
		}
	}
}

// startOver offers a call of the definition that a site is in, with its parameters as they are or with one of them changed.
// It also offers the others whose parameters are named like variables there.
func (p *proposer) startOver(s *site) {
	own := s.statement
	if own.Kind != calculus.DefinitionNode || len(s.scope) == 0 || p.pool.composite[own] {
		return
	}
	start := s.Start
	if s.parent.Kind == calculus.PrefixNode {
		start = s.parent.Start
	}

	p.rewrite(wrongReturn, start, s.End, p.replace(s.Start, s.End, ownCall(own)))
	for _, d := range first(p.definitions) {
		inScope := !slices.ContainsFunc(d.Variables, func(name string) bool { return !slices.Contains(s.scope, name) })
		if len(d.Variables) > 0 && inScope && !p.pool.composite[d] {
			p.rewrite(wrongCall, start, s.End, p.replace(s.Start, s.End, ownCall(d)))
		}
	}

	for i, parameter := range own.Variables {
		values := slices.DeleteFunc(slices.Clone(s.scope), func(name string) bool { return slices.Contains(own.Variables, name) })
		if s.Name != own.Name {
			values = append(values, "0", parameter+" + 1")
		}
		for _, value := range values {
			arguments := slices.Clone(own.Variables)
			arguments[i] = value
			p.rewrite(wrongUpdate, start, s.End, p.replace(s.Start, s.End, call(own.Name, arguments)))
		}
	}
}

// conditions lists simple guards that could stand at a site: the model's functions and comparisons of the variables there.
// Those that name something unused are apart.
func (p *proposer) conditions(s *site) (loose, others []string) {
	unused := p.flaws.unusedAt(s)
	add := func(condition string, names ...string) {
		if slices.ContainsFunc(names, func(name string) bool { return slices.Contains(unused, name) }) {
			loose = append(loose, condition)
		} else {
			others = append(others, condition)
		}
	}
	values := slices.Clone(s.scope)
	for _, c := range first(p.constants) {
		values = append(values, c.Name)
	}
	for _, enum := range p.enums {
		values = append(values, enum.Variables...)
	}
	values = first(values)

	for i, v := range s.scope {
		add(v, v)
		add("not "+v, v)
		add(v+" > 0", v)
		for _, w := range values[min(i+1, len(values)):] {
			add(v+" == "+w, v, w)
			add(v+" < "+w, v, w)
		}
	}
	return first(loose), first(others)
}

// applications lists the model's functions of one or two arguments, applied to a variable of a site and to a constant or a member.
func (p *proposer) applications(s *site) (calls []string) {
	var fixed []string
	for _, c := range p.constants {
		fixed = append(fixed, c.Name)
	}
	for _, enum := range p.enums {
		fixed = append(fixed, enum.Variables...)
	}

	for _, f := range first(p.predicates) {
		for _, v := range s.scope {
			if len(f.Variables) == 1 {
				calls = append(calls, call(f.Name, []string{v}))
			}
			for _, w := range first(slices.Concat(fixed, s.scope)) {
				if len(f.Variables) == 2 && w != v {
					calls = append(calls, call(f.Name, []string{w, v}), call(f.Name, []string{v, w}))
				}
			}
		}
	}
	return first(calls)
}

// addCheck offers a guard between an input on the leak's route and what it leads to.
func (p *proposer) addCheck(s *site) {
	if s.parent == nil || s.parent.Kind != calculus.GroupNode && s.parent.Kind != calculus.ChoiceNode || p.routeWeight(s) == 0 ||
		s.Kind != calculus.PrefixNode && s.Kind != calculus.CallNode || endsInRange(s.node) {
		return
	}

	guards, _ := p.conditions(s)
	endings := []string{""}
	if s.parent.Kind == calculus.GroupNode { // parentheses that hold a plain sequence may have held an if
		guards = append(guards, p.applications(s)...)
		for _, guard := range first(p.pool.guards) {
			if movable(guard, s) {
				guards = append(guards, p.sourceOf(guard.node))
			}
		}
		for _, branch := range slices.Concat(p.elseBranches(s), p.looseBranches(s, []*node{s.node})) {
			endings = append(endings, " else "+branch)
		}
	}

	for _, ending := range endings[:min(len(endings), 4)] {
		for _, guard := range first(guards) {
			before, after := "if "+guard+" then ", ending
			if s.parent.Kind == calculus.ChoiceNode {
				before, after = "("+before, ")"
			}
			summary := fmt.Sprintf("Offer %s only if %s", brief(p.sourceOf(s.node)), brief(guard))
			if ending != "" {
				summary += ", and " + brief(strings.TrimSpace(ending))
			}
			edits := slices.DeleteFunc(around(s.node, before, nil, after), func(e Edit) bool { return e.Text == "" })
			p.addCandidate(missingCheck, summary+".", edits...)
		}
	}
}

// addCondition offers a guard, or a function that compares, with one more condition.
func (p *proposer) addCondition(s *site) {
	isGuard := s.parent.Kind == calculus.IfNode || s.parent.Name == "if" && s.parent.Numbers[0] == s.node
	if !isGuard && !slices.Contains(p.predicates, s.parent.node) || p.routeWeight(s) == 0 {
		return
	}
	loose, others := p.conditions(s)
	for i, condition := range slices.Concat(loose, others) {
		k := missingCondition
		if i < len(loose) {
			k = loosePart
		}
		p.editExpression(k, s, Edit{s.End, s.End, " and " + condition})
		if i < len(loose) || !isGuard {
			p.editExpression(k, s, Edit{s.End, s.End, " or " + condition})
		}
	}
}

// addOperation offers an expression with an operation that the model has elsewhere, or with one on something unused.
func (p *proposer) addOperation(s *site) {
	if s.parent.Kind == calculus.ConstantNode || s.parent.Kind == calculus.BinderNode || s.parent.Kind == calculus.OddsNode {
		return
	}
	whole := p.sourceOf(s.node)
	if len(s.Parts) > 1 {
		whole = "(" + whole + ")"
	}

	// An argument may have been the parameter, with something done to it.
	parameter := p.parameterFor(&site{parent: s})
	if slices.Contains(s.scope, parameter) && whole != parameter && whole != "0" {
		for _, operator := range []string{" + ", " - ", " ++ "} {
			p.editExpression(missingPart, s, Edit{s.Start, s.Start, parameter + operator})
		}
	}
	if s.Value != "" || p.routeWeight(s) == 0 || s.parent.Kind == calculus.IfNode {
		return
	}

	for _, name := range p.flaws.unusedAt(s) {
		isConstant := slices.ContainsFunc(p.constants, func(c *node) bool { return c.Name == name })
		if name != whole && (isConstant || slices.Contains(s.scope, name)) {
			for _, operator := range []string{" + ", " - ", " % ", " xor "} {
				p.editExpression(loosePart, s, p.replace(s.Start, s.End, whole+operator+name))
			}
			p.editExpression(loosePart, s, p.replace(s.Start, s.End, name+" - "+whole))
		}
	}
	for _, operator := range few(p.pool.operations) {
		operand := operator.parent.Parts[slices.Index(operator.parent.Parts, operator.node)+1]
		if written := p.oneLine(p.source[operator.Start:operand.End]); !strings.HasSuffix(p.sourceOf(s.node), written) &&
			p.sourceOf(operand) != whole && movable(&site{node: operand, scope: operator.scope}, s) {
			p.editExpression(missingOperation, s, p.replace(s.Start, s.End, whole+" "+written))
		}
	}
}
