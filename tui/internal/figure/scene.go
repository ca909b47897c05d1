// Package figure draws graphs and saved runs for slides and papers.
//
// A graph is first told as numbered states and labelled steps (graph.go), and put in layers (layers.go). It then
// becomes a scene of boxes, curves and texts (draw_graph.go), as a sequence chart does (draw_chart.go). The files
// svg.go and tikz.go each write any scene. Graphviz and Mermaid get no scene, as they do their own layout.
package figure

import (
	"fmt"
	"math"

	"github.com/rivo/uniseg"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/tui/internal/theme"
)

// A colour is 0xRRGGBB.
type colour uint32

// The colours are those of the screens on a light background.
const (
	black        colour = 0x000000
	white        colour = 0xffffff
	frameColour  colour = 0xbbbbbb
	dimColour    colour = 0x626262
	nameColour   colour = 0x005fd7
	lowColour    colour = 0x005f5f
	highColour   colour = 0xaf5f00
	silentColour colour = 0x5f5faf
	tossColour   colour = 0x870087
)

var (
	stepColours = [...]colour{
		theme.LowStep: lowColour, theme.HighStep: highColour, theme.SilentStep: silentColour, theme.TossStep: tossColour,
	}
	classFills = []colour{0xc6e2f5, 0xcdeeb4, 0xe0cdee, 0xfff6a0, 0xfcc5c4, 0xa8e6dc, 0xd9d9d9, 0xe6d8b8}
)

func (c colour) String() string { return fmt.Sprintf("%06x", uint32(c)) }

// All text is monospaced, so that its size is known without its font.
const (
	fontSize    = 10.0
	columnWidth = 6.0
	lineHeight  = 14.0
	margin      = 12.0
)

func textWidth(s string) float64 { return columnWidth * float64(uniseg.StringWidth(text.Printable(s))) }

// A point is measured from the top left corner.
type point struct{ x, y float64 }

type dashes int

const (
	solid dashes = iota
	dotted
	dashed
)

// A pen says how a line is drawn.
type pen struct {
	colour colour
	dashes dashes
	width  float64
}

// stepPen tells the kind of a step without colour too. A hidden high step is both thick and dotted.
func stepPen(kind theme.StepKind, silent bool) pen {
	p := pen{colour: stepColours[kind], width: 1}
	if kind == theme.HighStep {
		p.width = 1.8
	}
	if kind == theme.TossStep {
		p.dashes = dashed
	} else if silent {
		p.dashes = dotted
	}
	return p
}

type box struct {
	at, size     point
	radius       float64
	fill, border colour
}

// A curve is a start, and then two controls and an end for each cubic piece.
type curve struct {
	points []point
	pen
}

type triangle struct {
	corners [3]point
	fill    colour
}

// A caption is one line of text, placed by the middle of its left edge.
type caption struct {
	at     point
	text   string
	colour colour
}

// A scene is drawn in the order of its fields.
type scene struct {
	size      point
	frames    []box
	curves    []curve
	boxes     []box
	triangles []triangle
	captions  []caption
}

func (s *scene) cover(p point) { s.size = point{max(s.size.x, p.x+margin), max(s.size.y, p.y+margin)} }

func (s *scene) frame(at, size point) {
	s.frames = append(s.frames, box{at, size, 6, white, frameColour})
	s.cover(point{at.x + size.x, at.y + size.y})
}

func (s *scene) box(middle, size point, radius float64, fill, border colour) {
	s.boxes = append(s.boxes, box{point{middle.x - size.x/2, middle.y - size.y/2}, size, radius, fill, border})
	s.cover(point{middle.x + size.x/2, middle.y + size.y/2})
}

func (s *scene) write(at point, words string, c colour) {
	if words != "" {
		s.captions = append(s.captions, caption{at, text.Printable(words), c})
		s.cover(point{at.x + textWidth(words), at.y + lineHeight/2})
	}
}

func (s *scene) centre(at point, words string, c colour) {
	s.write(point{at.x - textWidth(words)/2, at.y}, words, c)
}

func (s *scene) curve(points []point, p pen) {
	s.curves = append(s.curves, curve{points, p})
	for _, at := range points {
		s.cover(at)
	}
}

func (s *scene) line(from, to point, p pen) { s.curve([]point{from, from, to, to}, p) }

const arrowLength = 6.0

// arrowhead points at a tip, as seen from another point.
func (s *scene) arrowhead(from, tip point, c colour) {
	const halfWidth = 2.6
	length := math.Hypot(tip.x-from.x, tip.y-from.y)
	dx, dy := (tip.x-from.x)/length, (tip.y-from.y)/length
	base := point{tip.x - arrowLength*dx, tip.y - arrowLength*dy}
	left, right := point{base.x - halfWidth*dy, base.y + halfWidth*dx}, point{base.x + halfWidth*dy, base.y - halfWidth*dx}
	s.triangles = append(s.triangles, triangle{[3]point{tip, left, right}, c})
}

// encode writes the scene as "svg" or "tikz".
func (s *scene) encode(format string) ([]byte, error) {
	switch format {
	case "svg":
		return s.svg(), nil
	case "tikz":
		return s.tikz()
	}
	return nil, fmt.Errorf("this figure cannot be drawn as %q", format)
}
