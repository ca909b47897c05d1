package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/semantics"
)

type compareReport struct {
	Under   equiv.Equivalence       `json:"under"`
	Verdict noninterference.Verdict `json:"verdict"`
	Reason  string                  `json:"reason,omitempty"`
}

func compareCommand(o *options) *cobra.Command {
	var pair pairFlags
	var under string
	cmd := &cobra.Command{
		Use:   "compare PAIR",
		Short: "Say whether two processes are equivalent",
		Long:  "Say whether two processes are equivalent.\n" + pairHelp,
		Example: `  tofro compare dbms --under weak
  tofro compare dbms --left 'a.tau.b.0' --right 'a.b.0'
  tofro compare spec.proc system.aut`,
		Args:              arguments(1, 2),
		ValidArgsFunction: completeModel,
		RunE: o.working(func(ctx context.Context, args []string) error {
			e, err := equiv.Parse(under)
			if err != nil {
				return err
			}
			sides, _, err := pair.open(ctx, o, args)
			if err != nil && ctx.Err() == nil {
				return err
			}
			same := false
			if err == nil {
				same, err = equiv.Equivalent(ctx, o.limits(), sides[0], sides[1], e)
			}
			return o.printComparison(e, same, err)
		}),
	}
	pair.register(cmd)
	cmd.Flags().StringVar(&under, "under", string(equiv.Branching), "the `EQUIVALENCE`: strong, strong-mix, branching, weak or weak-path")
	completeUnder(cmd, "under")
	return cmd
}

func (o *options) printComparison(under equiv.Equivalence, same bool, err error) error {
	r := compareReport{Under: under, Verdict: noninterference.VerdictOf(same)}
	text := map[bool]string{true: "equivalent", false: "not equivalent"}[same] + " under " + string(under)
	if semantics.Stopped(err) {
		r.Verdict, r.Reason = noninterference.Unknown, noninterference.WhyStopped(err)
		text = "unknown under " + string(under) + ": " + r.Reason
	} else if err != nil {
		return err
	}
	if o.json {
		return finish(printJSON(o, r), r.Verdict)
	}
	return finish(o.print(mark(r.Verdict, text)), r.Verdict)
}
