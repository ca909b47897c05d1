package equiv

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/tofro-dev/tofro/equiv/internal/random"
	"github.com/tofro-dev/tofro/semantics"
)

var finestFirst = []Equivalence{StrongMix, Branching, Weak, WeakPath}

func classes(t *testing.T, g *semantics.Graph, e Equivalence) *Partition {
	t.Helper()
	p, err := Classes(t.Context(), g, e)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestAQuotientIsEquivalentAndMinimal(t *testing.T) {
	random.Each(1500, 12, func(g *semantics.Graph, _ *rand.Rand) {
		for _, e := range finestFirst {
			p := classes(t, g, e)
			both := classes(t, semantics.Union(g, p.Quotient()), e)
			for s := range semantics.State(g.States()) {
				if !both.Same(s, semantics.State(g.States())+p.Class(s)) || both.Count() != p.Count() {
					t.Fatalf("under %s, state %d is unlike its class in\n%s", e, s, random.Describe(g))
				}
			}
		}
	})
}

func TestEachEquivalenceIsContainedInTheNext(t *testing.T) {
	random.Each(1500, 12, func(g *semantics.Graph, _ *rand.Rand) {
		for i, e := range finestFirst[1:] {
			finer, coarser := classes(t, g, finestFirst[i]), classes(t, g, e)
			for s := range semantics.State(g.States()) {
				if first := slices.Index(finer.class, finer.Class(s)); !coarser.Same(s, semantics.State(first)) {
					t.Fatalf("%s tells %d from %d, and %s does not, in\n%s", e, s, first, finestFirst[i], random.Describe(g))
				}
			}
		}
	})
}

// Small copies cannot affect each other, so a union that is large enough for
// several workers must give each copy the classes that it has alone.
func TestAllCoresGiveTheSameClasses(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var parts []*semantics.Graph
	random.Each(4096, 24, func(g *semantics.Graph, _ *rand.Rand) { parts = append(parts, g) })
	unions := slices.Clone(parts)
	for ; len(unions) > 1; unions = unions[:len(unions)/2] {
		for i := range len(unions) / 2 {
			unions[i] = semantics.Union(unions[2*i], unions[2*i+1])
		}
	}
	runtime.GOMAXPROCS(1)
	alone := classes(t, unions[0], Weak)
	runtime.GOMAXPROCS(4)
	if together := classes(t, unions[0], Weak); !slices.Equal(alone.class, together.class) || alone.Count() < 4096 {
		t.Fatalf("%d classes on one core, %d on four", alone.Count(), together.Count())
	}
	offset := semantics.State(0)
	for _, g := range parts {
		own := classes(t, g, Weak)
		for s := range semantics.State(g.States()) {
			for u := range s {
				if own.Same(s, u) != alone.Same(offset+s, offset+u) {
					t.Fatalf("states %d and %d fare differently in the union:\n%s", s, u, random.Describe(g))
				}
			}
		}
		offset += semantics.State(g.States())
	}
}
