package main

import (
	"fmt"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/tofro-dev/tofro/specs"
)

// studySizes are the constants with which the casebook's models are run.
type studySizes struct {
	pairs, leakingBank, clients, users, objects, lines int
	// Of the models that are built whole.
	spectreLines                           []int
	topLevel, exportedLines, exportedUsers int
	wholeStates                            int // a model with more is left out of auto against whole
	names                                  int // in a renaming or a high list
}

var (
	fullStudies = studySizes{pairs: 100, leakingBank: 25, clients: 20, users: 8, objects: 16, lines: 16,
		spectreLines: []int{4, 8, 12, 16, 20, 24}, topLevel: 2, exportedLines: 7, exportedUsers: 4, wholeStates: 200_000, names: 20_000}
	smallStudies = studySizes{pairs: 3, leakingBank: 3, clients: 2, users: 2, objects: 2, lines: 3,
		spectreLines: []int{3}, topLevel: 1, exportedLines: 2, exportedUsers: 2, wholeStates: 20, names: 200}
)

// realistic runs the systems that are secure only because of how their parts work together.
func (b *bench) realistic() {
	b.table("Realistic systems", "Model", "Command", "Result", "tofro", "Target")
	b.secureStudies()
	b.leakingStudies()
	b.autoAgainstWhole()
	b.longLists()
}

// briefly stops tofro at a timeout, and repeats only a run of under a second, which keeps these tables to a minute.
func (b *bench) briefly(timeout float64, maxStates int, args ...string) cost {
	args = slices.Concat(args, []string{"--json", "--timeout", fmt.Sprint(timeout, "s"), "--max-states", strconv.Itoa(maxStates)})
	if first := b.once(b.tofro, args...); first.seconds >= 1 || b.runs == 1 {
		return first
	}
	return b.ours(args...)
}

// secureStudies holds each verdict against a small member of the family, which is built whole.
func (b *bench) secureStudies() {
	z := b.sizes.studies
	for _, c := range []struct {
		study
		small   string
		options []string
		seconds float64
		some    bool // any number of verdicts meets the target
	}{
		{studyOf("large/filters", set("N", z.pairs)), "N=2", nil, 2, false},
		{studyOf("large/pairs", set("N", z.pairs)), "N=2", nil, 2, false},
		{studyOf("large/banks", set("N", z.pairs)), "N=2", nil, 2, false},
		{studyOf("large/clients", set("U", z.clients)), "U=2", nil, 2, false},
		{studyOf("large/wide", set("U", z.users)), "U=2", []string{"--property", "BSNNI"}, 5, false},
		{studyOf("large/wide", set("U", z.users), set("O", z.objects)), "U=2", nil, 30, true},
	} {
		command := append([]string{"check"}, c.options...)
		expected := b.verdicts(b.once(b.tofro,
			slices.Concat(command, b.arguments(studyOf(c.path, c.small)), []string{"--method", "whole", "--json"})...))

		timeout := 1.5 * c.seconds
		if c.some {
			timeout = 0.9 * c.seconds
		}
		check := b.briefly(timeout, b.sizes.maxStates, slices.Concat(command, b.arguments(c.study))...)
		verdicts := b.verdicts(check)
		for _, v := range verdicts {
			b.agreeIfKnown(c.String(), v, expected)
		}

		result, allKnown := tally(verdicts)
		if c.some {
			check.gaveUp = false
		}
		b.row(c.String(), "`"+strings.Join(command, " ")+"`", result+whichKnown(verdicts), check.String(),
			b.within(c.seconds, check, allKnown || c.some))
	}
}

// whichKnown names the verdicts that are known, if only some are.
func whichKnown(verdicts []answer) string {
	var known []string
	for _, v := range verdicts {
		if v.Verdict != unknown {
			known = append(known, v.Property+" under "+v.Under)
		}
	}
	if len(known) == 0 || len(known) == len(verdicts) {
		return ""
	}
	return "; known are " + strings.Join(known, ", ")
}

func (b *bench) leakingStudies() {
	const seconds = 2
	explain := func(s study, judge func(x answer) (result string, met bool)) {
		c := b.briefly(1.5*seconds, b.sizes.maxStates, append([]string{"explain", "--property", "BSNNI"}, b.arguments(s)...)...)
		x := b.explanation(c)
		if x.Verdict != unknown {
			b.agree(s.String(), x.Verdict, "fails")
		}

		result, met := x.String(), false
		if x.explained() {
			result, met = judge(x)
		}
		b.row(s.String(), "`explain --property BSNNI`", result, c.String(), b.within(seconds, c, met))
	}

	z := b.sizes.studies
	leaky := z.leakingBank/2 + 1
	explain(studyOf("large/banks", set("N", z.leakingBank), set("LEAKY", leaky)), func(x answer) (string, bool) {
		b.agree("the source that leaks", x.blamed(), fmt.Sprintf("Src(%d)", leaky))
		return "a route through " + x.blamed(), true
	})
	explain(studyOf("slips/spectre-slip", set("LINES", z.lines)), func(x answer) (string, bool) {
		return fmt.Sprintf("%v of %d actions", x, len(x.Observation.Trace)), len(x.Observation.Trace) == 6
	})
}

// autoAgainstWhole runs both methods on each example and each model of the casebook that can be built.
func (b *bench) autoAgainstWhole() {
	b.table("`auto` against `whole`", "Model", "Verdicts", "`whole`", "`auto`", "Time (target 3× and 50 ms)", "Memory (target 3×)")
	for _, example := range specs.All() {
		b.bothMethods("the example "+example.Name, []string{example.Name})
	}

	b.fail(fs.WalkDir(casebook, "casebook", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			s := studyOf(strings.TrimSuffix(strings.TrimPrefix(path, "casebook/"), ".proc"))
			b.bothMethods(s.String(), b.arguments(s))
		}
		return err
	}))

	for _, lines := range b.sizes.studies.spectreLines {
		s := studyOf("slips/spectre", set("LINES", lines))
		b.bothMethods(s.String(), b.arguments(s))
	}
}

func (b *bench) bothMethods(name string, model []string) {
	const timeout = 10
	command := func(method string) []string { return append([]string{"check", "--method", method}, model...) }
	whole := b.briefly(timeout, b.sizes.studies.wholeStates, command("whole")...)
	expected := b.verdicts(whole)
	if !slices.ContainsFunc(expected, func(v answer) bool { return v.Verdict != unknown }) {
		b.row(name, "`whole` does not finish", "-", "-", "-", "-")
		return
	}

	// The size of the budgets must be that of a user's run, so auto has no such bound.
	auto := b.briefly(timeout, b.sizes.maxStates, command("auto")...)
	verdicts, same := b.verdicts(auto), true
	b.agree("the number of verdicts of "+name, fmt.Sprint(len(verdicts)), fmt.Sprint(len(expected)))
	for i := range min(len(verdicts), len(expected)) {
		if expected[i].Verdict != unknown {
			b.agreeIfKnown(name, verdicts[i], expected)
			same = same && verdicts[i].Verdict != unknown
		}
	}

	result, _ := tally(verdicts)
	b.row(name, b.judge(result, same), whole.String(), auto.String(),
		b.judge(fmt.Sprintf("%.1f×", auto.seconds/whole.seconds), auto.seconds <= 3*whole.seconds+0.05),
		b.judge(fmt.Sprintf("%.1f×", auto.megabytes/whole.megabytes), auto.megabytes <= 3*whole.megabytes))
}

// repeated joins n copies of a text, each with its number for #.
func repeated(n int, text, separator string) string {
	copies := make([]string, n)
	for i := range copies {
		copies[i] = numbered(text, i, 0)
	}
	return strings.Join(copies, separator)
}

// longLists times check on models that use every name of a long list.
func (b *bench) longLists() {
	n := b.sizes.studies.names
	b.table("Long lists of names", "`check` on", fmt.Sprint(n/10), fmt.Sprint(n), "Time grows (target 15×)")
	for _, c := range []struct {
		name  string
		model func(n int) string
	}{
		{"a renaming", func(n int) string {
			return fmt.Sprintf("high h\nP = h.P + %s\nsystem P[%s]\n", repeated(n, "a#.P", " + "), repeated(n, "b#/a#", ", "))
		}},
		{"a high list of names", func(n int) string {
			return fmt.Sprintf("high %s\nP = %s\n", repeated(n, "h#", ", "), repeated(n, "h#.P + l#.P", " + "))
		}},
		{"a high list of instances", func(n int) string {
			return fmt.Sprintf("high %s\nP = a(i in 0..%d).P\n", repeated(n, "a(#)", ", "), 2*n)
		}},
	} {
		check := func(n int) cost {
			file := b.text(fmt.Sprintf("%s %d.proc", c.name, n), c.model(n))
			ours := b.briefly(10, b.sizes.maxStates, "check", file)
			result, _ := tally(b.verdicts(ours))
			if !ours.gaveUp {
				b.agree(file, result, "10 hold")
			}
			return ours
		}
		tenth, all := check(n/10), check(n)
		b.row(c.name, tenth.String(), all.String(), b.below(15, all.seconds/tenth.seconds, "×"))
	}
}
