package main

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui"
)

type explainFlags struct {
	pairFlags
	property, under, save string
	full                  bool
	mendable              bool // a property of a model with a text is explained
}

func explainCommand(o *options) *cobra.Command {
	var f explainFlags
	cmd := &cobra.Command{
		Use:        "explain MODEL|PAIR",
		SuggestFor: []string{"why"},
		Short:      "Say why a property or an equivalence fails",
		Long: "Say why a property or an equivalence fails.\n\n" +
			"One model without --left means a property: by default the weakest that fails.\n" +
			"Otherwise PAIR is MODEL --left TERM --right TERM, or MODEL MODEL.",
		Example: `  tofro explain dbms
  tofro explain twice --property BNDC --under weak
  tofro explain dbms --save leak.json && tofro --replay leak.json`,
		Args:              arguments(1, 2),
		ValidArgsFunction: completeModel,
		RunE: o.working(func(ctx context.Context, args []string) error {
			explain := f.explainProperty
			// Preorders decide no property, so with them one model stands for its two low views, as in compare.
			if under, _ := equiv.Parse(f.under); f.namesTerms(args) || under.ByPreorder() && f.property == "" {
				explain = f.explainPair
			}
			x, sources, err := explain(ctx, o, args)
			if x != nil && x.Verdict == noninterference.Fails && semantics.Stopped(err) {
				x = &noninterference.Explanation{Result: x.Result, Worlds: x.Worlds, World: x.World}
				x.Reason += "; to say more takes the whole system, but " + noninterference.WhyStopped(err)
			} else if err != nil {
				return err
			}
			if f.save == "-" {
				o.progress.stop()
				return finish(f.saveExperiment(o, sources, x), x.Verdict)
			}
			layout := noninterference.Layout{Width: pageWidth, Full: f.full, Respell: o.spell,
				Arguments: o.arguments(sources[0]), Definitions: o.define}
			if err := o.printExplanation(x, layout, f.mendable); err != nil {
				return err
			}
			return finish(f.saveExperiment(o, sources, x), x.Verdict)
		}),
	}
	f.register(cmd)
	cmd.Flags().StringVar(&f.property, "property", "", "the `PROPERTY` (default the weakest that fails)")
	cmd.Flags().StringVar(&f.under, "under", "", "the `EQUIVALENCE` (default weak, then branching; for a pair, branching)")
	cmd.Flags().StringVar(&f.save, "save", "", "write the route and the observation to a `FILE` that --replay opens; - prints only that")
	cmd.Flags().BoolVar(&f.full, "full", false, "print all of a long explanation")
	completeProperty(cmd)
	completeUnder(cmd, "under", preorderNames...)
	return cmd
}

func (f *explainFlags) explainPair(ctx context.Context, o *options, args []string) (*noninterference.Explanation, []source.Source, error) {
	if f.property != "" {
		return nil, nil, errors.New("--property is about one model, not about two processes")
	}
	under, err := equiv.Parse(cmp.Or(f.under, string(equiv.Branching)))
	if err != nil {
		return nil, nil, err
	}
	sides, sources, err := f.open(ctx, o, args)
	if err != nil {
		return nil, nil, err
	}

	// Of all the worlds, the one that is explained is the first that fails, or else the first that is unknown.
	var x *noninterference.Explanation
	var unexplained error
	_, world, err := firstDifference(ctx, sides, func(sides [2]semantics.Process) (bool, error) {
		here, err := noninterference.ExplainDifference(ctx, o.wholeLimits(sides[:]...), sides[0], sides[1], under)
		if here == nil {
			return false, err
		}
		if x == nil || x.Verdict == noninterference.Holds || here.Verdict == noninterference.Fails {
			x, unexplained = here, err
		}
		return here.Verdict != noninterference.Fails, nil
	})
	switch {
	case semantics.Stopped(err):
		x = &noninterference.Explanation{}
		x.Under, x.Verdict, x.Reason = under, noninterference.Unknown, noninterference.WhyStopped(err)
	case err != nil:
		return nil, nil, err
	case world != nil:
		x.World, x.Reason = world, x.Reason+where(world)
	case x.Verdict == noninterference.Holds && (sides[0].Model().File().HasSecrets() || sides[1].Model().File().HasSecrets()):
		x.Reason = "the two processes are equivalent in every world"
	}
	return x, sources, unexplained
}

func (f *explainFlags) explainProperty(
	ctx context.Context, o *options, args []string,
) (*noninterference.Explanation, []source.Source, error) {
	asked, err := questions(strings.Fields(f.property), strings.Fields(f.under))
	if err != nil {
		return nil, nil, err
	}
	p, s, err := o.open(ctx, args[0], aboutHigh)
	if err != nil {
		return nil, nil, err
	}
	o.warnOfQuery(asked, p.Model().File())
	analysis := noninterference.New(p, o.analysis())
	chosen, err := analysis.FirstFailure(ctx, asked.of(p.Model().File()))
	if err != nil {
		return nil, nil, err
	}
	f.mendable = !p.Model().IsExplicit()
	o.progress.doing("explaining")
	x, err := analysis.Explain(ctx, chosen.Question)
	return x, []source.Source{s}, err
}

func (f *explainFlags) saveExperiment(o *options, sources []source.Source, x *noninterference.Explanation) error {
	if f.save == "" {
		return nil
	}
	if x.Replay == nil && !x.Replayable() {
		why := "there is no experiment to replay"
		if x.Observation != nil && x.Observation.Kind != noninterference.GameObservation {
			why = "a state on the run has too many steps to list, so it cannot be replayed"
		}
		o.warn(calculus.Mistake{Place: calculus.Place{File: f.save}, Message: "not written, as " + why})
		return nil
	}
	return tui.SaveExperiment(f.save, sources, x)
}

func (o *options) printExplanation(x *noninterference.Explanation, layout noninterference.Layout, mendable bool) error {
	if o.json {
		return printJSON(o, reportOf(x, layout))
	}
	lines := []string{o.spell(mark(x.Verdict, x.Title())), ""}
	for _, row := range x.Page(layout) {
		lines = append(lines, row.Text)
	}
	if mendable && x.Verdict == noninterference.Fails {
		lines = append(lines, "", "tofro mend looks for an edit that makes it hold.")
	}
	return o.printVerbatim(lines...) // the page has spelt its own rows, all but the command
}

// arguments open a model again in another command, with as much room as it had in this one.
func (o *options) arguments(s source.Source) []string {
	if o.maxStates > semantics.DefaultMaxStates {
		return append(s.Arguments(), "--max-states", strconv.Itoa(o.maxStates))
	}
	return s.Arguments()
}
