package parts

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/noninterference/internal/system"
	"github.com/tofro-dev/tofro/semantics"
)

const (
	// maxParts bounds the tree of components, which sharing can make exponential.
	maxParts = 20_000
	// maxPrefixes is how far behind prefixes an operator is looked for.
	maxPrefixes = 16
)

// Components is a process taken apart: a tree of operators, whose leaves have been explored on their own.
type Components struct {
	Leaves int     // the number of components
	Bound  float64 // an upper bound on the states of the whole: the product of those of the components
	Coins  bool    // whether some component can reach a coin on its own
	IsCut  bool    // whether some component is cut off, at states that the whole system does not reach
	// Regroups is whether a slice is first reduced partner by partner, and only then by the brackets. It follows what worked last.
	Regroups bool

	process  semantics.Process
	file     *calculus.File
	root     *part
	limits   semantics.Limits
	explored map[semantics.Process]*leafExploration // so that equal components share one graph
	slicer   *slicer                                // nil until a slice is tried
	flat     *flattened                             // nil until the network is asked for
	regions  map[*part]*flattened                   // the networks of [Components.region], as far as they were asked for

	// These serve only while the tree is built.
	partCount   int
	needsSurvey bool                       // there is a | or a renaming
	ancestors   map[semantics.Process]bool // the processes above the one at hand
}

// A part is an operator over parts, or a leaf that was explored.
type part struct {
	semantics.Shape
	parts      []*part
	leaf       *system.System
	expanded   int                  // of a leaf that is cut off: the states below this have their edges. The whole system reaches no other
	handshakes map[string]bool      // of a |: the actions that its operands may shake hands on
	renamings  [][]calculus.Renamed // of a leaf: the renamings around it, the outermost first

	// changesLevel is set for a | that may shake hands on a high action, and for a renaming that makes a high action low
	// or a low one high. The views of such a part are not made of its operands' views: in h.l.0 | 'h.0 the handshake is in both.
	changesLevel bool
}

// all lists a part and all the parts inside it, level by level.
func (at *part) all() []*part {
	all := []*part{at}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].parts...)
	}
	return all
}

var errTooManyParts = errors.New("the components are no smaller than the whole")

// AsOnePart returns a process, whose whole system has been built, as its own one component.
func AsOnePart(p semantics.Process, whole *system.System) *Components {
	return &Components{process: p, file: p.Model().File(), root: &part{leaf: whole}}
}

// TakeApart explores each component of p on its own, within the limits. It returns nil if that does not help.
func TakeApart(ctx context.Context, p semantics.Process, limits semantics.Limits) (*Components, error) {
	c := &Components{process: p, file: p.Model().File(), limits: limits,
		explored: map[semantics.Process]*leafExploration{}, ancestors: map[semantics.Process]bool{}, regions: map[*part]*flattened{}}
	var err error
	if c.root, err = c.buildTree(p); err != nil || c.Leaves < 2 {
		return nil, ctx.Err()
	}

	// A component that is too large or mistaken on its own may be neither in its place, so it is for the whole system to say.
	if err := c.exploreLeaves(ctx); err != nil || c.splitsSteps(c.root) {
		return nil, ctx.Err()
	}
	return c, ctx.Err()
}

// buildTree returns the tree of the operators of p, with leaves that are not yet explored.
func (c *Components) buildTree(p semantics.Process) (*part, error) {
	if c.partCount++; c.partCount > maxParts {
		return nil, errTooManyParts
	}

	// A prefix is worth taking apart only if an operator lies behind it. A process that
	// recurses through an operator is a leaf where it comes again, or the tree would not end.
	shape, err := p.Shape()
	behind := shape
	for i := 0; i < maxPrefixes && behind.Op == calculus.Prefix && err == nil; i++ {
		behind, err = behind.Parts[0].Shape()
	}
	if err != nil || behind.Op == calculus.Nil || behind.Op == calculus.Prefix || c.ancestors[p] {
		c.Leaves++
		return &part{}, err
	}

	c.ancestors[p] = true
	defer delete(c.ancestors, p)
	whole := &part{Shape: shape}
	c.needsSurvey = c.needsSurvey || shape.Op == calculus.Handshake || shape.Op == calculus.Rename
	for _, operand := range shape.Parts {
		inner, err := c.buildTree(operand)
		if err != nil {
			return nil, err
		}
		whole.parts = append(whole.parts, inner)
	}
	return whole, nil
}

// splitsSteps reports whether high, or the set of an operator, covers only a part of some multi-action, as {a} does of a|b,
// or a renaming may bring that about. Reasoning from parts takes each step as one action, so it would then be wrong.
func (c *Components) splitsSteps(root *part) bool {
	sets, multi := []calculus.Set{{High: true}}, map[string]bool{}
	note := func(label string) {
		if strings.Contains(label, "|") {
			multi[label] = true
		}
	}

	// Collect the sets of the operators, and the multi-actions of the prefixes, renamings and leaves.
	renames := false
	for _, at := range root.all() {
		sets = append(sets, at.Set)
		note(at.Label)
		for _, pair := range at.Renaming {
			renames = true
			note(pair.New)
		}
	}
	for _, leaf := range c.explored {
		for _, l := range leaf.system.Graph.UsedLabels() {
			note(leaf.system.Graph.Name(l))
		}
	}

	for label := range multi {
		if renames || slices.ContainsFunc(sets, func(set calculus.Set) bool { return c.file.Splits(set, label) }) {
			return true
		}
	}
	return false
}
