// Package dot draws transition systems for Graphviz, as the papers do: states
// are dots or names, a toss is a dashed edge with its probability, and the
// start has an arrow from nowhere.
package dot

import (
	"bufio"
	"cmp"
	"fmt"
	"html"
	"io"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/semantics"
)

// A Panel is the part of a graph that one state reaches, drawn in a box of its own.
type Panel struct {
	Title string
	Start semantics.State
}

// A Line is how an edge is drawn.
type Line struct {
	Label  string
	Colour string // such as "#005f5f"; if empty, that of tosses
	Bold   bool
}

// Options say what to draw.
type Options struct {
	Panels []Panel                   // none means all that the first root reaches
	Class  func(semantics.State) int // if not nil, states of one class look alike
	Name   func(semantics.State) string
	// Hides, if not nil, names the action that a tau edge stands for.
	Hides func(from semantics.State, e semantics.Edge) string
	// Line, if not nil, says how each edge is drawn, and Hides is then not asked.
	Line func(from semantics.State, e semantics.Edge) Line
	// Mark, if not nil, gives a state a last line and a fill such as "#ffff99", in place of those of Class. Either may be empty.
	Mark func(semantics.State) (mark, fill string)
	// Number, if not nil, gives each state a number to stand before its name, which may then be empty.
	Number func(semantics.State) int
	// Key is lines of text to set below the drawing.
	Key []string
}

// fills stay apart for colour-blind readers. Past them, the class's number tells.
var fills = []string{"#a6cee3", "#fdbf6f", "#b2df8a", "#cab2d6", "#ffff99", "#fb9a99", "#8dd3c7", "#d9d9d9", "#fccde5", "#e5c494"}

// The colours of steps are those of the screens on a light background.
const (
	lowColour    = "#005f5f"
	highColour   = "#af5f00"
	silentColour = "#5f5faf"
	tossColour   = "#870087"
	mixedColour  = "#626262"
	// nameWidth is where a long term is broken into lines.
	nameWidth = 28
)

type drawing struct {
	*bufio.Writer
	Options
	graph   *semantics.Graph
	classes map[int]int // numbered as they are first drawn
}

// Write draws g.
func Write(w io.Writer, g *semantics.Graph, options Options) error {
	d := &drawing{bufio.NewWriter(w), options, g, map[int]int{}}
	if d.Line == nil {
		d.Line = d.usualLine
	}
	if d.Mark == nil {
		d.Mark = d.classMark
	}

	d.line("digraph tofro {")
	d.line(`  graph [fontname="Helvetica", nodesep=0.4, ranksep=0.4];`)
	d.line(`  node [fontname="Helvetica", fontsize=11, shape=box, style="rounded,filled", fillcolor=white, ` +
		`height=0.3, width=0.3, margin="0.1,0.05"];`)
	d.line(`  edge [fontname="Helvetica", fontsize=11, arrowsize=0.7, ` + coloured(tossColour) + "];") // other edges name their own
	if len(options.Panels) == 0 {
		d.panel(0, g.Root(0))
	}
	for i, panel := range options.Panels {
		d.line(fmt.Sprintf("  subgraph cluster_%d {\n  label=%s; color=\"#bbbbbb\"; style=rounded;", i, quote(panel.Title)))
		d.panel(i, panel.Start)
		d.line("  }")
	}
	d.key()
	d.line("}")
	return d.Flush()
}

// key comes last, or the panels would inherit it. Each line is a string of its own, as Graphviz refuses a long one.
func (d *drawing) key() {
	if len(d.Key) == 0 {
		return
	}
	d.line(`  fontname="Courier"; fontsize=10; labeljust=l; label="\n"`)
	for _, line := range d.Key {
		d.line("    + " + strings.TrimSuffix(quote(line), `"`) + `\l"`)
	}
}

func coloured(colour string) string { return fmt.Sprintf("color=%[1]q, fontcolor=%[1]q", colour) }

// line leaves errors to Flush, which reports the first.
func (d *drawing) line(text string) { _, _ = d.WriteString(text + "\n") }

func (d *drawing) panel(number int, start semantics.State) {
	id := func(s semantics.State) string { return fmt.Sprintf("p%d_%d", number, s) }
	d.line(fmt.Sprintf("  start%[1]d [shape=point, style=invis, width=0, height=0];\n  start%[1]d -> %s [color=black];",
		number, id(start)))
	seen := map[semantics.State]bool{start: true}
	for queue := []semantics.State{start}; len(queue) > 0; queue = queue[1:] {
		s := queue[0]
		d.line(fmt.Sprintf("  %s [%s];", id(s), d.state(s)))
		var loops []Line
		for _, e := range d.graph.Edges(s) {
			switch line := d.Line(s, e); {
			case e.Label.IsToss():
				d.line(fmt.Sprintf("  %s -> %s [style=dashed, %s];", id(s), id(e.To), line.attributes()))
			case e.To == s:
				loops = append(loops, line)
			default:
				d.line(fmt.Sprintf("  %s -> %s [%s];", id(s), id(e.To), line.attributes()))
			}
			if !seen[e.To] {
				seen[e.To] = true
				queue = append(queue, e.To)
			}
		}
		if len(loops) > 0 {
			d.line(fmt.Sprintf("  %[1]s -> %[1]s [%s];", id(s), joinLoops(loops)))
		}
	}
}

func (d *drawing) state(s semantics.State) string {
	name, look := fmt.Sprintf("S%d", s), ""
	if d.Name != nil {
		name = d.Name(s)
	}
	lines := text.Wrap(name, nameWidth)
	if d.Number != nil {
		lines = text.Wrap(strings.TrimSuffix(fmt.Sprintf("%d: %s", d.Number(s), name), ": "), nameWidth)
		if d.graph.IsCoin(s) {
			look = fmt.Sprintf(", shape=ellipse, margin=0.02, color=%q", tossColour)
		}
	} else if d.graph.IsCoin(s) {
		lines, look = nil, ", shape=circle, fixedsize=true, width=0.28, fontsize=8, tooltip="+quote(name)
		if d.Class == nil {
			look += ", width=0.14, fillcolor=black"
		}
	}

	mark, fill := d.Mark(s)
	if mark != "" {
		lines = append(lines, mark)
	}
	if fill != "" {
		look += ", fillcolor=" + quote(fill)
	}
	return "label=" + quote(lines...) + look
}

func (d *drawing) classMark(s semantics.State) (mark, fill string) {
	if d.Class == nil {
		return "", ""
	}
	class, known := d.classes[d.Class(s)]
	if !known {
		class = len(d.classes)
		d.classes[d.Class(s)] = class
	}
	return fmt.Sprintf("#%d", class+1), fills[class%len(fills)]
}

func (d *drawing) usualLine(from semantics.State, e semantics.Edge) Line {
	g := d.graph
	if e.Label.IsToss() {
		return Line{Label: g.Probability(e.Label).RatString()}
	}
	hides := ""
	if e.Label == semantics.Tau && d.Hides != nil {
		hides = d.Hides(from, e)
	}

	line := Line{Label: calculus.StepLabel(g.Name(e.Label), hides), Colour: lowColour, Bold: g.IsHigh(e.Label)}
	switch {
	case line.Bold, hides != "" && (!g.HasProcesses() || g.Process(from).Model().File().IsHigh(hides)):
		line.Colour = highColour
	case e.Label == semantics.Tau:
		line.Colour = silentColour
	}
	return line
}

func (l Line) attributes() string {
	attributes := "label=" + quote(" "+l.Label+" ")
	if l.Colour != "" {
		attributes = coloured(l.Colour) + ", " + attributes
	}
	if l.Bold {
		attributes = "penwidth=2, " + attributes
	}
	return attributes
}

// joinLoops draws the loops of a state as one, with a label for each. Graphviz would draw each loop through the label of the last.
func joinLoops(loops []Line) string {
	if len(loops) == 1 {
		return loops[0].attributes()
	}

	var label strings.Builder
	colour := loops[0].Colour
	for _, loop := range loops {
		if loop.Colour != colour {
			colour = mixedColour
		}
		fmt.Fprintf(&label, `<font color="%s"> %s</font><br align="left"/>`, html.EscapeString(cmp.Or(loop.Colour, tossColour)),
			strings.ReplaceAll(html.EscapeString(printable(loop.Label)), `\`, `\\`))
	}
	return coloured(cmp.Or(colour, tossColour)) + ", label=<" + label.String() + ">"
}

// escape also covers &, as Graphviz reads entities in any label.
var escape = strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")

func quote(lines ...string) string {
	escaped := make([]string, len(lines))
	for i, line := range lines {
		escaped[i] = escape.Replace(printable(line))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

func printable(line string) string {
	const longest = 2000 // Graphviz refuses a string of 16 kB
	if runes := []rune(line); len(runes) > longest {
		line = string(runes[:longest]) + "…"
	}
	return text.Printable(line)
}
