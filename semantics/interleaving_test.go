package semantics

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// drawBanks draws two wide interleavings, in any brackets, of which most steps wait for the other.
func drawBanks(r *rand.Rand) string {
	var text strings.Builder
	var banks [2]string
	for side := range banks {
		for i := range 1 + r.IntN(2)*(wideInterleaving+r.IntN(4)) {
			name := fmt.Sprintf("P%d_%d", side, i)
			action := func() string {
				return []string{"tau", "a", "c(0)", fmt.Sprintf("c(%d)", r.IntN(120))}[min(3, r.IntN(16))]
			}
			fmt.Fprintf(&text, "%s = %s.%[1]s + %[3]s.%s.%[1]s\n", name, action(), action(), action())
			switch {
			case i == 0:
				banks[side] = name
			case r.IntN(4) == 0:
				banks[side] = name + " || (" + banks[side] + ")"
			default:
				banks[side] = "(" + banks[side] + ") || " + name
			}
		}
	}
	return fmt.Sprintf("%ssystem (%s) ||{c} (%s)", &text, banks[0], banks[1])
}

func TestAWideInterleavingHasTheStepsOfThePlainRule(t *testing.T) {
	r, spared := rand.New(rand.NewPCG(1, 2)), 0
	for range 60 {
		text := drawBanks(r)
		lazy, plain := systemOf(t, text), systemOf(t, text)
		for range 15 {
			// An operand whose steps are remembered goes by the plain rule.
			s := plain.model.store
			s.remembered(s.node(plain.term).a)
			s.remembered(s.node(plain.term).b)

			got, want := stepsOf(t, lazy), stepsOf(t, plain)
			if s := lazy.model.store; s.node(s.node(lazy.term).a).memo == 0 {
				spared++
			}
			if spell(got) != spell(want) {
				t.Fatalf("%v has the steps\n%s\nand not\n%s\nin\n%s", lazy, spell(got), spell(want), text)
			}
			if len(got) == 0 {
				break
			}
			i := r.IntN(len(got))
			lazy, plain = got[i].To, want[i].To
		}
	}
	if spared < 100 {
		t.Errorf("only %d states were spared the steps of an operand", spared)
	}
}

func TestTheMenuOfAWideInterleavingHasThePlainSteps(t *testing.T) {
	r, spared := rand.New(rand.NewPCG(3, 4)), 0
	describe := func(step Step) string {
		text := spell([]Step{step})
		for _, origin := range step.Origins() {
			text += fmt.Sprint(" by ", origin.Component, " at ", origin.Line())
		}
		return text
	}
	for round := range 30 {
		text := "high a\n" + strings.Replace(drawBanks(r), "||{c}", "||", 1)
		view := []func(Process) Process{Process.Hidden, Process.Prevented, Process.Unviewed}[round%3]
		lazy, plain := view(systemOf(t, text)), view(systemOf(t, text))
		for range 5 {
			menu, want := mustMenu(t, lazy), stepsOf(t, plain)
			if menu.Len() != len(want) {
				t.Fatalf("%v has %d steps, and not %d, in\n%s", lazy, menu.Len(), len(want), text)
			}
			for i := range want {
				got := menu.Step(i)
				if describe(got) != describe(want[i]) || menu.Index(got) != i || !menu.Step(menu.find(got.Label, got.To)).To.Same(got.To) {
					t.Fatalf("step %d is %s, and not %s, in\n%s", i, describe(got), describe(want[i]), text)
				}
			}
			if lazy.model.store.isWide(menu.operand) {
				spared++
			}
			i := r.IntN(len(want))
			lazy, plain = menu.Step(i).To, want[i].To
		}
	}
	if spared < 50 {
		t.Errorf("only %d states were spared their steps", spared)
	}
}

func TestARingOfTwoBanksTakesTermsInProportionToItsStates(t *testing.T) {
	const stations = 100
	p := systemOf(t, fmt.Sprintf(`const N = %d
Link(i) = t(i).u(i).Link(i)
Node(i) = u(i).t(i %% N + 1).Node(i)
system (t(2).Node(1) || (par i in 2..N: Node(i))) ||{t, u} (par i in 1..N: Link(i))`, stations))
	g, err := Explore(t.Context(), Limits{}, p)
	if err != nil {
		t.Fatal(err)
	}
	if terms := int(p.model.store.nodes.len); terms > 2*stations*g.States() {
		t.Errorf("%d states took %d terms", g.States(), terms)
	}
}

func TestAnInterleavingOfSharedTermsIsNotUnfolded(t *testing.T) {
	p := systemOf(t, "D(n) = if n == 0 then A else (D(n - 1) || D(n - 1))\nA = a.A\nsystem D(40) ||{a} A")
	if steps := stepsOf(t, p); len(steps) != 1 {
		t.Errorf("got %d steps", len(steps))
	}
}
