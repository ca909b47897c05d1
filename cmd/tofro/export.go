package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/semantics/aut"
	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui"
)

type exportFlags struct {
	format, dialect, reduce, under, output, replay string
	views                                          bool
	pair                                           pairFlags
}

// formatByExtension has the formats that the name of the output chooses.
var formatByExtension = map[string]string{
	".aut": "aut", ".proc": "proc", ".dot": "dot", ".gv": "dot", ".svg": "svg",
	".tex": "tikz", ".tikz": "tikz", ".mmd": "mermaid", ".mermaid": "mermaid",
}

func exportCommand(o *options) *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:   "export MODEL",
		Short: "Write the transition system, or draw a figure",
		Example: `  tofro export dbms --format aut
  tofro export lottery-seed --format cadp -o lottery.aut
  tofro export system.aut --reduce branching -o small.aut
  tofro export dbms --views -o dbms.svg
  tofro export --replay leak.json -o leak.tex`,
		Args: func(cmd *cobra.Command, args []string) error {
			if f.replay != "" {
				return arguments(0, 1)(cmd, args)
			}
			return arguments(1, 1)(cmd, args)
		},
		ValidArgsFunction: completeModel,
		PreRunE:           f.validate,
		RunE: o.working(func(ctx context.Context, args []string) error {
			if extension := strings.ToLower(filepath.Ext(f.output)); slices.Contains([]string{".ccs", ".png", ".pdf"}, extension) {
				o.warn(calculus.Mistake{Place: calculus.Place{File: text.Printable(f.output)},
					Message: "export writes no " + strings.ToUpper(extension[1:]) + ", so this gets the format " + f.format})
			}
			write, err := f.prepare(ctx, o, args)
			if semantics.Stopped(err) {
				o.progress.stop()
				complain(errors.New("nothing was written: " + noninterference.WhyStopped(err)))
				return exitUnknown
			} else if err != nil {
				return err
			}
			if f.output != "-" {
				o.progress.doing("writing")
				return source.Save(f.output, write)
			}
			o.progress.stop()
			return write(os.Stdout)
		}),
	}
	cmd.Flags().StringVar(&f.format, "format", "",
		"the `FORMAT`: aut, cadp, proc, dot, svg, tikz or mermaid (default by the extension of -o)")
	cmd.Flags().StringVar(&f.dialect, "dialect", "", "with aut, the `DIALECT`: mcrl2 or cadp (default mcrl2)")
	cmd.Flags().StringVar(&f.reduce, "reduce", "", "write the quotient by this `EQUIVALENCE`")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write to a `FILE` instead of standard output")
	cmd.Flags().BoolVar(&f.views, "views", false, "in a figure, draw the two low views, or two worlds, side by side")
	cmd.Flags().StringVar(&f.under, "under", "",
		"in a figure, mark the states that this `EQUIVALENCE` relates (with --views, branching)")
	cmd.Flags().StringVar(&f.replay, "replay", "", "draw the runs saved in a `FILE` as a sequence chart")
	f.pair.register(cmd)
	completeWith(cmd, "format", "aut", "cadp", "dot", "proc", "svg", "tikz", "mermaid")
	completeWith(cmd, "dialect", "mcrl2", "cadp")
	completeUnder(cmd, "reduce")
	completeUnder(cmd, "under")
	return cmd
}

// drawsGraph reports whether the format is a figure of a graph.
func (f *exportFlags) drawsGraph() bool {
	return f.format == "dot" || f.format == "svg" || f.format == "tikz"
}

func (f *exportFlags) chooseFormat() error {
	f.output = cmp.Or(f.output, "-")
	extension, otherwise := strings.ToLower(filepath.Ext(f.output)), "aut"
	if f.replay != "" {
		otherwise = "mermaid"
	}

	f.format = strings.ToLower(cmp.Or(f.format, formatByExtension[extension], otherwise))
	if err := f.chooseDialect(); err != nil {
		return err
	}
	if !slices.Contains(slices.Collect(maps.Values(formatByExtension)), f.format) {
		return fmt.Errorf("--format is aut, cadp, proc, dot, svg, tikz or mermaid, not %s", f.format)
	}
	return nil
}

func (f *exportFlags) validate(cmd *cobra.Command, args []string) error {
	if err := f.chooseFormat(); err != nil {
		return err
	}
	switch {
	case f.replay != "":
		return f.validateReplay(cmd, args)
	case f.format == "mermaid":
		return errors.New("mermaid draws saved runs, so it needs --replay FILE; tofro find and tofro explain write one with --save")
	case !f.drawsGraph() && (f.views || f.under != ""):
		return errors.New(`--views and --under are for --format dot, svg or tikz; ` +
			`export one view with --process, as in --process 'P \ high'`)
	case !f.drawsGraph() && f.pair.namesTerms(args):
		return errors.New("--left and --right are for --format dot, svg or tikz; export one term with --process")
	case f.views && f.pair.namesTerms(args):
		return errors.New("--views draws the two low views, so it goes with neither --left nor --right")
	case f.views:
		f.under = cmp.Or(f.under, string(equiv.Branching))
	}
	for _, name := range []*string{&f.reduce, &f.under} {
		if *name != "" {
			proper, err := equiv.Parse(*name)
			if err != nil {
				return err
			}
			if proper.ByPreorder() {
				return fmt.Errorf("%s only compares two processes; export takes strong, strong-mix, branching, weak or weak-path", proper)
			}
			*name = string(proper)
		}
	}
	return nil
}

// chooseDialect reads --format cadp as --format aut --dialect cadp.
func (f *exportFlags) chooseDialect() error {
	f.dialect = strings.ToLower(f.dialect)
	switch {
	case f.dialect != "" && f.dialect != "mcrl2" && f.dialect != "cadp":
		return fmt.Errorf("--dialect is mcrl2 or cadp, not %s", f.dialect)
	case f.format == "cadp" && f.dialect != "mcrl2":
		f.format, f.dialect = "aut", "cadp"
	case f.format != "aut" && f.dialect != "":
		return fmt.Errorf("--dialect %s is for --format aut, not %s", f.dialect, f.format)
	}
	return nil
}

// checkOutput lets an export replace its model only if both are .aut files, as in reducing one in place.
func (f *exportFlags) checkOutput(s source.Source, p semantics.Process) error {
	if p.Model().IsExplicit() && f.format == "aut" && !source.IsStream(f.output) {
		return nil
	}
	return s.CheckOutput(f.output)
}

// open returns the process to export, and after it the right one if two are named, or two worlds are drawn.
func (f *exportFlags) open(ctx context.Context, o *options, args []string) (sides [2]semantics.Process, s source.Source, err error) {
	if !f.pair.namesTerms(args) {
		sides[0], s, err = o.open(ctx, args[0], f.views)
		if err == nil && f.views && sides[0].Model().File().HasSecrets() {
			sides, err = tui.OpeningSides(ctx, s)
		}
		return sides, s, err
	}
	sides, sources, err := f.pair.open(ctx, o, args)
	if err != nil {
		return sides, s, err
	}
	return sides, sources[0], nil
}

// prepare does all the work but the writing, so that a failure leaves no output behind.
func (f *exportFlags) prepare(ctx context.Context, o *options, args []string) (func(io.Writer) error, error) {
	if f.replay != "" {
		return f.prepareChart(ctx, o, args)
	}
	sides, s, err := f.open(ctx, o, args)
	if err != nil {
		return nil, err
	}
	p := sides[0]
	if err := refuseSecrets("export", p.Model().File()); err != nil && !f.views {
		if f.drawsGraph() && !f.pair.namesTerms(args) {
			err = fmt.Errorf("%w, or draw two worlds with --views", err)
		}
		return nil, err
	}
	if err := f.checkOutput(s, p); err != nil {
		return nil, err
	}

	if f.drawsGraph() {
		figure := tui.GraphFigure{Process: p, Beside: sides[1], Views: f.views, Limits: o.wholeLimits(p),
			Reduce: equiv.Equivalence(f.reduce), Under: equiv.Equivalence(f.under)}
		return writing(figure.Draw(ctx, f.format))
	}
	return f.prepareSystem(ctx, o, p)
}

// writing returns what writes a figure, unless drawing it failed.
func writing(figure []byte, err error) (func(io.Writer) error, error) {
	return func(w io.Writer) error {
		_, err := w.Write(figure)
		return err
	}, err
}

func (f *exportFlags) prepareSystem(ctx context.Context, o *options, p semantics.Process) (func(io.Writer) error, error) {
	g, err := semantics.Explore(ctx, o.wholeLimits(p), p)
	if err != nil {
		return nil, err
	}
	if f.reduce != "" {
		o.progress.doing("reducing")
		partition, err := equiv.Classes(ctx, g, equiv.Equivalence(f.reduce))
		if err != nil {
			return nil, err
		}
		g = partition.Quotient()
	}

	writer := aut.Writer{Spelling: p.Model().Spelling}
	switch {
	case f.format == "proc":
		return func(w io.Writer) error { return semantics.WriteProc(w, g) }, nil
	case f.dialect == "cadp":
		return func(w io.Writer) error { return writer.WriteCADP(w, g) }, nil
	}
	return func(w io.Writer) error { return writer.Write(w, g) }, nil
}
