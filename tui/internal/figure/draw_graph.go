package figure

import (
	"math"
	"slices"
	"strconv"
)

const (
	stateHeight = 20.0
	labelGap    = 4.0  // between a line and its label
	loopReach   = 18.0 // to the right of its state
	portGap     = 7.0  // between the ends of edges at one state
	startArrow  = 16.0
)

// A node is a state as it is drawn.
type node struct {
	number int
	name   string
	class  int // from 1, or 0 if it is not shown
	coin   bool
	loops  []step
}

// classLook gives a class a mark that cannot be read as a process. No two classes share a fill, so late ones have none.
func classLook(class int) (mark string, fill colour) {
	if class == 0 {
		return "", white
	}
	if fill = white; class <= len(classFills) {
		fill = classFills[class-1]
	}
	return "#" + strconv.Itoa(class), fill
}

// captions returns what stands in the state, from left to right, and how wide that is.
func (n node) captions() (captions []caption, width float64) {
	number := strconv.Itoa(n.number)
	mark, _ := classLook(n.class)
	if n.name != "" {
		number += ":" // or "9 0" would read as one number
	}
	for _, c := range []caption{{text: number, colour: black}, {text: n.name, colour: nameColour}, {text: mark, colour: dimColour}} {
		if c.text != "" {
			c.at.x = width
			captions, width = append(captions, c), width+textWidth(c.text)+columnWidth
		}
	}
	return captions, width - columnWidth
}

type step struct {
	label string
	pen
}

type arrow struct {
	link
	step
}

// A panel is what one start reaches. The start is its first node.
type panel struct {
	title  string
	nodes  []node
	arrows []arrow
}

// A placedPanel has a slot for each node, and a path of slots for each arrow.
type placedPanel struct {
	panel
	layers
	states, labels []*slot
	paths          [][]*slot
	middle, height []float64 // by layer
	size           point
}

func place(p panel) *placedPanel {
	links, degree := make([]link, len(p.arrows)), make([][2]int, len(p.nodes))
	for i, a := range p.arrows {
		links[i] = a.link
	}
	depth := depths(len(p.nodes), links)
	ends := func(a arrow) (upper, lower int) {
		if depth[a.from] < depth[a.to] {
			return a.from, a.to
		}
		return a.to, a.from
	}
	for _, a := range p.arrows {
		upper, lower := ends(a)
		degree[upper][0]++
		degree[lower][1]++
	}

	placed := &placedPanel{panel: p}
	for i, n := range p.nodes {
		_, width := n.captions()
		half := max(width+stateHeight*0.7, portGap*float64(max(degree[i][0], degree[i][1])-1)+stateHeight) / 2
		s := &slot{layer: 2 * depth[i], left: half, right: half, isState: true, number: n.number}
		for _, loop := range n.loops {
			s.right = max(s.right, half+loopReach+labelGap+textWidth(loop.label))
		}
		placed.states = append(placed.states, placed.add(s))
	}
	for _, a := range p.arrows {
		// A label stands next to the state that its step leaves.
		upper, lower := ends(a)
		path, label := placed.join(placed.states[upper], placed.states[lower], labelGap+textWidth(a.label), lower == a.from)
		placed.paths, placed.labels = append(placed.paths, path), append(placed.labels, label)
	}

	placed.order()
	placed.size.x = placed.spread()
	placed.stack()
	return placed
}

// stack gives the layers their heights, with more room between them where edges go far sideways.
func (p *placedPanel) stack() {
	const leastGap, mostGap, slope = 12.0, 90.0, 0.25
	p.height = make([]float64, len(p.layers))
	for i, s := range p.states {
		p.height[s.layer] = max(p.height[s.layer], stateHeight, lineHeight*float64(len(p.nodes[i].loops)))
	}

	y := startArrow
	for i, layer := range p.layers {
		p.height[i] = max(p.height[i], lineHeight)
		p.middle, p.size.y = append(p.middle, y+p.height[i]/2), y+p.height[i]
		sideways := 0.0
		for _, s := range layer {
			for _, to := range s.below {
				sideways = max(sideways, math.Abs(s.x+s.port(to)-to.x-to.port(s)))
			}
		}
		y = p.size.y + min(mostGap, leastGap+slope*sideways)
	}
}

func (p *placedPanel) draw(s *scene, corner point) {
	at := func(x float64, layer int, down float64) point {
		return point{corner.x + x, corner.y + p.middle[layer] + down}
	}
	for i, n := range p.nodes {
		slot := p.states[i]
		drawNode(s, n, at(slot.x, slot.layer, 0), slot.left)
	}
	from, tip := at(p.states[0].x, 0, -stateHeight/2-startArrow), at(p.states[0].x, 0, -stateHeight/2)
	s.line(from, point{tip.x, tip.y - arrowLength}, pen{colour: black, width: 1})
	s.arrowhead(from, tip, black)

	for i, a := range p.arrows {
		// An edge goes straight through each layer, and bends only between them.
		path, last := p.paths[i], len(p.paths[i])-1
		var stops []point
		for j, slot := range path {
			x, top, bottom := slot.x, -p.height[slot.layer]/2, p.height[slot.layer]/2
			switch j {
			case 0:
				x, top, bottom = slot.x+slot.port(path[1]), stateHeight/2, bottom+arrowLength/2
			case last:
				x, top, bottom = slot.x+slot.port(path[j-1]), top-arrowLength/2, -stateHeight/2
			}
			stops = append(stops, at(x, slot.layer, top), at(x, slot.layer, bottom))
		}
		if path[0] != p.states[a.from] {
			slices.Reverse(stops)
		}
		s.arrowhead(stops[len(stops)-2], stops[len(stops)-1], a.colour)
		s.curve(smooth(stops), a.pen)
		s.write(at(p.labels[i].x+labelGap, p.labels[i].layer, 0), a.label, a.colour)
	}
}

// smooth returns a curve that is vertical at each of some stops.
func smooth(stops []point) []point {
	points := []point{stops[0]}
	for i, to := range stops[1:] {
		half := (stops[i].y + to.y) / 2
		points = append(points, point{stops[i].x, half}, point{to.x, half}, to)
	}
	return points
}

// drawNode draws a state with its loops. A coin is round.
func drawNode(s *scene, n node, middle point, halfWidth float64) {
	radius, border := 4.0, dimColour
	if n.coin {
		radius, border = stateHeight/2, tossColour
	}
	_, fill := classLook(n.class)
	s.box(middle, point{2 * halfWidth, stateHeight}, radius, fill, border)
	captions, width := n.captions()
	for _, c := range captions {
		s.write(point{middle.x - width/2 + c.at.x, middle.y}, c.text, c.colour)
	}

	// Loops share one line, which is plain if they are of several kinds.
	if len(n.loops) == 0 {
		return
	}
	line, edge := n.loops[0].pen, middle.x+halfWidth
	for i, loop := range n.loops {
		if loop.pen != n.loops[0].pen {
			line = pen{colour: dimColour, width: 1}
		}
		s.write(point{edge + loopReach + labelGap, middle.y + lineHeight*(float64(i)-float64(len(n.loops)-1)/2)}, loop.label, loop.colour)
	}
	far := edge + loopReach*4/3 // a curve gets three quarters of the way to its controls
	back, tip := point{far, middle.y + 14}, point{edge, middle.y + 4}
	s.curve([]point{{edge, middle.y - 4}, {far, middle.y - 14}, back, tip}, line)
	s.arrowhead(back, tip, line.colour)
}

// drawPanels puts the panels side by side, each in a frame if it has a title, and the key below them.
func drawPanels(panels []panel, key []string) *scene {
	s, x, tallest := &scene{}, margin, 0.0
	placed := make([]*placedPanel, len(panels))
	for i, p := range panels {
		placed[i] = place(p)
		tallest = max(tallest, placed[i].size.y)
	}

	for _, p := range placed {
		if p.title == "" {
			p.draw(s, point{x, margin})
			continue
		}
		width := max(p.size.x, textWidth(p.title)) + 2*margin
		s.frame(point{x, margin}, point{width, tallest + lineHeight + 3*margin})
		s.centre(point{x + width/2, 2*margin + lineHeight/4}, p.title, black)
		p.draw(s, point{x + (width-p.size.x)/2, 3*margin + lineHeight})
		x += width + margin
	}

	top := s.size.y + lineHeight/2
	for i, line := range key {
		s.write(point{margin, top + lineHeight*float64(i)}, line, black)
	}
	return s
}
