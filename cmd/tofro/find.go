package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv/logic"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui"
)

type findReport struct {
	Verdict  noninterference.Verdict `json:"verdict"`
	Reason   string                  `json:"reason,omitempty"`
	Run      *[]stepReport           `json:"run,omitempty"`
	Shortest *bool                   `json:"shortest,omitempty"`
	Action   string                  `json:"action,omitempty"`
	World    *calculus.World         `json:"world,omitempty"`
}

type findFlags struct {
	save string
	full bool
}

func findCommand(o *options) *cobra.Command {
	var f findFlags
	cmd := &cobra.Command{
		Use:        "find MODEL TARGET",
		SuggestFor: []string{"reach", "search"},
		Short:      "Print a shortest run to a state or an action",
		Long: `Print a shortest run to a state or an action.

TARGET is a formula, as eval takes them, that is true at the end of the run. Or else it is
a pattern for the run's last action, which also matches a hidden step by its own name.
The name of a set, or high, stands for any of its actions.
The exit code is 0 if a run is found, 1 if there is none, and 3 if that is unknown.`,
		Example: `  tofro find dbms l_pwd
  tofro find commit-stuck deadlock
  tofro find dbms 'not <<l_pwd>>tt' --save run.json && tofro --replay run.json`,
		Args:              arguments(2, 2),
		ValidArgsFunction: onlyFirst(completeModel),
		RunE:              o.working(func(ctx context.Context, args []string) error { return f.find(ctx, o, args[0], args[1]) }),
	}
	cmd.Flags().StringVar(&f.save, "save", "", "write the run to a `FILE` that --replay opens; - prints only that")
	cmd.Flags().BoolVar(&f.full, "full", false, "print all of a long run")
	return cmd
}

func (f *findFlags) find(ctx context.Context, o *options, model, written string) error {
	p, s, err := o.open(ctx, model, notAboutHigh)
	if ctx.Err() != nil && err != nil && o.json {
		r := findReport{Verdict: noninterference.Unknown, Reason: noninterference.WhyStopped(ctx.Err())}
		return finish(printJSON(o, r), r.Verdict)
	} else if err != nil {
		return err
	}
	target, err := logic.ParseTarget(p.Model().File(), written)
	if err != nil {
		return err
	}
	o.warnOfTypos(p.Model().File(), target)

	p, finding, err := o.findInWorlds(ctx, p, written)
	r := findReport{Verdict: noninterference.VerdictOf(finding.Found), Action: finding.Action}
	switch {
	case semantics.Stopped(err):
		r.Verdict, r.Reason = noninterference.Unknown, noninterference.WhyStopped(err)
	case err != nil:
		return err
	case finding.Found:
		r.Run, r.Shortest = reportRun(finding.Run), &finding.Shortest
		r.World, s.Options = named(p.World()), p.World().Fixing(s.Options)
	}

	var unprinted error
	switch {
	case f.save == "-":
		o.progress.stop()
	case o.json:
		unprinted = printJSON(o, r)
	default:
		unprinted = o.print(f.lines(o, p, target, finding, r)...)
	}
	if unprinted != nil {
		return unprinted
	}
	return finish(f.saveRun(o, s, p, finding), r.Verdict)
}

func (f *findFlags) lines(o *options, p semantics.Process, target *logic.Target, finding logic.Finding, r findReport) []string {
	searched := " (" + text.Plural(finding.States, "state") + " in all)."
	if p.Model().File().HasSecrets() {
		searched = ", in any world" + searched
	}
	found := mark(r.Verdict, "Found") + where(r.World)
	switch {
	case r.Verdict == noninterference.Unknown:
		return text.Wrap(mark(r.Verdict, "Unknown")+": "+r.Reason+".", pageWidth)
	case !finding.Found && target.IsFormula():
		return append([]string{mark(r.Verdict, "None") + ": the formula is true of no reachable state" + searched},
			unlabelled(p.Model().File(), target, finding.Others)...)
	case !finding.Found:
		return append([]string{mark(r.Verdict, "None") + ": no such action can ever happen" + searched},
			namesakes(p.Model().File(), target, finding.Others)...)
	case len(finding.Run) == 0:
		return []string{found + ": the formula is true at the start."}
	}

	end := "a state where the formula is true"
	if !target.IsFormula() {
		end = text.Printable(calculus.Spoken(finding.Action))
	}
	steps := text.Plural(len(finding.Run), "step")
	lines := []string{fmt.Sprintf("%s: a shortest run to %s has %s.", found, end, steps)}
	if !finding.Shortest {
		lines = []string{fmt.Sprintf("%s: a run to %s has %s.", found, end, steps),
			"There may be a shorter one, as the formula was not decided of all nearer states."}
		if r.World != nil {
			lines[1] = "There may be a shorter one, as not all nearer states of all worlds were decided."
		}
	}

	layout := noninterference.Layout{Width: pageWidth, Full: f.full, Respell: o.spell}
	lines = slices.Concat(lines, []string{""}, rowTexts(noninterference.DescribeRun(p, finding.Run).Chart(layout)))
	if target.IsFormula() {
		const terms = 40
		lines = append(append(lines, ""), text.Wrap("It ends in "+finding.Run[len(finding.Run)-1].To.Brief(terms), pageWidth)...)
	}
	return lines
}

// unlabelled names the first action of a formula that is written in the model, but that no step shows.
func unlabelled(file *calculus.File, target *logic.Target, labels []string) []string {
	for _, action := range target.Actions() {
		isShown := func(label string) bool {
			return label == action || strings.Contains(action, "(") && calculus.PatternCovers(action, label)
		}
		if action == calculus.Tau || slices.ContainsFunc(labels, isShown) || !file.MayHaveAction(action) ||
			calculus.HasEmptyRange(action) {
			continue
		}
		why := "A formula sees a hidden step as tau; a pattern finds it by its own name."
		if slices.ContainsFunc(labels, func(label string) bool { return strings.HasPrefix(label, action+"(") }) {
			why = "In a formula, any argument is written *, as in " + action + "(*)."
		}
		return text.Wrap("No step shows the label "+text.Printable(action)+". "+why, pageWidth)
	}
	return nil
}

// namesakes says which actions with the name of a pattern do happen, as a wrong argument is a likely slip.
func namesakes(file *calculus.File, target *logic.Target, others []string) []string {
	const most = 8
	others = slices.DeleteFunc(slices.Clone(others), func(other string) bool {
		return !slices.ContainsFunc(target.Actions(), func(a string) bool { return slices.Equal(file.NamesIn(a), file.NamesIn(other)) })
	})
	if len(others) == 0 {
		return nil
	}

	if len(others) > most {
		others = append(others[:most], fmt.Sprintf("%d more", len(others)-most))
	}
	list := others[len(others)-1]
	if len(others) > 1 {
		list = strings.Join(others[:len(others)-1], ", ") + " and " + list
	}
	return text.Wrap("Of that name, only "+text.Printable(list)+" can.", pageWidth)
}

func (f *findFlags) saveRun(o *options, s source.Source, p semantics.Process, finding logic.Finding) error {
	switch {
	case f.save == "":
	case finding.Found:
		return tui.SaveRun(f.save, s, p, finding.Run)
	default:
		o.warn(calculus.Mistake{Place: calculus.Place{File: f.save}, Message: "not written, as no run was found"})
	}
	return nil
}

// warnOfTypos names the actions of a target that are written nowhere. It comes before the search, which may take long.
func (o *options) warnOfTypos(file *calculus.File, target *logic.Target) {
	known, told := file.ActionNames(), map[string]bool{}
	guesses := known
	if !target.IsFormula() {
		guesses = append(slices.Clone(known), "deadlock")
	}

	for _, action := range target.Actions() {
		for _, name := range file.NamesIn(action) {
			isMeant := func(other string) bool { return calculus.Matches([]string{name}, other) }
			if told[name] || slices.ContainsFunc(known, isMeant) || file.IsSilenced(action) || strings.Contains(o.process, name) {
				continue
			}
			told[name] = true
			message := calculus.Spoken(name) + "; " + guessOr(name, guesses, listActions(known))
			o.warn(calculus.Mistake{Place: calculus.Place{File: "target"}, Message: "the model has no action " + message})
		}
	}
}

func listActions(names []string) string {
	const most = 12
	if len(names) > most {
		return "it has " + strings.Join(names[:most], ", ") + " and more"
	}
	return "it has " + cmp.Or(strings.Join(names, ", "), "none at all")
}
