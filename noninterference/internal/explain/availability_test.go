package explain

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/semantics"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func pick(dice *rand.Rand, among ...string) string { return among[dice.IntN(len(among))] }

// randomParts has three components with guards, synchronised, restricted and hidden at random.
func randomParts(dice *rand.Rand) *calculus.File {
	text := "high h\n"
	for _, name := range []string{"A", "B", "C"} {
		prefix := func() string {
			return fmt.Sprintf("%s.%s(%d)", pick(dice, "a", "b", "c", "h", "tau"), name, dice.IntN(3))
		}
		text += fmt.Sprintf("%s(n) = (if n == %d then %s) + (if n == %d then %s else %s) + %s.%s\n",
			name, dice.IntN(3), prefix(), dice.IntN(3), prefix(), prefix(), pick(dice, "a", "b", "c"), prefix())
	}
	set := func() string { return pick(dice, "{a}", "{a, b}", "{b, c}", "{c, h}", "{a, b, c}") }
	text += fmt.Sprintf("system ((A(0) ||%s B(1)) %s ||%s C(2)) %s", set(), pick(dice, "", `\ {c}`, "/ {a}"), set(),
		pick(dice, "", `\ {b}`, "/ {b}"))
	return must(calculus.Parse("model", []byte(text), calculus.Options{}))
}

// randomHandshakes has three components of CCS, renamed and restricted at random.
func randomHandshakes(dice *rand.Rand) *calculus.File {
	text := ""
	for _, name := range []string{"A", "B", "C"} {
		action := func() string { return pick(dice, "a", "'a", "b", "'b", "c", "'c", "h") }
		text += fmt.Sprintf("%s = %s.%s.%s + %s.%s;\n", name, action(), action(), name, action(), name)
	}
	renaming := func() string { return pick(dice, "", "", "[b/a]", "[c/b]", "[a/c, c/a]") }
	text += fmt.Sprintf("S = ((A%s | B)%s | C%s) %s;", renaming(), renaming(), renaming(), pick(dice, "", `\ {a}`, `\ {a, b, c}`))
	return must(calculus.ParseCCS("model.ccs", []byte(text), calculus.Options{High: []string{"h"}}))
}

func hasStep(p semantics.Process, label string) bool {
	return slices.ContainsFunc(must(p.Steps()), func(step semantics.Step) bool { return step.Label == label })
}

func TestWhatIsSaidOfAnActionHoldsOfTheSteps(t *testing.T) {
	dice, told := rand.New(rand.NewPCG(1, 2)), map[string]int{}
	for round := range 300 {
		file := []func(*rand.Rand) *calculus.File{randomParts, randomHandshakes}[round%2](dice)
		start := must(must(semantics.NewModel(file)).System())
		start = []semantics.Process{start, start.Prevented(), start.Hidden()}[round%3]
		run := semantics.NewRun(start)
		for range dice.IntN(5) {
			if steps := must(run.Current().Steps()); len(steps) > 0 {
				run.Take(steps[dice.IntN(len(steps))])
			}
		}

		for _, asked := range []string{"a", "b", "c", "h"} {
			a := must(DescribeAvailability(t.Context(), start, run.Steps(), []string{asked}, func(s string) bool { return s == asked }))
			checkAvailability(run, asked, a, func(claim string, holds bool) {
				if told[claim]++; !holds {
					t.Fatalf("%q is false of %s in %v:\n%s\n%+v", claim, asked, run.Current(), file.Source(), a)
				}
			})
		}
	}
	if len(told) != 14 {
		t.Errorf("not every kind of claim was made: %v", told)
	}
}

func checkAvailability(run *semantics.Run, asked string, a *Availability, claim func(string, bool)) {
	end, d := run.Current(), describerOf(run.Start())
	parts, paths := map[string]semantics.Process{}, map[string]string{}
	for _, c := range end.Components() {
		parts[d.name(c.Path)], paths[d.name(c.Path)] = c.Process, c.Path
	}
	// fires reports whether some step has a component, or any for "", do an action.
	fires := func(component string, is func(semantics.Origin) bool) bool {
		return slices.ContainsFunc(must(end.Steps()), func(step semantics.Step) bool {
			return slices.ContainsFunc(step.Origins(), func(o semantics.Origin) bool {
				return is(o) && (component == "" || o.Component == paths[component])
			})
		})
	}

	claim("it is a step's label", hasStep(end, asked) == (a.Visible != nil))
	if a.Silent != nil {
		_, found, _ := end.StepFiring(asked)
		claim("it happens silently", found)
	}
	if a.Visible != nil || a.Silent != nil {
		return
	}
	claim("it cannot happen", !fires("", func(o semantics.Origin) bool { return o.Action == asked }))

	for _, part := range parts {
		if a.Offering == nil && a.Renamed == nil {
			claim("nobody offers it", !hasStep(part, asked))
		}
	}
	for _, r := range a.Renamed {
		claim("it is offered under another name", hasStep(parts[r.Component], r.Action))
		if _, found, _ := end.StepFiring(r.As); r.Happens {
			claim("it happens under that name", found)
		}
	}
	for _, g := range a.Guarded {
		guard := g.Guards[0]
		holds := guard.Text == "n == "+guard.Values[0].Value
		claim("the guard is as said", !hasStep(parts[g.Component], g.Action) && guard.Held == holds)
		line := strings.Split(d.file.Source(), "\n")[guard.Pos.Place().Line-1]
		_, branch, _ := strings.Cut(line[guard.Pos.Place().Column-1:], map[bool]string{false: "then ", true: "else "}[guard.Held])
		claim("the guard leaves it out", strings.HasPrefix(branch, g.Action+"."))
	}

	for _, prospect := range a.Later {
		reached := []semantics.Process{parts[prospect.Component]}
		for _, label := range prospect.Way {
			reached = after(reached, label)
		}
		claim("the way leads to it", slices.ContainsFunc(reached, func(p semantics.Process) bool {
			return slices.ContainsFunc(must(p.Steps()), func(step semantics.Step) bool {
				return slices.Contains(end.Renamings(paths[prospect.Component], step.Label), asked)
			})
		}))
		if wait := prospect.Obstacle; wait != nil {
			claim("the way needs what a partner does not offer", slices.Contains(prospect.Way, wait.Label) && isWithheld(*wait, parts))
		}
	}

	for _, s := range slices.Concat(a.Offering, a.Others) {
		for _, ready := range s.Ready {
			claim("it can do that", hasStep(parts[s.Component], ready))
		}
		for _, wait := range s.Waits {
			isIt := func(o semantics.Origin) bool { return o.Written() == wait.Label }
			claim("it waits", hasStep(parts[s.Component], wait.Label) && !fires(s.Component, isIt))
			if wait.Prevented {
				claim("it is prevented", wait.Label == "h" && run.Start().Same(run.Start().Prevented()))
			}
			claim("the partners do not offer it", isWithheld(wait, parts))
		}
	}
}

func isWithheld(wait Wait, parts map[string]semantics.Process) bool {
	for i, partner := range wait.Partners {
		need := wait.Label
		if wait.Needs != nil {
			need = wait.Needs[i]
		}
		if hasStep(parts[partner], need) {
			return false
		}
	}
	return true
}

func after(from []semantics.Process, label string) (reached []semantics.Process) {
	for _, p := range from {
		for _, step := range must(p.Steps()) {
			if step.Label == label {
				reached = append(reached, step.To)
			}
		}
	}
	return reached
}
