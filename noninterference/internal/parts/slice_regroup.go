package parts

import (
	"context"
	"errors"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/noninterference/internal/network"
	"github.com/tofro-dev/tofro/semantics"
)

// reduceAnyOrder is [reducer.reduce] for the whole system. If the order of the brackets passes the budget, it tries
// with the same budget to join partners first, or the other way round if that is what worked last.
func (b *reducer) reduceAnyOrder(ctx context.Context, a *partState, outside fates) (*reduction, error) {
	orders := [2]reductionOrder{b.reduce, b.reduceRegrouped}
	if b.Regroups {
		slices.Reverse(orders[:])
	}

	budget := b.budget
	r, err := orders[0](ctx, a, outside)
	if !errors.Is(err, semantics.ErrTooManyStates) {
		return r, err
	}
	left := b.budget
	b.budget = budget
	if r, err = orders[1](ctx, a, outside); err != nil {
		b.budget = min(b.budget, left)
		return nil, err
	}
	b.Regroups = !b.Regroups
	return r, nil
}

// A regrouper reduces a network one pair of partners at a time. Its graphs are labelled by rules.
type regrouper struct {
	*reducer
	rules   []network.Rule
	outside fates
	groups  []*reduction // by their first component; nil once joined to another
	sharing [][]int      // for each rule, the groups that take part in it
	// alone has, for each action, the first rule that shows it and needs no partner. It stands for all such rules,
	// so that components which do the same can merge.
	alone map[string]int
}

// reduceRegrouped reduces a part in an order that does not depend on its brackets.
func (b *reducer) reduceRegrouped(ctx context.Context, a *partState, outside fates) (*reduction, error) {
	if a.leaf != nil {
		return b.reduce(ctx, a, outside)
	}
	r, err := b.regroup(ctx, a, outside)
	if err != nil {
		return nil, err
	}
	return r, b.partition(ctx, r)
}

// regroup is [reducer.reduceRegrouped] for an operator, without the last partition, which seldom merges much.
func (b *reducer) regroup(ctx context.Context, a *partState, outside fates) (*reduction, error) {
	if a.Op == calculus.Prefix {
		r := &reduction{part: a.part, fate: outside}
		return r, b.reducePrefix(ctx, r, a, b.reduceRegrouped)
	}
	n := b.region(a.part)
	if n == nil {
		return nil, semantics.ErrTooManyStates
	}

	g := &regrouper{reducer: b, rules: n.Rules, outside: outside, sharing: make([][]int, len(n.Rules)), alone: map[string]int{}}
	for id, rule := range slices.Backward(n.Rules) {
		if len(rule.Moves) == 1 {
			g.alone[rule.Action] = id
		}
		if g.fateOfRule(id) != semantics.Blocked {
			for _, m := range rule.Moves {
				g.sharing[id] = append(g.sharing[id], m.Component)
			}
		}
	}
	rules := n.RulesByAction()
	for i, component := range a.inRegion(a.part) {
		if err := g.addComponent(ctx, component, rules[i]); err != nil {
			return nil, err
		}
	}
	for range len(g.groups) - 1 {
		if err := g.join(ctx, g.nextPair()); err != nil {
			return nil, err
		}
	}

	actionOf := func(name string) []string { return []string{n.Rules[network.RuleOf(name)].Action} }
	return relabelled(g.groups[0], actionOf, b.file.IsHigh), nil
}

// inRegion lists from left to right what has become of the components of a part's region.
func (a *partState) inRegion(at *part) []*partState {
	if at.leaf != nil || at.Op == calculus.Prefix {
		return []*partState{a}
	}
	var all []*partState
	for i, operand := range a.operands {
		all = append(all, operand.inRegion(at.parts[i])...)
	}
	return all
}

// relabelled returns a reduction, yet to be partitioned, that gives each action of another any number of new names.
func relabelled(inner *reduction, names func(string) []string, isHigh func(string) bool) *reduction {
	return &reduction{part: &part{}, operands: []*reduction{inner}, product: network.Relabel(inner.graph(), names, isHigh),
		start: inner.root(), fate: keepAll, names: names}
}

func (g *regrouper) fateOfRule(id int) semantics.Fate {
	if action := g.rules[id].Action; action != calculus.Tau {
		return g.outside(action)
	}
	return semantics.Hidden
}

// fatesOf returns the fates of the rules in a graph that was just made: each is kept while another group needs it.
func (g *regrouper) fatesOf(graph *semantics.Graph) fates {
	known := map[string]semantics.Fate{}
	for _, l := range graph.UsedLabels() {
		if id := network.RuleOf(graph.Name(l)); len(g.sharing[id]) == 1 {
			known[graph.Name(l)] = g.fateOfRule(id)
		}
	}
	return func(name string) semantics.Fate { return known[name] }
}

// addComponent makes a group of one component, given the rules of its actions.
func (g *regrouper) addComponent(ctx context.Context, a *partState, rules map[string][]int) (err error) {
	var inner *reduction
	own := &reduction{part: a.part, fate: keepAll}
	if a.leaf == nil {
		inner, err = g.reduceRegrouped(ctx, a, func(action string) semantics.Fate { return g.fateOfRules(rules[action]) })
	} else if err = g.reduceLeaf(ctx, own, a); err == nil {
		inner = own.operands[0]
	}
	if err != nil {
		return err
	}

	r := relabelled(inner, func(action string) (names []string) {
		for _, id := range rules[action] {
			if rule := g.rules[id]; len(rule.Moves) == 1 {
				id = g.alone[rule.Action]
			}
			if g.fateOfRule(id) != semantics.Blocked && own.fate(action) != semantics.Blocked {
				names = append(names, network.RuleName(id))
			}
		}
		return names
	}, func(string) bool { return false })
	r.fate, g.groups = g.fatesOf(r.product), append(g.groups, r)
	return g.partition(ctx, r)
}

// fateOfRules returns the fate of an action that takes part in some rules. It is kept if it needs a partner in one.
func (g *regrouper) fateOfRules(rules []int) semantics.Fate {
	all := semantics.Blocked
	for _, id := range rules {
		switch fate := g.fateOfRule(id); {
		case fate == semantics.Blocked:
		case fate == semantics.Kept || len(g.rules[id].Moves) > 1:
			return semantics.Kept
		default:
			all = semantics.Hidden
		}
	}
	return all
}

// nextPair returns the two partners with the smallest product. If no group has a partner, it returns the two smallest.
func (g *regrouper) nextPair() (pair [2]int) {
	least := 0
	size := func(group int) int { return g.groups[group].graph().States() }
	consider := func(groups []int) {
		slices.SortStableFunc(groups, func(i, j int) int { return size(i) - size(j) })
		if product := size(groups[0]) * size(groups[1]); least == 0 || product < least {
			least, pair = product, [2]int{min(groups[0], groups[1]), max(groups[0], groups[1])}
		}
	}
	for _, groups := range g.sharing {
		if len(groups) > 1 {
			consider(groups)
		}
	}

	if least == 0 {
		var all []int
		for i, group := range g.groups {
			if group != nil {
				all = append(all, i)
			}
		}
		consider(all)
	}
	return pair
}

// join makes the second group a part of the first.
func (g *regrouper) join(ctx context.Context, pair [2]int) (err error) {
	together := map[string]bool{}
	for id, groups := range g.sharing {
		switch at := slices.Index(groups, pair[1]); {
		case at < 0:
		case slices.Contains(groups, pair[0]):
			together[network.RuleName(id)], g.sharing[id] = true, slices.Delete(groups, at, at+1)
		default:
			groups[at] = pair[0]
		}
	}

	left, right := g.groups[pair[0]], g.groups[pair[1]]
	r := &reduction{part: &part{}, operands: []*reduction{left, right}, together: together}
	r.product, r.pair, err = semantics.Product(ctx, semantics.Limits{MaxStates: max(g.budget, 1)},
		[2]*semantics.Graph{left.graph(), right.graph()}, [2]state{left.root(), right.root()},
		func(name string) bool { return together[name] })
	if err != nil {
		return err
	}
	r.fate, g.groups[pair[0]], g.groups[pair[1]] = g.fatesOf(r.product), r, nil
	return g.partition(ctx, r)
}

// leakingUnits returns the leaves of the units that leak even with their partners.
func (c *Components) leakingUnits(ctx context.Context) ([][]*part, error) {
	const statesPerLeaf = 100
	n := c.Network()
	if n == nil {
		return nil, nil
	}
	units, err := n.LeakingUnits(ctx, statesPerLeaf*c.Leaves)

	var focuses [][]*part
	for _, members := range units {
		var focus []*part
		for _, i := range members {
			focus = append(focus, c.flat.parts[i])
		}
		focuses = append(focuses, focus)
	}
	return focuses, err
}
