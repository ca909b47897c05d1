package parts

import (
	"errors"
	"maps"
	"slices"
	"strconv"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/noninterference/internal/network"
	"github.com/tofro-dev/tofro/semantics"
)

// maxMoves bounds the moves of the rules that synchronisations make, as a choice of partners on both sides multiplies them.
const maxMoves = 200_000

var errTooManyRules = errors.New("the components can synchronise in too many ways")

// A flattened tree is a network, with the part that each of its components is.
type flattened struct {
	*network.Network // nil if the tree has none
	parts            []*part
	moves, prefixes  int
	stopsAtPrefixes  bool // a prefix is then a component, which has no graph
}

// Network returns the system without its brackets, or nil if that would be too large.
func (c *Components) Network() *network.Network {
	if c.flat != nil {
		return c.flat.Network
	}

	flat := &flattened{Network: &network.Network{}}
	rules, err := c.flatten(c.root, flat)
	if c.flat = flat; err != nil || len(flat.parts) < 2 {
		flat.Network = nil
		return nil
	}

	for i, rule := range rules {
		switch {
		case rule.Action == calculus.Tau:
			rules[i].Kind = network.Silent
		case c.file.IsHigh(rule.Action):
			rules[i].Kind = network.High
		case c.file.IsDowngrade(rule.Action):
			rules[i].Kind = network.Downgrade
		default:
			rules[i].Kind = network.Low
		}
	}
	flat.Rules = rules
	return flat.Network
}

// region returns the network of a part down to its leaves and prefixes, or nil if that would be too large.
// A prefix is gone once it fires, so only such a network fits every state of the part. Its rules have no kinds.
func (c *Components) region(at *part) *flattened {
	if _, known := c.regions[at]; !known {
		c.regions[at] = nil
		flat := &flattened{Network: &network.Network{}, stopsAtPrefixes: true}
		if rules, err := c.flatten(at, flat); err == nil {
			flat.Rules, c.regions[at] = rules, flat
		}
	}
	return c.regions[at]
}

// flatten adds the components of a part to a network, and returns the rules by which the part moves.
func (c *Components) flatten(at *part, flat *flattened) ([]network.Rule, error) {
	if at.leaf != nil {
		var actions []string
		for _, l := range at.leaf.Graph.UsedLabels() {
			actions = append(actions, at.leaf.Graph.Name(l))
		}
		return flat.add(at, at.leaf.Graph, actions), nil
	}
	if at.Op == calculus.Prefix && flat.stopsAtPrefixes {
		return flat.add(at, nil, slices.Sorted(maps.Keys(c.visible(at)))), nil
	}

	first := len(flat.parts)
	var operands [2][]network.Rule
	for i, inner := range at.parts {
		var err error
		if operands[i], err = c.flatten(inner, flat); err != nil {
			return nil, err
		}
	}

	rules := operands[0]
	covered := func(rule network.Rule) bool { return rule.Action != calculus.Tau && c.covers(at, rule.Action) }
	switch at.Op {
	case calculus.Prefix:
		return append(rules, flat.startTogether(first, at.Label)), nil
	case calculus.Restrict:
		return slices.DeleteFunc(rules, covered), nil
	case calculus.Hide:
		for i, rule := range rules {
			if covered(rule) {
				rules[i].Action = calculus.Tau
			}
		}
		return rules, nil
	case calculus.Rename:
		for i, rule := range rules {
			rules[i].Action = c.file.Rename(at.Renaming, rule.Action)
		}
		return rules, nil
	case calculus.Handshake:
		joint, err := flat.meet(operands, func(rule network.Rule) (string, string, bool) {
			partner, ok := c.file.Complement(rule.Action)
			return partner, calculus.Tau, ok
		})
		return slices.Concat(rules, operands[1], joint), err
	default:
		joint, err := flat.meet(operands, func(rule network.Rule) (string, string, bool) {
			return rule.Action, rule.Action, covered(rule)
		})
		return append(slices.DeleteFunc(append(rules, operands[1]...), covered), joint...), err
	}
}

// add adds a component, and returns the rules by which it moves alone.
func (f *flattened) add(at *part, g *semantics.Graph, actions []string) (rules []network.Rule) {
	for _, action := range actions {
		rules = append(rules, network.Rule{Action: action, Moves: []network.Move{{Component: len(f.parts), Action: action}}})
	}
	f.parts, f.Components = append(f.parts, at), append(f.Components, g)
	return rules
}

// startTogether makes the components from first on wait for a prefix, and returns the rule by which it fires.
func (f *flattened) startTogether(first int, label string) network.Rule {
	f.prefixes++
	rule, start := network.Rule{Action: label}, "\x00start"+strconv.Itoa(f.prefixes) // no name in a model can spell it
	for i := first; i < len(f.Components); i++ {
		f.Components[i] = prefixed(start, false, f.Components[i], f.Components[i].Root(0))
		rule.Moves = append(rule.Moves, network.Move{Component: i, Action: start})
	}
	return rule
}

// meet returns the rules in which both operands move. For a rule of the right one, needs gives the action that the left must do,
// and what the two then show.
func (f *flattened) meet(operands [2][]network.Rule, needs func(network.Rule) (partner, shown string, ok bool)) ([]network.Rule, error) {
	var joint []network.Rule
	var left map[string][]network.Rule
	for _, rule := range operands[1] {
		partner, shown, ok := needs(rule)
		if !ok {
			continue
		}
		if left == nil {
			left = map[string][]network.Rule{}
			for _, other := range operands[0] {
				left[other.Action] = append(left[other.Action], other)
			}
		}

		for _, other := range left[partner] {
			if f.moves += len(other.Moves) + len(rule.Moves); f.moves > maxMoves {
				return nil, errTooManyRules
			}
			joint = append(joint, network.Rule{Action: shown, Moves: slices.Concat(other.Moves, rule.Moves)})
		}
	}
	return joint, nil
}
