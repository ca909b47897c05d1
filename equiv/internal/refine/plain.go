package refine

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/semantics"
)

// plainRounds refines by plain signatures: the pairs that a state reaches after
// silent steps inside its block, and its own masses. Each round is exactly one
// level of the game and of formulas, which inductive signatures would blur.
// Only states near the last round's moves are signed again.
type plainRounds struct {
	*blocks
	g      *graph
	silent label
	in     *incoming
	rank   []int32 // silent edges lead to ranks that are no higher
	odds   *semantics.Odds

	ofBlock [][]pair // the pairs of the unmarked states
	ofState [][]pair // of the marked states
	dirty   []state
	queued  []bool
	table   signatures
	class   []int32
	classes grouping
}

func newPlainRounds(g *graph, kind Kind) *plainRounds {
	n := g.States()
	p := &plainRounds{blocks: newBlocks(make([]int32, n), 1), g: g, silent: tau, odds: g.Odds(),
		ofBlock: make([][]pair, 1), ofState: make([][]pair, n), queued: make([]bool, n), class: make([]int32, n)}
	if kind == StrongKind {
		p.silent = semantics.Certain
	}
	for s := range state(n) {
		p.touch(s)
	}
	return p
}

func (p *plainRounds) touch(s state) {
	if p.mark(s) {
		p.dirty = append(p.dirty, s)
	}
}

func (p *plainRounds) isMarked(s state) bool {
	r := p.ranges[p.of[s]]
	return p.place[s] < r.start+r.marked
}

func (p *plainRounds) round(context.Context) bool {
	if p.in == nil {
		p.in = reverse(p.g, p.silent, false)
		p.rank, _ = silentComponents(p.g, nil)
	}
	for i := 0; i < len(p.dirty); i++ {
		for _, s := range p.in.silent(p.dirty[i]) {
			if p.of[s] == p.of[p.dirty[i]] {
				p.touch(s)
			}
		}
	}
	p.signAll()
	p.splits.nextRound()
	// All keys are taken before any state moves.
	keys, touched := make(map[state][]pair), []int32(nil)
	for _, s := range p.dirty {
		if p.g.IsCoin(s) {
			keys[s] = appendMasses(slices.Clone(p.ofState[s]), p.g, s, p.of, p.odds)
		}
		if p.marked(p.of[s])[0] == s {
			touched = append(touched, p.of[s])
		}
	}
	slices.Sort(touched)
	firstNew := int32(len(p.ranges))
	for _, b := range touched {
		p.split(b, keys)
	}
	for _, s := range p.dirty {
		p.ofState[s] = nil
	}
	p.dirty = p.dirty[:0]
	for b := firstNew; int(b) < len(p.ranges); b++ {
		for _, t := range slices.Clone(p.states(b)) {
			p.touch(t)
			for _, s := range p.in.sources[p.in.first[2*t]:p.in.first[2*t+2]] {
				p.touch(s)
			}
		}
	}
	return int(firstNew) < len(p.ranges)
}

// signAll finds the least signatures. Only a cycle makes it sign a state twice.
func (p *plainRounds) signAll() {
	queue := slices.Clone(p.dirty)
	slices.SortFunc(queue, func(a, b state) int { return int(p.rank[a] - p.rank[b]) })
	for _, s := range queue {
		p.queued[s] = true
	}
	var buffer []pair
	for ; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		p.queued[t] = false
		if buffer = p.sign(buffer[:0], t); slices.Equal(buffer, p.ofState[t]) {
			continue
		}
		p.ofState[t] = slices.Clone(buffer)
		for _, s := range p.in.silent(t) {
			if p.of[s] == p.of[t] && !p.queued[s] {
				p.queued[s], queue = true, append(queue, s)
			}
		}
	}
}

func (p *plainRounds) pairsOf(s state) []pair {
	if p.isMarked(s) {
		return p.ofState[s]
	}
	return p.ofBlock[p.of[s]]
}

func (p *plainRounds) sign(pairs []pair, s state) []pair {
	edges := p.g.Edges(s)
	if p.silent != tau && p.g.IsCoin(s) {
		// Under strong-mix a coin has the pairs that all its outcomes have.
		if slices.ContainsFunc(edges, func(e edge) bool { return p.of[e.To] != p.of[s] }) {
			return pairs
		}
		pairs = append(pairs, p.pairsOf(edges[0].To)...)
		for _, e := range edges[1:] {
			pairs = intersect(pairs, p.pairsOf(e.To))
		}
		return pairs
	}
	for _, e := range edges {
		if e.Label <= p.silent && p.of[e.To] == p.of[s] {
			pairs = append(pairs, p.pairsOf(e.To)...)
		} else {
			pairs = append(pairs, makePair(max(e.Label, tau), p.of[e.To]))
		}
	}
	return sortedSet(pairs)
}

func intersect(pairs, other []pair) []pair {
	return slices.DeleteFunc(pairs, func(x pair) bool {
		_, shared := slices.BinarySearch(other, x)
		return !shared
	})
}

func (p *plainRounds) split(b int32, keys map[state][]pair) {
	p.table.reset()
	p.table.number(b, p.ofBlock[b]) // class 0 stays with the unmarked states
	for _, s := range p.marked(b) {
		key, isCoin := keys[s]
		if !isCoin {
			key = p.ofState[s]
		}
		p.class[s] = p.table.number(b, key)
	}
	p.classes.sort(p.marked(b), p.class, len(p.table.entries))
	unmarked := p.unmarked(b)
	staying := max(0, p.classes.largest(len(unmarked)+len(p.classes.group(0))))
	var leaving []state
	if staying != 0 {
		leaving = slices.Concat(unmarked, p.classes.group(0))
	}
	p.ranges[b].marked = 0
	for k := range p.classes.ends {
		key, members := slices.Clone(p.table.list(int32(k))), p.classes.group(k)
		if k == 0 {
			members = leaving
		}
		if k == staying {
			p.ofBlock[b] = key
		} else if len(members) > 0 {
			p.splitOff(b, members)
			p.ofBlock = append(p.ofBlock, key)
		}
	}
}
