package parts

import (
	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/noninterference/internal/system"
	"github.com/tofro-dev/tofro/semantics"
)

// deadActions has, for an operand of a ||, the actions that it can never do there, as its partner never joins in.
// Blocking them inside the operand changes nothing of the whole, and lets an operand shrink whose partner is restricted.
type deadActions map[*part]map[string]bool

// block returns the fates of a part's actions with its dead ones blocked.
func (d deadActions) block(at *part, outside fates) fates {
	dead := d[at]
	if dead == nil {
		return outside
	}
	return func(action string) semantics.Fate {
		if dead[action] {
			return semantics.Blocked
		}
		return outside(action)
	}
}

// findDeadActions returns actions that are dead from a state on, under some fates. Each pass carries the news one partner further.
func (c *Components) findDeadActions(from *partState, outside fates) (deadActions, error) {
	const mostPasses = 4
	dead := deadActions{}
	for pass, before := 0, 0; pass < mostPasses; pass++ {
		if _, err := c.liveActions(from, outside, dead); err != nil {
			return nil, err
		}

		count := 0
		for _, actions := range dead {
			count += len(actions)
		}
		if count == before {
			break
		}
		before = count
	}
	return dead, nil
}

// liveActions returns at least the actions that a part can still show, and adds to dead those that its operands wait for in vain.
func (c *Components) liveActions(a *partState, outside fates, dead deadActions) (_ map[string]bool, err error) {
	outside = dead.block(a.part, outside)
	if a.leaf != nil {
		g := a.leaf.Graph
		g = g.View(func(l semantics.Label) semantics.Fate {
			if outside(g.Name(l)) == semantics.Blocked {
				return semantics.Blocked
			}
			return semantics.Kept
		}).Reachable(a.state)
		return system.New(g).Actions(), nil
	}

	operands, inside := a.operands, c.operandFates(a.part, outside)
	if a.Op == calculus.Prefix {
		next, _, err := a.afterPrefix()
		if err != nil {
			return nil, err
		}
		operands, inside = []*partState{next}, outside
	}
	shown := make([]map[string]bool, len(operands))
	for i, operand := range operands {
		if shown[i], err = c.liveActions(operand, inside, dead); err != nil {
			return nil, err
		}
	}

	// A | is left out, as the actions of CCS have no instances.
	if a.Op == calculus.Par {
		for i, operand := range operands {
			for action := range shown[i] {
				if c.covers(a.part, action) && !shown[1-i][action] {
					if dead[operand.part] == nil {
						dead[operand.part] = map[string]bool{}
					}
					dead[operand.part][action] = true
					delete(shown[i], action)
				}
			}
		}
	}
	return c.visibleThrough(a.part, shown), nil
}
