package semantics

const pageBits = 10

// A paged array grows without moving, so that growth neither doubles memory
// nor stalls a caller who waits for the model.
type paged[T node | span | int32] struct {
	pages []*[1 << pageBits]T
	len   int32
}

func (p *paged[T]) at(i int32) *T { return &p.pages[i>>pageBits][i&(1<<pageBits-1)] }

// reach makes room for index i, and returns its element.
func (p *paged[T]) reach(i int32) *T {
	for int(i>>pageBits) >= len(p.pages) {
		p.pages = append(p.pages, new([1 << pageBits]T))
	}
	return p.at(i)
}

func (p *paged[T]) add(value T) int32 {
	*p.reach(p.len) = value
	p.len++
	return p.len - 1
}

// A span is a list of edges in an arena.
type span struct{ chunk, start, end int32 }

// An arena keeps many short lists of edges without a pointer for each.
type arena struct {
	chunks [][]Edge
	spans  paged[span]
}

// append copies the edges to the end of the last chunk, or of a new one.
func (a *arena) append(edges []Edge) {
	last := len(a.chunks) - 1
	if last < 0 || cap(a.chunks[last])-len(a.chunks[last]) < len(edges) {
		last++
		a.chunks = append(a.chunks, make([]Edge, 0, max(len(edges), 256<<min(last, 10))))
	}
	a.chunks[last] = append(a.chunks[last], edges...)
}

// keep copies the edges and returns their number in the arena, which is never 0.
func (a *arena) keep(edges []Edge) int32 {
	a.append(edges)
	last := len(a.chunks) - 1
	end := len(a.chunks[last])
	return a.spans.add(span{int32(last), int32(end - len(edges)), int32(end)}) + 1
}

func (a *arena) list(number int32) []Edge {
	s := a.spans.at(number - 1)
	return a.chunks[s.chunk][s.start:s.end:s.end]
}
