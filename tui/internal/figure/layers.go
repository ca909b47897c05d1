package figure

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// This is the method of Sugiyama, Tagawa and Toda. States stand in the even layers. An edge has a slot of its own in
// each layer that it passes, and its label stands in one of those. So no edge runs through a state or a label.

const slotGap = 14.0

// A slot is the room for a state, or for an edge that passes a layer.
type slot struct {
	layer, place int
	x            float64
	left, right  float64 // how far it reaches from x
	isState      bool
	number       int // of its state
	above, below []*slot
}

// port returns how far from its middle the edge to a neighbour meets a slot, so that the edges of one side keep their order.
func (s *slot) port(neighbour *slot) float64 {
	side, before := s.below, 0
	if neighbour.layer < s.layer {
		side = s.above
	}
	for _, n := range side {
		if n.place < neighbour.place {
			before++
		}
	}
	return portGap * (float64(before) - float64(len(side)-1)/2)
}

// A link joins two different states. The states are numbered breadth first, from the start.
type link struct{ from, to int }

// depths returns for each state a depth, so that the two ends of each link differ, and most links lead down.
func depths(states int, links []link) []int {
	below := make([][]int, states)
	reaches := func(from, to int) bool {
		seen := make([]bool, states)
		for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
			for _, next := range below[queue[0]] {
				if !seen[next] {
					seen[next], queue = true, append(queue, next)
				}
			}
		}
		return seen[to]
	}

	// Links to later states close no cycle. Each of the others is turned round if it would.
	for _, l := range links {
		if l.from < l.to {
			below[l.from] = append(below[l.from], l.to)
		}
	}
	for _, l := range links {
		if l.from > l.to {
			if reaches(l.to, l.from) {
				l.from, l.to = l.to, l.from
			}
			below[l.from] = append(below[l.from], l.to)
		}
	}

	depth := make([]int, states)
	for moved := true; moved; {
		moved = false
		for s, targets := range below {
			for _, to := range targets {
				if depth[to] <= depth[s] {
					depth[to], moved = depth[s]+1, true
				}
			}
		}
	}
	return depth
}

// layers are the rows of a drawing, each from left to right.
type layers [][]*slot

func (l *layers) add(s *slot) *slot {
	for len(*l) <= s.layer {
		*l = append(*l, nil)
	}
	s.place = len((*l)[s.layer])
	(*l)[s.layer] = append((*l)[s.layer], s)
	return s
}

// join returns the slots of an edge from its upper state to its lower, and the one that has room for its label.
func (l *layers) join(upper, lower *slot, labelWidth float64, labelBelow bool) (path []*slot, label *slot) {
	path = []*slot{upper}
	for layer := upper.layer + 1; layer < lower.layer; layer++ {
		path = append(path, l.add(&slot{layer: layer}))
	}
	path = append(path, lower)
	for i, s := range path[1:] {
		s.above, path[i].below = append(s.above, path[i]), append(path[i].below, s)
	}

	label = path[1]
	if labelBelow {
		label = path[len(path)-2]
	}
	label.right = labelWidth
	return path, label
}

// order sorts each layer by where its slots' neighbours stand, down and up in turn, and keeps the order with fewest crossings.
// That soon gets stuck, so it begins again from shuffled layers, the more often the smaller the drawing is.
func (l layers) order() {
	const sweeps, mostTries, budget = 8, 60, 20_000
	tries := min(mostTries, 2+budget/len(slices.Concat(l...)))
	random := rand.New(rand.NewPCG(1, 1)) // the same graph gives the same figure

	var best layers
	fewest := math.MaxInt
	for sweep := 0; sweep < tries*sweeps && fewest > 0; sweep++ {
		if sweep > 0 && sweep%sweeps == 0 {
			for _, layer := range l {
				random.Shuffle(len(layer), func(i, j int) { layer[i], layer[j] = layer[j], layer[i] })
				renumber(layer)
			}
		}
		for i := range l {
			if sweep%2 == 0 {
				sortByNeighbours(l[i], func(s *slot) []*slot { return s.above })
			} else {
				sortByNeighbours(l[len(l)-1-i], func(s *slot) []*slot { return s.below })
			}
		}
		if crossings := l.crossings(); crossings < fewest {
			best, fewest = nil, crossings
			for _, layer := range l {
				best = append(best, slices.Clone(layer))
			}
		}
	}

	for i, layer := range best {
		l[i] = layer
		renumber(layer)
	}
	l.lowestLeft()
}

// lowestLeft mirrors the layers if their states mostly count down, so that two panels that share states look alike.
func (l layers) lowestLeft() {
	rising := 0
	for _, layer := range l {
		states := slices.DeleteFunc(slices.Clone(layer), func(s *slot) bool { return !s.isState })
		for i := 1; i < len(states); i++ {
			rising += cmp.Compare(states[i].number, states[i-1].number)
		}
	}
	if rising < 0 {
		for _, layer := range l {
			slices.Reverse(layer)
			renumber(layer)
		}
	}
}

func sortByNeighbours(layer []*slot, neighbours func(*slot) []*slot) {
	// Slots without neighbours keep their places.
	centres := make([]float64, len(layer))
	var moving []*slot
	var places []int
	for i, s := range layer {
		for _, n := range neighbours(s) {
			centres[i] += float64(n.place) / float64(len(neighbours(s)))
		}
		if len(neighbours(s)) > 0 {
			moving, places = append(moving, s), append(places, i)
		}
	}

	slices.SortStableFunc(moving, func(a, b *slot) int { return cmp.Compare(centres[a.place], centres[b.place]) })
	for i, s := range moving {
		layer[places[i]] = s
	}
	renumber(layer)
}

func renumber(layer []*slot) {
	for i, s := range layer {
		s.place = i
	}
}

func (l layers) crossings() (count int) {
	for _, layer := range l {
		var ends []int // of the edges from the slots further left, sorted
		for _, s := range layer {
			for _, to := range s.below {
				notRight, _ := slices.BinarySearch(ends, to.place+1)
				count += len(ends) - notRight
			}
			for _, to := range s.below {
				at, _ := slices.BinarySearch(ends, to.place)
				ends = slices.Insert(ends, at, to.place)
			}
		}
	}
	return count
}

// spread moves each slot towards its neighbours, again and again. It leaves the left edge at 0, and returns the width.
func (l layers) spread() (width float64) {
	const rounds = 100
	for range rounds {
		for _, layer := range l {
			settle(layer)
		}
		for _, layer := range slices.Backward(l) {
			settle(layer)
		}
	}
	l.straighten()

	left := l[0][0].x
	for _, layer := range l {
		left = min(left, layer[0].x-layer[0].left)
	}
	for _, layer := range l {
		for _, s := range layer {
			s.x -= left
			width = max(width, s.x+s.right)
		}
	}
	return width
}

// straighten turns the staircases that least squares leave into upright lines. Slots that it has aligned then move as one column.
func (l layers) straighten() {
	const slight = 10.0 // a fork keeps its shape, unless an edge of it is this near to upright
	columns := map[*slot][]*slot{}
	for _, s := range slices.Concat(l...) {
		columns[s] = []*slot{s}
	}

	for _, upper := range slices.Concat(l...) {
		for _, lower := range upper.below {
			offset := upper.x + upper.port(lower) - lower.x - lower.port(upper)
			forks := len(upper.below) > 1 || len(lower.above) > 1
			if forks && math.Abs(offset) > slight || columns[upper][0] == columns[lower][0] {
				continue
			}
			if l.shift(columns[lower], offset) || l.shift(columns[upper], -offset) {
				column := slices.Concat(columns[upper], columns[lower])
				for _, s := range column {
					columns[s] = column
				}
			}
		}
	}
}

// shift moves some slots sideways, if they all have the room. They may use up half of the gap to their neighbours.
func (l layers) shift(column []*slot, by float64) bool {
	for _, s := range column {
		layer := l[s.layer]
		if s.place > 0 && layer[s.place-1].x+layer[s.place-1].right+slotGap/2 > s.x+by-s.left ||
			s.place+1 < len(layer) && s.x+by+s.right+slotGap/2 > layer[s.place+1].x-layer[s.place+1].left {
			return false
		}
	}
	for _, s := range column {
		s.x += by
	}
	return true
}

// settle puts the slots of a layer as near to their neighbours as they can be while they keep their order and their distance.
// Slots that would collide move as one block, which gives the least squares.
func settle(layer []*slot) {
	const straightness = 24.0
	type block struct {
		first       int
		sum, weight float64
	}
	var blocks []block
	packed := make([]float64, len(layer)) // where each would stand with no room to spare
	for i, s := range layer {
		if i > 0 {
			packed[i] = packed[i-1] + layer[i-1].right + slotGap + s.left
		}
		const inertia = 0.01 // holds a state that has no neighbours
		b := block{i, inertia * (s.x - packed[i]), inertia}
		for _, neighbours := range [...][]*slot{s.above, s.below} {
			for _, n := range neighbours {
				pull, upright := 1.0, n.x+n.port(s)-s.port(n)
				if !s.isState && !n.isState {
					pull = straightness
				}
				b.sum, b.weight = b.sum+pull*(upright-packed[i]), b.weight+pull
			}
		}

		for len(blocks) > 0 {
			last := blocks[len(blocks)-1]
			if last.sum/last.weight <= b.sum/b.weight {
				break
			}
			b, blocks = block{last.first, last.sum + b.sum, last.weight + b.weight}, blocks[:len(blocks)-1]
		}
		blocks = append(blocks, b)
	}

	end := len(layer)
	for _, b := range slices.Backward(blocks) {
		for i := b.first; i < end; i++ {
			layer[i].x = packed[i] + b.sum/b.weight
		}
		end = b.first
	}
}
