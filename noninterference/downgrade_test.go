package noninterference

import (
	"slices"
	"strings"
	"testing"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/specs"
)

// downgrading draws a model in which the downgrade d happens, also as a part of a multi-action.
func (d *drawer) downgrading() string {
	const declared = "downgrade d\n"
	switch d.IntN(4) {
	case 0:
		return declared + strings.ReplaceAll(d.sequential(), "b.", d.pick(`d. d. "b|d".`))
	case 1:
		return declared + strings.NewReplacer("b.", "d.", ",b}", ",d}").Replace(d.parallel())
	case 2: // the components are BSNNI, and one fails only after a downgrade
		return declared + "A = a.0 + a.d.B + a.h.0\nB = " + d.term(2, allActions) + "\nC = c.C\nsystem (A + d.B) || C"
	}
	model, _, _ := strings.Cut(d.subtle(), "\nsystem")
	return declared + model + "\nsystem " + d.pick(`d.Q h.d.Q+a.0 a.Q+d.P h."d|b".Q d.(Q+d.0)`)
}

// startsByDefinition lists t \ D for the root and for each t that a step leads to which that restriction blocks.
func startsByDefinition(t *testing.T, root semantics.Process) (starts []semantics.Process) {
	t.Helper()
	add := func(p semantics.Process) {
		restricted, err := p.Model().Process("(" + p.String() + `) \ {d}`)
		if err != nil {
			t.Fatal(err)
		}
		if !slices.ContainsFunc(starts, restricted.Same) {
			starts = append(starts, restricted)
		}
	}

	add(root)
	for seen, i := []semantics.Process{root}, 0; i < len(seen); i++ {
		for _, step := range stepsFrom(seen[i]) {
			if slices.Contains(strings.Split(step.Label, "|"), "d") {
				add(step.To)
			}
			if !slices.ContainsFunc(seen, step.To.Same) {
				seen = append(seen, step.To)
			}
		}
	}
	return starts
}

func TestDowngradesFollowTheDefinitionByEveryMethod(t *testing.T) {
	counts := map[string]int{}
	eachModel(t, 200, (*drawer).downgrading, func(text string, p semantics.Process) {
		starts := startsByDefinition(t, p)
		if len(starts) > 8 {
			return
		}

		want := map[Question]bool{}
		for _, under := range equivalences {
			for i, start := range starts {
				for property, holds := range byDefinition(t, start, under) {
					q := Question{property, under}
					if i > 0 && want[q] && !holds {
						counts["fails only after a downgrade"]++
					}
					want[q] = holds && (i == 0 || want[q])
				}
			}
			if want[Question{BSNNI, under}] && !alike(t, p.Prevented(), p.Hidden(), under) {
				counts["excused"]++
			}
		}

		for _, method := range []Method{Auto, Whole, Parts} {
			results := verdicts(t, New(p, Options{Attackers: quick.Attackers, Method: method}))
			for q, holds := range want {
				if results[q].Verdict != VerdictOf(holds) {
					t.Fatalf("by %s, %v is %+v, against the definition, of\n%s", method, q, results[q], text)
				}
			}
		}
	})
	needMany(t, counts, 10, "fails only after a downgrade", "excused")
}

func TestAttackersStartAfreshAfterEachDowngrade(t *testing.T) {
	counts := map[string]int{}
	eachModel(t, 240, (*drawer).downgrading, func(text string, p semantics.Process) {
		a, q := New(p, quick), Question{BNDC, equiv.Weak}
		results := verdicts(t, a)
		if results[Question{BSNNI, q.Under}].Verdict == Fails || results[Question{SBSNNI, q.Under}].Verdict == Holds {
			return
		}

		model, err := p.Model().Extend("OnlyH = h.OnlyH  Both = h.Both + k.Both  Turns = h.k.Turns")
		if err != nil {
			t.Fatal(err)
		}
		coins, _ := a.Traits()
		exposed := slices.ContainsFunc(startsByDefinition(t, p), func(start semantics.Process) bool {
			return slices.ContainsFunc(smallAttackers(coins), func(f string) bool { return exposedBy(t, start, model, f, q.Under) })
		})
		if counts[string(results[q].Verdict)]++; exposed && results[q].Verdict != Fails {
			t.Fatalf("an attacker exposes it, but BNDC is %+v of\n%s", results[q], text)
		}
	})
	needMany(t, counts, 3, string(Holds), string(Fails))
}

func TestExplanationsLeadThroughDowngrades(t *testing.T) {
	counts := map[string]int{}
	eachModel(t, 160, (*drawer).downgrading, func(text string, p semantics.Process) {
		a := New(p, quick)
		for _, q := range allQuestions() {
			x, err := a.Explain(t.Context(), q)
			if err != nil {
				t.Fatalf("%v: %v, of\n%s", q, err, text)
			}
			if x.Verdict != Fails {
				continue
			}

			end := checkRun(t, p, x.Path, text)
			if x.Left.String() != end.UntilDowngrade().Prevented().String() || len(x.Route.Approach) != len(x.Path) {
				t.Fatalf("%v: the path leads to %v, and the left side is %v, in\n%s", q, end, x.Left, text)
			}
			checkFormula(t, x, text)
			if x.Observation.Kind != GameObservation {
				checkObservation(t, x, text)
				checkReplay(t, x, text)
			}
			if slices.ContainsFunc(x.Path, func(s semantics.Step) bool { return p.Model().File().IsDowngrade(s.Label) }) {
				counts[string(q.Property)]++
			}

			if q.Property == BNDC {
				pasted, err := x.Attacked.Model().Process(x.Attacked.Syntax().String())
				if err != nil {
					t.Fatal(err)
				}
				if got, err := New(pasted, quick).Check(t.Context(), Question{BSNNI, q.Under}); err != nil || got.Verdict != Fails {
					t.Fatalf("%v beside its attacker: %+v, %v, in\n%s", pasted, got, err, text)
				}
			}
		}
	})
	needMany(t, counts, 10, string(BSNNI), string(BNDC), string(SBSNNI), string(SBNDC))
}

func TestThePasswordCheckerLeaksOnlyByItsTicks(t *testing.T) {
	example, _ := specs.Find("password")
	for early, want := range map[string]Verdict{"0": Holds, "1": Fails} {
		file, err := calculus.Parse("password", []byte(example.Source), calculus.Options{Set: map[string]string{"EARLY": early}})
		if err != nil {
			t.Fatal(err)
		}
		model, err := semantics.NewModel(file)
		if err != nil {
			t.Fatal(err)
		}
		p, err := model.System()
		if err != nil {
			t.Fatal(err)
		}

		for _, method := range []Method{Whole, Parts} {
			results, err := New(p, Options{Method: method}).CheckAll(t.Context(), allQuestions())
			if err != nil || slices.ContainsFunc(results, func(r Result) bool { return r.Verdict != want }) {
				t.Errorf("with EARLY = %s, by %s: %+v, %v", early, method, results, err)
			}
			if summary := Summary(results, nil); want == Holds && !strings.Contains(summary, "let through at denied, welcome") {
				t.Errorf("the summary is %q", summary)
			}
		}
	}
}

func TestCompositionDoesNotPassBSNNIThroughADowngrade(t *testing.T) {
	p := systemOf(t, "high h\ndowngrade d\nA = d.0 + d.a.0 + d.(tau.0 + a.0) + d.(h.0 + a.0)\nC = c.C\nsystem A || C")
	got, err := New(p, Options{Method: Parts}).Check(t.Context(), Question{BSNNI, equiv.Weak})
	if !alike(t, p.Prevented(), p.Hidden(), equiv.Weak) || err != nil || got.Verdict != Fails {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestAnEndlessSystemIsExplainedBeforeItsFirstDowngrade(t *testing.T) {
	p := systemOf(t, "high h\ndowngrade d\nC(n) = a.C(n + 1) + h.d.0 + b.h.leak.0\nsystem C(0)")
	x, err := New(p, Options{Limits: semantics.Limits{MaxStates: 5000}}).Explain(t.Context(), Question{BSNNI, equiv.Weak})
	if err != nil || x.Verdict != Fails || slices.Contains(x.Observation.Trace, "d") {
		t.Errorf("%+v, %v", x, err)
	}
}

func TestRestartsAgreeWithTheWhole(t *testing.T) {
	counts := map[string]int{}
	eachModel(t, 80, (*drawer).regroupedDowngrading, func(text string, p semantics.Process) {
		whole, a := New(p, quick), takenApart(t, p)
		if a.parts == nil {
			return
		}
		w := &byRestart{parts: a.parts, options: quick}
		w.options.MaxStates = smallSystem
		found, err := w.try(t.Context(), task{open: allQuestions(), budget: firstBudget})
		if err != nil {
			t.Fatalf("%v, of\n%s", err, text)
		}

		for _, got := range found.lemmas {
			if want, err := whole.Check(t.Context(), got.Question); err != nil || want.Verdict == Holds || got.Verdict != Fails {
				t.Fatalf("%v %s (%s), but of the whole it %s (%v):\n%s", got.Question, got.Verdict, got.Reason, want.Verdict, err, text)
			}
			after, ok := w.failureOf(got.Question)
			if checkRun(t, p, after.run, text); !ok || after.run[len(after.run)-1].Label != "b" {
				t.Fatalf("%v has no run to a downgrade, in\n%s", got.Question, text)
			}
			counts[string(got.Property)]++
		}
	})
	needMany(t, counts, 5, string(BSNNI), string(BNDC), string(SBSNNI), string(SBNDC))
}

func TestALeakAfterADowngradeIsExplainedInALargeSystem(t *testing.T) {
	const text = `high h
downgrade open
Src(i) = h(i).c(i,1).Src(i) + c(i,0).Src(i)
Shut(i) = c(i,b in 0..1).Shut(i) + ask(i).open(i).Open(i)
Open(i) = c(i,b in 0..1).(if i == 9 and b == 1 then alarm(i).Open(i) else Open(i)) + close(i).Shut(i)
system ((par i in 1..20: Src(i)) ||{c} (par i in 1..20: Shut(i))) / {c}`
	p := systemOf(t, text)
	a := New(p, Options{Limits: semantics.Limits{MaxStates: 100_000}})
	for _, property := range []Property{BSNNI, BNDC, SBSNNI, SBNDC} {
		x, err := a.Explain(t.Context(), Question{property, equiv.Weak})
		if err != nil || x.Verdict != Fails || len(x.Path) < 2 || x.Path[1].Label != "open(9)" {
			t.Fatalf("%v: %s (%v), after %v", property, x.Reason, err, x.Path)
		}
		checkRun(t, p, x.Path, text)
	}
}
