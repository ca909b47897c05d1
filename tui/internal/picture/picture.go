// Package picture draws the transition system around a run, in text.
//
// The states are laid out as a tree that grows to the right, each drawn once,
// where it is first reached. An edge to a state drawn elsewhere ends in its
// number. What does not fit the width continues on a line of its own.
package picture

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/theme"
)

// Options say how to draw.
type Options struct {
	Theme         *theme.Theme
	Width, Height int
	// Class returns the number of a state's class, if it is known.
	Class func(semantics.Process) (int, bool)
}

// A Picture is a drawing, and the states that its numbers stand for.
type Picture struct {
	Lines  []string
	States []semantics.Process
	Whole  bool // nothing was left out
}

type node struct {
	process semantics.Process
	number  int
	depth   int
	links   []link
	more    int // steps left out
}

type link struct {
	step  semantics.Step
	to    *node
	first bool // the target is drawn here
	taken bool // by the run
}

// A reach bounds how much of the system is drawn.
type reach struct{ states, depth, fanOut int }

// Draw draws the whole system of a run if that fits, and else the largest
// neighbourhood of the current state that does.
func Draw(run *semantics.Run, o Options) Picture {
	steps := run.Steps()
	d := &drawer{Options: o, current: run.Current()}
	if p := d.draw(run.Start(), steps, reach{48, 48, 10}); p.Whole && len(p.Lines) <= o.Height {
		return p
	}
	from := run.Start()
	if len(steps) > 1 {
		from, steps = steps[len(steps)-2].To, steps[len(steps)-1:]
	}
	var p Picture
	for _, r := range []reach{{40, 5, 4}, {30, 3, 4}, {20, 2, 4}, {12, 2, 2}, {12, 1, max(1, o.Height-2-len(steps))}} {
		r.depth += len(steps)
		if p = d.draw(from, steps, r); len(p.Lines) <= o.Height {
			break
		}
	}
	p.Whole = false
	return p
}

type drawer struct {
	Options
	current semantics.Process
	nodes   []*node
	pending []*node // those that did not fit the width
	lines   []string
	states  []semantics.Process
}

func (d *drawer) find(p semantics.Process) *node {
	if i := slices.IndexFunc(d.nodes, func(n *node) bool { return n.process.Same(p) }); i >= 0 {
		return d.nodes[i]
	}
	return nil
}

// collect finds the states nearest first, so that each hangs from a shortest way to it.
func (d *drawer) collect(from semantics.Process, run []semantics.Step, r reach) (whole bool) {
	d.nodes, whole = []*node{{process: from}}, true
	for i := 0; i < len(d.nodes); i++ {
		n := d.nodes[i]
		steps, err := n.process.Steps()
		var taken []semantics.Step
		for j, at := 0, from; j < len(run); at, j = run[j].To, j+1 {
			if at.Same(n.process) && !slices.ContainsFunc(taken, run[j].Same) {
				taken = append(taken, run[j])
			}
		}
		room := r.fanOut
		if n.depth >= r.depth || len(run) > 0 && r.depth < 4 && i > 0 && n.depth == len(run) && !n.process.Same(d.current) {
			room = 0
		}
		room = max(0, room-len(taken))
		for _, step := range steps {
			l := link{step: step, taken: slices.ContainsFunc(taken, step.Same)}
			if !l.taken && (room == 0 || len(d.nodes) >= r.states && d.find(step.To) == nil) {
				room = 0
				n.more++
				continue
			}
			if l.to = d.find(step.To); l.to == nil {
				l.to, l.first = &node{process: step.To, depth: n.depth + 1}, true
				d.nodes = append(d.nodes, l.to)
			}
			if n.links = append(n.links, l); !l.taken {
				room--
			}
		}
		if whole = whole && n.more == 0 && err == nil; !whole && r.depth == r.states {
			return false // only the whole system was wanted
		}
	}
	return whole
}

func (d *drawer) draw(from semantics.Process, run []semantics.Step, r reach) Picture {
	whole := d.collect(from, run, r)
	d.lines, d.states = nil, nil
	d.numberFrom(d.nodes[0])
	for d.pending = []*node{d.nodes[0]}; len(d.pending) > 0; d.pending = d.pending[1:] {
		d.tree(d.pending[0], "", "")
	}
	return Picture{d.lines, d.states, whole}
}

// numberFrom numbers the states in reading order.
func (d *drawer) numberFrom(n *node) {
	d.states = append(d.states, n.process)
	n.number = len(d.states)
	for _, l := range n.links {
		if l.first {
			d.numberFrom(l.to)
		}
	}
}

// tree draws n after the text so far. Further lines start with margin.
func (d *drawer) tree(n *node, line, margin string) {
	t := d.Theme
	name := d.name(n, true)
	line, margin = line+name, margin+strings.Repeat(" ", t.Width(name))
	branches := len(n.links)
	if n.more > 0 {
		branches++
	}
	if n.more > 0 && len(n.links) == 0 {
		line += t.Dim.Render(" …")
	}
	if len(n.links) == 0 {
		d.lines = append(d.lines, line)
		return
	}
	for i, l := range n.links {
		fork, below := forks(i, branches)
		arrow := t.Dim.Render(fork) + d.arrow(l)
		if i > 0 {
			line = margin
		}
		further := margin + t.Dim.Render(below) + strings.Repeat(" ", t.Width(arrow)-t.Width(below))
		if l.first && d.fits(l.to, t.Width(line+arrow)) {
			d.tree(l.to, line+arrow, further)
			continue
		}
		end := d.name(l.to, false)
		if l.first {
			d.pending, end = append(d.pending, l.to), end+t.Dim.Render(" ↓")
		}
		d.lines = append(d.lines, line+arrow+end)
	}
	if n.more > 0 {
		d.lines = append(d.lines, margin+t.Dim.Render(fmt.Sprintf("└ %d more", n.more)))
	}
}

func forks(i, branches int) (fork, below string) {
	switch {
	case branches == 1:
		return "", ""
	case i == 0:
		return "┬", "│"
	case i == branches-1:
		return "└", " "
	}
	return "├", "│"
}

// fits reports whether n and the edges that leave it fit after so many columns.
func (d *drawer) fits(n *node, column int) bool {
	widest := 2
	for _, l := range n.links {
		widest = max(widest, 3+d.Theme.Width(d.arrow(l)+d.name(l.to, !l.first || len(l.to.links) == 0)))
	}
	return len(n.links) == 0 || column+d.Theme.Width(d.name(n, true))+widest <= d.Width
}

// name shows a state by its number and the letter of its class.
func (d *drawer) name(n *node, here bool) string {
	text, style := fmt.Sprint(n.number), d.Theme.Bold
	if class, known := d.Class(n.process); known {
		text, style = text+Letters(class), d.Theme.Classes[class%len(d.Theme.Classes)]
	}
	switch {
	case !here:
	case n.process.Same(d.current):
		return style.Reverse(true).Render("●" + enclose(n.process, text))
	default:
		text = enclose(n.process, text)
	}
	return style.Render(text)
}

func enclose(p semantics.Process, text string) string {
	if p.IsCoin() {
		return "<" + text + ">"
	}
	return "(" + text + ")"
}

// Letters names a class: a to z, then aa.
func Letters(class int) string {
	if class < 26 {
		return string(rune('a' + class))
	}
	return Letters(class/26-1) + Letters(class%26)
}

func (d *drawer) arrow(l link) string {
	const longestLabel = 16
	t := d.Theme
	shaft, text, style := "─", calculus.Action(l.step.Label), t.Low
	isHigh := l.step.To.Model().File().IsHigh
	switch hides := l.step.Hides(); {
	case l.step.Probability != nil:
		shaft, text, style = "╌", l.step.Probability.RatString(), t.Number
	case hides != "" && isHigh(hides):
		shaft, text, style = "═", "τ("+calculus.Action(hides)+")", t.High
	case l.step.IsSilent():
		shaft, text, style = "┄", "τ", t.Silent
	case isHigh(l.step.Label):
		shaft, style = "═", t.High
	}
	head := "▶"
	if l.taken {
		head, style = "»»", style.Bold(true).Underline(true)
	}
	return style.Render(shaft + t.Clip(text, longestLabel) + shaft + head)
}

// Legend explains the symbols, in one line of 78 columns.
func Legend(t *theme.Theme) string {
	return t.Dim.Render("● now  »» run  <coin>  ") + t.Low.Render("─low─") + "  " + t.High.Render("═high═") + "  " +
		t.Silent.Render("┄silent┄") + "  " + t.Number.Render("╌odds╌") + t.Dim.Render("  3b: state 3, class b")
}
