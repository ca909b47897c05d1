// Package random draws small transition systems for property tests.
package random

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/semantics"
)

// Each runs test on so many systems, half of them with coins. The seeds are
// fixed, so a failure can be repeated.
func Each(count, maxStates int, test func(g *semantics.Graph, r *rand.Rand)) {
	for seed := range count {
		r := rand.New(rand.NewPCG(uint64(seed), uint64(maxStates)))
		test(Graph(r, 2+r.IntN(maxStates-1), seed%2 == 1), r)
	}
}

// Graph draws a system with few labels and many silent edges, so that states
// are often equivalent for deep reasons. It is acyclic one time in three.
func Graph(r *rand.Rand, states int, coins bool) *semantics.Graph {
	b := semantics.NewBuilder(states, 0)
	labels := []semantics.Label{semantics.Tau, semantics.Tau, b.Action("a", false), b.Action("b", false)}[:3+r.IntN(2)]
	isCoin, edges := make([]bool, states), make([][]semantics.Edge, states)
	for s := 2; coins && s < states; s++ {
		isCoin[s] = r.IntN(3) == 0
	}
	acyclic, degree := r.IntN(3) == 0, 3+r.IntN(2)
	target := func(s int) semantics.State {
		if acyclic || s > 0 && r.IntN(2) == 0 {
			return semantics.State(max(0, s-1-r.IntN(4)))
		}
		return semantics.State(r.IntN(states))
	}
	for s := range states {
		if isCoin[s] {
			toss(b, r, semantics.State(s), func() semantics.State {
				t := semantics.State(r.IntN(s))
				if !acyclic {
					t = semantics.State(r.IntN(states))
				}
				for isCoin[t] {
					t--
				}
				return t
			})
			continue
		}
		for range r.IntN(degree) {
			if s > 0 || !acyclic {
				edges[s] = append(edges[s], semantics.Edge{Label: labels[r.IntN(len(labels))], To: target(s)})
			}
		}
		if s > 0 && r.IntN(3) == 0 {
			edges[s] = nearTwin(r, edges, s-1-r.IntN(min(s, 2)))
		}
		for _, e := range edges[s] {
			b.Add(semantics.State(s), e.Label, e.To)
		}
	}
	return b.Graph(states, semantics.State(states-1), semantics.State(states-2))
}

// nearTwin copies a state and adds a shortcut past a tau, which only undoing can tell.
func nearTwin(r *rand.Rand, edges [][]semantics.Edge, original int) []semantics.Edge {
	twin := slices.Clone(edges[original])
	for _, e := range edges[original] {
		if next := edges[e.To]; len(next) > 0 {
			if second := next[r.IntN(len(next))]; min(e.Label, second.Label) == semantics.Tau {
				return append(twin, semantics.Edge{Label: max(e.Label, second.Label), To: second.To})
			}
		}
	}
	return twin
}

func toss(b *semantics.Builder, r *rand.Rand, s semantics.State, outcome func() semantics.State) {
	odds := [][]int64{{3, 3}, {3, 3}, {2, 4}, {1, 2, 3}}[r.IntN(4)]
	first := outcome()
	for i, sixths := range odds {
		to := first
		if i > 0 {
			to = outcome()
		}
		for i == 1 && to == first {
			to = semantics.State(r.IntN(2))
		}
		b.Add(s, b.Toss(big.NewRat(sixths, 6)), to)
	}
}

// Describe prints a system for a failure message.
func Describe(g *semantics.Graph) string {
	var text strings.Builder
	if err := semantics.WriteProc(&text, g); err != nil {
		return fmt.Sprint(err)
	}
	return text.String()
}
