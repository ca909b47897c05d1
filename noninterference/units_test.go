package noninterference

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/semantics"
)

// partners draws sources that leak alone, and filters that may or may not mask that.
func (d *drawer) partners() (text string, sources, filters [2]string) {
	for i := range 2 {
		source, filter := fmt.Sprint("S", i), fmt.Sprint("F", i)
		sources[i], filters[i] = source, filter
		after := "S"
		if d.coins && d.IntN(2) == 0 {
			after = d.pick("([1/2]S(+)[1/2]c(I,0).S) ([1/3]S(+)[2/3]m.S)")
		}
		d.names = []string{"F"}
		both := "S = " + d.pick("h.c(I,1).X+c(I,0).S h.c(I,1).X+c(I,0).S k.c(I,1).h.X+c(I,0).S h.m.X+tau.m.X+c(I,0).S "+
			"c(I,0).h.c(I,1).X h.h.S+c(I,0).X b.S+tau.(tau.a.S+tau.m.X)+h.a.S h.c(I,1).S+b.c(I,1).X") +
			"\nF = " + d.pick("c(I,0).F+c(I,1).F+a.F c(I,0).F+c(I,1).F+a.(b.F+c(I,0).F+c(I,1).F) c(I,0).F+c(I,1).b.F "+
			"c(I,0).F+c(I,1).F+h.F c(I,0).a.F+c(I,1).a.F c(I,0).F+c(I,1).F+b.h.a.F R")
		both = strings.NewReplacer("X", after, "R", "a."+d.term(2, "c(I,0) c(I,1) a tau k")).Replace(both)
		text += strings.NewReplacer("S", source, "F", filter, "I", fmt.Sprint(i)).Replace(both) + "\n"
	}
	return text, sources, filters
}

// regrouped draws partners in one of several bracketings, under operators that may name high actions.
func (d *drawer) regrouped() string {
	text, s, f := d.partners()
	bracketing := d.pick("((A||{c,N}X)/{c})||{M}((B||{c,N}Y)/{c}) ((A||{M}B)||{c,N}(Y||{M}X))/{c} " +
		"(Y||{c(1,0),c(1,1),N}((A||{M}B)||{c(0,0),c(0,1)}X))/{c}")
	system := strings.NewReplacer("A", s[0], "B", s[1], "X", f[0], "Y", f[1],
		"N", d.pick("c c c h a"), "M", d.pick("z z z a m h")).Replace(bracketing)
	return text + "system (" + system + ")" + d.pick(`/{z} /{z} /{z} /{h} \{k} /{a} [a/b] [k/h] [h/m]`)
}

func (d *drawer) regroupedDowngrading() string { return "downgrade b\n" + d.regrouped() }

// checkUnits holds what regrouping says of each property, on its own, against the whole system.
func checkUnits(t *testing.T, text string, p semantics.Process, counts map[string]int, kind string) {
	t.Helper()
	whole, a := New(p, Options{Method: Whole}), takenApart(t, p)
	if a.parts == nil {
		return
	}
	for _, property := range []Property{BSNNI, SBSNNI, SBNDC} {
		for _, under := range []equiv.Equivalence{equiv.Branching, equiv.Weak} {
			found, err := a.byUnits(property).try(t.Context(), task{open: []Question{{property, under}}, budget: smallSystem})
			if err != nil {
				t.Fatalf("%v, of\n%s", err, text)
			}
			if property == BSNNI && len(found.lemmas) == 0 && !hasDowngrades(p) {
				t.Fatalf("the views leave BSNNI under %s open, of\n%s", under, text)
			}

			for _, got := range found.lemmas {
				want, err := whole.Check(t.Context(), got.Question)
				if err != nil || got.Verdict != want.Verdict || got.NeverHigh && !want.NeverHigh {
					t.Fatalf("%v %s (%s), but not of the whole (%v):\n%s", got.Question, got.Verdict, got.Reason, err, text)
				}
				counts[fmt.Sprint(got.Question, " ", got.Verdict)]++
				counts[fmt.Sprint(kind, " ", got.Verdict)]++
				if a.parts.Coins {
					counts["coins "+string(got.Verdict)]++
				}
			}
		}
	}
}

func TestUnitsAgreeWithTheWhole(t *testing.T) {
	counts := map[string]int{}
	eachModel(t, 120, (*drawer).regrouped, func(text string, p semantics.Process) { checkUnits(t, text, p, counts, "partners") })
	eachModel(t, 60, (*drawer).regroupedDowngrading, func(text string, p semantics.Process) {
		checkUnits(t, text, p, counts, "downgrade")
	})
	eachModel(t, 120, (*drawer).anyComposition, func(text string, p semantics.Process) { checkUnits(t, text, p, counts, "any") })
	eachWithHandshakesOrRenamings(t, 80, func(text string, p semantics.Process) { checkUnits(t, text, p, counts, "CCS") })

	for _, kind := range []string{"partners", "downgrade", "any", "CCS", "coins", "BSNNI under branching", "BSNNI under weak"} {
		needMany(t, counts, 5, kind+" holds", kind+" fails")
	}
	needMany(t, counts, 5, "SBNDC under branching holds", "SBSNNI under branching holds", "SBSNNI under weak holds")
}

func TestUnitsAgreeWithTheWholeInEveryWorld(t *testing.T) {
	counts := map[string]int{}
	for seed := range 40 {
		d := &drawer{Rand: rand.New(rand.NewPCG(uint64(seed), 2)), coins: seed%2 == 1}
		text := "high h, k\nsecret x in 0..1\n" + strings.ReplaceAll(d.regrouped(), "c(0,1).S0", "c(0,x).S0")
		p := systemOf(t, text)
		last := ""
		whole, parted := New(p, Options{Method: Whole}), New(p, Options{Method: Parts, Trying: func(way string) { last = way }})
		for _, q := range []Question{{BSNNI, equiv.Weak}, {SBSNNI, equiv.Branching}, {SBNDC, equiv.Branching}} {
			want, _ := whole.Check(t.Context(), q)
			got, err := parted.Check(t.Context(), q)
			if err != nil || got.Verdict != want.Verdict {
				t.Fatalf("%v %s (%v), but of the whole it %s:\n%s", q, got.Verdict, err, want.Verdict, text)
			}
			if strings.Contains(last, "partners") {
				counts["regrouping"]++
			}
		}
	}
	needMany(t, counts, 5, "regrouping")
}

const filtersInBanks = `high h
Src(i) = h(i).c(i,1).Src(i) + c(i,0).Src(i)
Filter(i) = (sum b in 0..1: c(i,b).(if i == LEAKY and b == 1 then Alarm(i) else Filter(i))) + req(i).Busy(i)
Busy(i) = (sum b in 0..1: c(i,b).Busy(i)) + out(i).Filter(i)
Alarm(i) = req(i).alarm(i).Filter(i)
system ((par i in 1..25: Src(i)) ||{c} (par i in 1..25: Filter(i))) / {c}`

func TestTwoBanksAreProvedAsPairs(t *testing.T) {
	for q, got := range verdicts(t, New(systemOf(t, "const LEAKY = 0\n"+filtersInBanks), Options{})) {
		if got.Verdict != Holds || !strings.Contains(got.Reason, "proved by regrouping") {
			t.Errorf("%v %s: %s", q, got.Verdict, got.Reason)
		}
	}
}

func TestOneLeakingFilterInTwoBanksIsExplained(t *testing.T) {
	text := "const LEAKY = 17\n" + filtersInBanks
	x, err := New(systemOf(t, text), Options{}).Explain(t.Context(), Question{BSNNI, equiv.Weak})
	if err != nil || x.Verdict != Fails || x.High == nil || x.High.Action != "h(17)" {
		t.Fatalf("%s: %s (%v), with the blame on %v", x.Verdict, x.Reason, err, x.High)
	}
}

func TestRegroupedSlicesAgreeWithTheWhole(t *testing.T) {
	counts := map[string]int{}
	check := func(text string, p semantics.Process) {
		whole, sliced := New(p, Options{Method: Whole}), takenApart(t, p)
		if sliced.parts == nil {
			return
		}
		for i, property := range []Property{BSNNI, BNDC, SBSNNI, SBNDC} {
			q := Question{property, equivalences[(i+len(text))%2]}
			want, err := whole.Check(t.Context(), shownBySlices(q))
			if err != nil {
				t.Fatal(err)
			}
			ways := map[string]shortcut{"slice": sliced.explainBySlice(smallSystem), "reduction": sliced.explainByReduction}
			for way, try := range ways {
				sliced.parts.Regroups = true
				x := &Explanation{Result: Result{Question: q, Verdict: Fails}}
				fails, err := explainBy(t, try, x)
				if err != nil || fails && want.Verdict != Fails || way == "reduction" && !fails && want.Verdict == Fails {
					t.Fatalf("%v by %s fails: %v (%v), and the whole %s, in\n%s", q, way, fails, err, want.Verdict, text)
				}
				if fails && sliced.parts.Regroups {
					counts[way+" "+string(property)]++
					checkObservation(t, x, text)
					checkFormula(t, x, text)
					if property != BNDC {
						checkRun(t, p, x.Path, text)
					}
				}
			}
		}
	}
	eachModel(t, 24, (*drawer).regrouped, check)
	eachModel(t, 24, (*drawer).apart, check)
	eachWithHandshakesOrRenamings(t, 24, check)
	needMany(t, counts, 5, "slice BSNNI", "slice BNDC", "slice SBSNNI", "slice SBNDC", "reduction BSNNI", "reduction SBNDC")
}

// bounded draws a counter that is infinite on its own, and a partner that keeps it small or lets it pass a bound.
func (d *drawer) bounded() string {
	high := d.pick("h.C(n) h.C(n)+tau.C(n) h.C(n+0)+a.C(n) (if_n==2_then_h.m.C(n)) (if_n==35_then_h.m.C(n)) (if_n==1050_then_h.m.C(n))")
	driver := d.pick("up.up.dn.dn.D up.(dn.D+up.k.dn.dn.D) up.tau.([1/2]dn.D(+)[1/2]up.dn.dn.D) E(0) E(1060)")
	return strings.ReplaceAll(fmt.Sprintf("C(n) = up.C(n+1) + (if n > 0 then dn.C(n-1)) + %s\nD = %s\n", high, driver), "_", " ") +
		"E(n) = if n < 1100 then up.E(n+1)\nM = b.M + tau.c.M\nsystem " +
		d.pick("((C(0)||M)||{up,dn}D)/{up,dn} (C(0)||{up,dn}D)||M go.((D||M)||{up,dn}C(0))")
}

func TestALeafThatIsCutOffAgreesWithTheWhole(t *testing.T) {
	counts := map[string]int{}
	eachModel(t, 30, (*drawer).bounded, func(text string, p semantics.Process) {
		limits := semantics.Limits{MaxStates: 5000}
		whole, parted := New(p, Options{Method: Whole}), New(p, Options{Method: Parts, Limits: limits})
		for _, q := range []Question{{BSNNI, equiv.Weak}, {SBSNNI, equiv.Branching}, {SBNDC, equiv.Branching}} {
			want, _ := whole.Check(t.Context(), q)
			x, err := parted.Explain(t.Context(), q)
			if err != nil || x.Verdict != want.Verdict {
				t.Fatalf("%v %s (%v), but of the whole it %s:\n%s", q, x.Verdict, err, want.Verdict, text)
			}
			if x.Verdict == Fails && parted.parts != nil {
				x = &Explanation{Result: x.Result}
				if done, err := explainBy(t, parted.explainByReduction, x); !done || err != nil {
					t.Fatalf("%v is not explained from the parts (%v):\n%s", q, err, text)
				}
				checkRun(t, p, x.Path, text)
			}
			counts[fmt.Sprint(x.Verdict, " from parts: ", parted.parts != nil)]++
		}
		if strings.Contains(text, "D = E(0)") == (parted.parts != nil) {
			t.Fatalf("taken apart: %v, of\n%s", parted.parts != nil, text)
		}
	})
	needMany(t, counts, 3, "holds from parts: true", "fails from parts: true", "holds from parts: false")
}

func TestBracketsDoNotMatter(t *testing.T) {
	const pair = "Src(i) = h(i).c(i,1).Src(i) + tau.c(i,0).Src(i)\n" +
		"Filter(i) = c(i,b in 0..1).out(i, if i == LEAKY then b else 0).Filter(i)\n"
	const banks = "((par i in 1..20: Src(i)) ||{c} (par i in 1..20: Filter(i)))"
	var ccs, wires string
	var sources, filters, users []string
	for i := range 10 {
		ccs += strings.ReplaceAll("S# = h.'b#.S# + tau.'a#.S#; F# = a#.o#.F# + b#.o#.F#;\n", "#", fmt.Sprint(i))
		sources, filters, users = append(sources, fmt.Sprint("S", i)), append(filters, fmt.Sprint("F", i)), append(users, "U")
		wires += fmt.Sprintf("a%d, b%[1]d, ", i)
	}
	ccs += fmt.Sprintf(`U = 'h.U; Banks = (%s) \ {%sz};`, strings.Join(slices.Concat(sources, filters, users), " | "), wires)

	for name, c := range map[string]struct {
		p    semantics.Process
		want string
	}{
		"a leak behind a prefix": {
			systemOf(t, "high h\nconst LEAKY = 6\n"+pair+"system boot.("+banks+" / {c})"), "watches only Filter(6)"},
		"a high action that is hidden": {systemOf(t, "high h\nconst LEAKY = 6\n"+pair+"system "+banks+" / {c, h}"), neverHighReason},
		"a high action that is blocked": {
			systemOf(t, "high h\nconst LEAKY = 6\n"+pair+"system ("+banks+" ||{h} 0) / {c}"), neverHighReason},
		"high handshakes": {ccsSystemOf(t, ccs), "proved by regrouping"},
		"counters that only their partners bound": {systemOf(t, `high h
Count(i,n) = up(i).Count(i,n+1) + (if n > 0 then dn(i).Count(i,n-1)) + h.Count(i,n)
Driver(i) = up(i).up(i).dn(i).dn(i).Driver(i)
system (par i in 1..15: Count(i,0)) ||{up,dn} (par i in 1..15: Driver(i))`), "proved"},
	} {
		for q, got := range verdicts(t, New(c.p, Options{Limits: semantics.Limits{MaxStates: 100_000}})) {
			if !strings.Contains(got.Reason, c.want) {
				t.Errorf("%s: %v %s: %s", name, q, got.Verdict, got.Reason)
			}
		}
	}
}

func TestTheFirstFailureOfALargeSystemIsThatOfTheFirstQuestion(t *testing.T) {
	p := systemOf(t, `high h
Src(i) = h(i).c(i,1).Src(i) + tau.c(i,0).Src(i)
Srv = c(i in 1..60, b in 0..1).log(i, if i == 60 then b else 0).Srv
system ((par i in 1..60: Src(i)) ||{c} Srv) / {c}`)
	asked := []Question{{BSNNI, equiv.Weak}, {BSNNI, equiv.Branching}, {BNDC, equiv.Weak}}
	if got, err := New(p, Options{}).FirstFailure(t.Context(), asked); err != nil || got.Question != asked[0] || got.Verdict != Fails {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestTheOtherSideGoesOnPastAPartnersSilentStep(t *testing.T) {
	explanationSays(t, systemOf(t, `high h
Src = h.c(1).Src + tau.c(0).Src
Srv = c(b in 0..1).log(b).Srv
system (Src ||{c} Srv) / {c}`), "log(1)", "log(0)")
}
