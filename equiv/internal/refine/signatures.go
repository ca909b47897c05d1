package refine

import (
	"cmp"
	"slices"

	"github.com/tofro-dev/tofro/semantics"
)

// signatures numbers the distinct lists of pairs that the states of each block
// have. Lists are compared in full: no verdict rests on a hash.
type signatures struct {
	pairs   []pair
	entries []signature
	slots   []int32 // 1 + the number of an entry
}

type signature struct {
	hash       uint32
	block      int32
	start, end int32
}

func (t *signatures) reset() {
	t.pairs, t.entries = t.pairs[:0], t.entries[:0]
	t.resize(16)
}

func (t *signatures) resize(size int) {
	t.slots = slices.Grow(t.slots[:0], size)[:size]
	clear(t.slots)
	for number, entry := range t.entries {
		if entry.block < 0 {
			continue
		}
		i := entry.hash & uint32(size-1)
		for t.slots[i] != 0 {
			i = (i + 1) & uint32(size-1)
		}
		t.slots[i] = int32(number + 1)
	}
}

func (t *signatures) list(number int32) []pair {
	return t.pairs[t.entries[number].start:t.entries[number].end]
}

// fresh returns a number that no list has.
func (t *signatures) fresh() int32 {
	t.entries = append(t.entries, signature{block: -1})
	return int32(len(t.entries) - 1)
}

func (t *signatures) number(block int32, pairs []pair) int32 {
	for 2*len(t.entries) >= len(t.slots) {
		t.resize(max(16, 4*len(t.slots)))
	}
	sum := mix(uint64(block))
	for _, p := range pairs {
		sum = mix(sum ^ p)
	}
	hash, mask := uint32(sum>>32), uint32(len(t.slots)-1)
	i := hash & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		number := t.slots[i] - 1
		if entry := t.entries[number]; entry.hash == hash && entry.block == block && slices.Equal(t.list(number), pairs) {
			return number
		}
	}
	t.entries = append(t.entries, signature{hash, block, int32(len(t.pairs)), int32(len(t.pairs) + len(pairs))})
	t.pairs = append(t.pairs, pairs...)
	t.slots[i] = int32(len(t.entries))
	return t.slots[i] - 1
}

func mix(x uint64) uint64 {
	x = (x + 1) * 0x9e3779b97f4a7c15
	return x ^ x>>29
}

// sortedSet sorts pairs and drops repeats, in place.
func sortedSet(pairs []pair) []pair {
	if len(pairs) > 32 {
		slices.Sort(pairs)
		return slices.Compact(pairs)
	}
	for i := 1; i < len(pairs); i++ { // nearly sorted already, as edges are sorted by label
		p, j := pairs[i], i
		for ; j > 0 && pairs[j-1] > p; j-- {
			pairs[j] = pairs[j-1]
		}
		pairs[j] = p
	}
	return slices.Compact(pairs)
}

// addUp turns a coin's (probability, block) pairs into its mass on each block, in place.
func addUp(pairs []pair, odds *semantics.Odds) []pair {
	slices.SortFunc(pairs, func(a, b pair) int { return cmp.Compare(blockOf(a), blockOf(b)) })
	kept := pairs[:1]
	for _, p := range pairs[1:] {
		if last := &kept[len(kept)-1]; blockOf(*last) == blockOf(p) {
			*last = makePair(odds.Add(labelOf(*last), labelOf(p)), blockOf(p))
		} else {
			kept = append(kept, p)
		}
	}
	return kept
}

// appendMasses appends the mass that s puts on each block, unless it is all on
// its own block, as it is for a state that acts.
func appendMasses(pairs []pair, g *graph, s state, block []int32, odds *semantics.Odds) []pair {
	if !g.IsCoin(s) {
		return pairs
	}
	start := len(pairs)
	for _, e := range g.Edges(s) {
		pairs = append(pairs, makePair(e.Label, block[e.To]))
	}
	masses := addUp(pairs[start:], odds)
	if len(masses) == 1 && blockOf(masses[0]) == block[s] {
		return pairs[:start]
	}
	return pairs[:start+len(masses)]
}

// splitByOdds returns the blocks split by their states' masses, and their count.
func splitByOdds(g *graph, block []int32, odds *semantics.Odds) ([]int32, int) {
	var table signatures
	var masses []pair
	split := make([]int32, len(block))
	for s := range state(len(block)) {
		masses = appendMasses(masses[:0], g, s, block, odds)
		split[s] = table.number(block[s], masses)
	}
	return split, len(table.entries)
}
