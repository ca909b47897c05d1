package figure

import (
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/semantics/chart"
)

const (
	rowHeight    = 24.0
	signRoom     = 2 * columnWidth
	stateColumns = 24 // where the last state of a component is broken into lines
)

// A chartPage draws one history from the top down.
type chartPage struct {
	*scene
	history
	left, right float64
	lanes       []float64
	y           float64
}

// drawCharts puts the histories side by side.
func drawCharts(histories []history) *scene {
	s, x := &scene{}, margin
	for _, h := range histories {
		page := &chartPage{scene: s, history: h, left: x + margin, y: 2*margin + lineHeight/4}
		page.placeLanes()
		page.draw()
		s.frame(point{x, margin}, point{page.right + margin - x, page.y - margin})
		x = page.right + 2*margin
	}
	s.write(point{margin, s.size.y}, legend(histories), dimColour)
	return s
}

// stateLines breaks the state of a component, and keeps the arguments of an action together.
func stateLines(state string) []string {
	if textWidth(state) > columnWidth*stateColumns {
		state = strings.ReplaceAll(state, ", ", ",")
	}
	return text.Wrap(state, stateColumns)
}

// placeLanes puts the lanes as far apart as their names, states and labels need.
func (p *chartPage) placeLanes() {
	const padding = 2 * columnWidth
	// A lane has a width that is centred on it, and a gap after it for the labels of joint steps.
	widths, gaps := make([]float64, len(p.columns)), make([]float64, len(p.columns))
	for i, c := range p.columns {
		for _, line := range append(stateLines(c.State), c.Name) {
			widths[i] = max(widths[i], textWidth(line))
		}
	}
	least := textWidth(p.title)
	for _, s := range p.stretches {
		least = max(least, textWidth(s.undoing())+2*padding)
		for _, row := range s.Rows[s.kept:] {
			for i, part := range row.Parts {
				column := p.column(s, part)
				widths[column] = max(widths[column], textWidth(part.State))
				if len(row.Parts) == 1 {
					widths[column] = max(widths[column], textWidth(row.Label))
				} else if i == 0 {
					gaps[column] = max(gaps[column], textWidth(row.Label)+padding)
				}
			}
			least = max(least, signRoom+textWidth(row.Label)+padding)
		}
	}

	p.right = p.left + signRoom
	for i, width := range widths {
		x := p.right + (width+padding)/2
		if i > 0 {
			x = max(x, p.lanes[i-1]+gaps[i-1])
		}
		p.lanes, p.right = append(p.lanes, x), x+(width+2*padding)/2
	}
	if spare := p.left + least - p.right; spare > 0 {
		for i := range p.lanes {
			p.lanes[i] += spare / 2
		}
		p.right += spare
	}
}

func (p *chartPage) draw() {
	p.centre(point{(p.left + p.right) / 2, p.y}, p.title, black)
	p.y += rowHeight
	for i, c := range p.columns {
		p.plate(p.lanes[i], c.Name, nameColour, nameColour)
	}

	// The lifelines come first, to lie under the steps, but their length is known only after those.
	top, first := p.y, len(p.curves)
	for _, s := range p.stretches {
		for _, row := range s.Rows[s.kept:] {
			p.step(s, row)
		}
		if s.undone > 0 {
			p.y += rowHeight
			p.line(point{p.left, p.y}, point{p.right, p.y}, pen{black, dashed, 1})
			p.plate((p.left+p.right)/2, s.undoing(), black, black)
		}
	}
	p.y += rowHeight * 2 / 3
	steps := slices.Clone(p.curves[first:])
	p.curves = p.curves[:first]
	for _, x := range p.lanes {
		p.line(point{x, top}, point{x, p.y}, pen{frameColour, solid, 1})
	}
	p.curves = append(p.curves, steps...)

	lines := 0
	for i, c := range p.columns {
		for j, line := range stateLines(c.State) {
			p.centre(point{p.lanes[i], p.y + lineHeight*(float64(j)+0.7)}, line, dimColour)
			lines = max(lines, j+1)
		}
	}
	p.y += lineHeight*float64(lines) + margin
}

// plate writes a text in a box, which covers the lines behind it.
func (p *chartPage) plate(x float64, words string, ink, border colour) {
	p.box(point{x, p.y}, point{textWidth(words) + 1.5*columnWidth, lineHeight + 2}, 3, white, border)
	p.centre(point{x, p.y}, words, ink)
}

// step draws a lone step as a box on its lane, and a joint one as a line with a dot on each lane that takes part.
func (p *chartPage) step(s stretch, row chart.Row) {
	p.y += rowHeight
	line := stepPen(rowKind(row), !row.Seen && !row.High)
	if sign := row.Sign(); sign != " " {
		p.write(point{p.left, p.y}, sign, line.colour)
	}

	lane := func(part chart.Part) float64 { return p.lanes[p.column(s, part)] }
	switch len(row.Parts) {
	case 0:
		p.plate((p.left+signRoom+p.right)/2, row.Label, line.colour, line.colour)
	case 1:
		p.plate(lane(row.Parts[0]), row.Label, line.colour, line.colour)
	default:
		const dot = 5.0
		first := p.column(s, row.Parts[0])
		p.line(point{p.lanes[first], p.y}, point{lane(row.Parts[len(row.Parts)-1]), p.y}, line)
		p.centre(point{(p.lanes[first] + p.lanes[first+1]) / 2, p.y - lineHeight/2}, row.Label, line.colour)
		for _, part := range row.Parts {
			p.box(point{lane(part), p.y}, point{dot, dot}, dot/2, line.colour, line.colour)
		}
	}

	if slices.ContainsFunc(row.Parts, func(part chart.Part) bool { return part.State != "" }) {
		p.y += lineHeight + 4
	}
	for _, part := range row.Parts {
		if part.State != "" {
			p.plate(lane(part), part.State, dimColour, white)
		}
	}
}
