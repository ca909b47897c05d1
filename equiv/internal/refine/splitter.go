package refine

import (
	"slices"

	"github.com/tofro-dev/tofro/semantics"
)

// backward holds the memory of searches against the edges.
type backward struct {
	in              *incoming
	seen, barred    marks
	goals           marks
	before, reached []state
	sources         [][]state // by label
	labels          []label
	touched         []int32
	moving          []state
}

// marks is a set of small numbers that is emptied in constant time.
type marks struct {
	stamps []uint32
	now    uint32
}

func (m *marks) reset(size int) {
	if m.now++; len(m.stamps) < size || m.now == 0 {
		m.stamps, m.now = make([]uint32, size), 1
	}
}

func (m *marks) has(i int32) bool { return m.stamps[i] == m.now }

func (m *marks) add(i int32) bool {
	news := m.stamps[i] != m.now
	m.stamps[i] = m.now
	return news
}

// applySplitter splits every block by what can reach the states of block b,
// silently or by each action, and by the mass that coins put on them.
func (w *weakRefiner) applySplitter(b int32, goal []state, surely bool) {
	w.splitByMass(b, goal)
	w.before = w.silentlyReaching(w.before, goal, surely)
	w.splits.because(tau, b)
	w.splitBySet(w.before)
	w.eachAction(w.before, func(l label, sources []state) {
		w.reached = w.silentlyReaching(w.reached, sources, surely)
		w.splits.because(l, b)
		w.splitBySet(w.reached)
	})
}

// splitByMatch splits every block by whether it can match one pair.
func (w *weakRefiner) splitByMatch(wanted pair) {
	w.splits.nextRound()
	w.before = w.silentlyReaching(w.before, w.states(blockOf(wanted)), w.surely)
	if labelOf(wanted) == tau {
		w.splitBySet(w.before)
		return
	}
	w.eachAction(w.before, func(l label, sources []state) {
		if l == labelOf(wanted) {
			w.reached = w.silentlyReaching(w.reached, sources, w.surely)
			w.splitBySet(w.reached)
		}
	})
}

func (w *weakRefiner) incoming() *incoming {
	if w.in == nil {
		w.in, w.sources = reverse(w.g, tau, true), make([][]state, w.g.Labels())
	}
	return w.in
}

// eachAction visits the sources of the visible edges into the targets, label by label.
func (w *weakRefiner) eachAction(targets []state, visit func(label, []state)) {
	in := w.incoming()
	w.labels = w.labels[:0]
	for _, t := range targets {
		for i := in.first[2*t+1]; i < in.first[2*t+2]; i++ {
			l := in.labels[i]
			if len(w.sources[l]) == 0 {
				w.labels = append(w.labels, l)
			}
			w.sources[l] = append(w.sources[l], in.sources[i])
		}
		w.work += len(in.visible(t))
	}
	slices.Sort(w.labels)
	for _, l := range w.labels {
		visit(l, w.sources[l])
		if w.sources[l] = w.sources[l][:0]; cap(w.sources[l]) > 1024 {
			w.sources[l] = nil
		}
	}
}

func (w *weakRefiner) splitByMass(b int32, goal []state) {
	if !w.g.HasCoins() {
		return
	}
	in := w.incoming()
	var tosses []pair
	for _, t := range goal {
		for i := in.first[2*t]; i < in.first[2*t+1]; i++ {
			if in.labels[i].IsToss() {
				tosses = append(tosses, makePair(in.labels[i], in.sources[i]))
			}
		}
	}
	if len(tosses) == 0 {
		return
	}
	masses := addUp(tosses, w.odds) // of each coin
	slices.Sort(masses)
	w.splits.because(semantics.Certain, b)
	for len(masses) > 0 {
		mass := labelOf(masses[0])
		var coins []state
		for ; len(masses) > 0 && labelOf(masses[0]) == mass; masses = masses[1:] {
			coins = append(coins, blockOf(masses[0]))
		}
		if mass != semantics.Certain { // such a coin is like its outcomes
			w.splitBySet(coins)
		}
	}
}

// silentlyReaching returns, in buffer, the states that can reach the goal by
// silent steps. For surely, that is almost-sure reachability: drop the coins
// with an outcome outside the set, search again, and repeat.
func (w *weakRefiner) silentlyReaching(buffer, goal []state, surely bool) []state {
	in := w.incoming()
	w.barred.reset(w.g.States())
	for {
		w.seen.reset(w.g.States())
		found := buffer[:0]
		for _, s := range goal {
			if w.seen.add(s) {
				found = append(found, s)
			}
		}
		goals := len(found)
		for i := 0; i < len(found); i++ {
			sources := in.silent(found[i])
			w.work += 1 + len(sources)
			for _, s := range sources {
				if (!surely || !w.barred.has(s)) && w.seen.add(s) {
					found = append(found, s)
				}
			}
		}
		if buffer = found; !surely || !w.barRisks(found[:goals], found[goals:]) {
			return found
		}
	}
}

// barRisks bars the coins with an outcome that was not found, and then all that
// cannot avoid what is barred. Without that, each search would peel only one
// coin off a random walk.
func (w *weakRefiner) barRisks(goals, found []state) (barred bool) {
	lost := func(e edge) bool { return !w.seen.has(e.To) || w.barred.has(e.To) }
	doomed := func(s state) bool {
		if w.g.IsCoin(s) {
			return slices.ContainsFunc(w.g.Edges(s), lost)
		}
		return !slices.ContainsFunc(w.g.Edges(s), func(e edge) bool { return e.Label == tau && !lost(e) })
	}
	var pending []state
	for _, s := range found {
		if w.g.IsCoin(s) && doomed(s) && w.barred.add(s) {
			pending = append(pending, s)
		}
	}
	if pending == nil {
		return false
	}
	w.goals.reset(w.g.States())
	for _, s := range goals {
		w.goals.add(s)
	}
	for i := 0; i < len(pending); i++ {
		for _, s := range w.in.silent(pending[i]) {
			if w.seen.has(s) && !w.goals.has(s) && !w.barred.has(s) && doomed(s) {
				w.barred.add(s)
				pending = append(pending, s)
			}
		}
	}
	return true
}
