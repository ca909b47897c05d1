package parts

import (
	"slices"

	"github.com/tofro-dev/tofro/calculus"
)

// survey records in each operator what it does with the actions of its operands, and in each leaf the renamings around it.
// It returns the actions that the part may show.
func (c *Components) survey(at *part, renamings [][]calculus.Renamed) map[string]bool {
	if at.leaf != nil {
		at.renamings = renamings
		return at.leaf.Actions()
	}
	if at.Op == calculus.Rename {
		renamings = append(slices.Clip(renamings), at.Renaming)
	}
	var operands []map[string]bool
	for _, inner := range at.parts {
		operands = append(operands, c.survey(inner, renamings))
	}

	switch at.Op {
	case calculus.Handshake:
		at.handshakes = map[string]bool{}
		for action := range operands[1] {
			if partner, _ := c.file.Complement(action); operands[0][partner] {
				at.handshakes[action], at.handshakes[partner] = true, true
				at.changesLevel = at.changesLevel || c.file.IsHigh(action)
			}
		}
	case calculus.Rename:
		for action := range operands[0] {
			at.changesLevel = at.changesLevel || c.file.IsHigh(action) != c.file.IsHigh(c.file.Rename(at.Renaming, action))
		}
	default:
	}
	return c.visibleThrough(at, operands)
}

// Operators reports whether any reasoning from these parts passes through a handshake, and through a renaming.
func (c *Components) Operators() (handshake, renaming bool) {
	for _, at := range c.root.all() {
		handshake, renaming = handshake || len(at.handshakes) > 0, renaming || at.Op == calculus.Rename
	}
	return handshake, renaming
}
