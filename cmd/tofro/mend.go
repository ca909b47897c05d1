package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/noninterference/mend"
	"github.com/tofro-dev/tofro/specs/source"
)

type mendFlags struct {
	property, under, output string
	apply                   int // counted from 1; 0 writes nothing
}

// A mending is a model as it was read, and what was found for it.
type mending struct {
	mend.Report
	path  string // empty unless the model has a file of its own
	saved []byte
	text  string // that the mends' lines and offsets are of
}

func mendCommand(o *options) *cobra.Command {
	var f mendFlags
	cmd := &cobra.Command{
		Use:        "mend MODEL",
		SuggestFor: []string{"fix", "repair"},
		Short:      "Propose small edits after which a property holds",
		Long: "Propose small edits after which a property holds: by default the weakest that fails.\n\n" +
			"Each was checked from its text. No file changes without --apply. The exit code is that of the model as given.",
		Example: `  tofro mend monitor-write-down
  tofro mend mine.proc --property SBSNNI --under branching --apply 1
  tofro mend dbms --apply 1 -o dbms.proc`,
		Args:              arguments(1, 1),
		ValidArgsFunction: completeModel,
		PreRunE:           func(cmd *cobra.Command, _ []string) error { return f.validate(o, cmd.Flags().Changed("apply")) },
		RunE: o.working(func(ctx context.Context, args []string) error {
			m, err := f.find(ctx, o, args[0])
			if err != nil {
				return err
			}
			if f.apply == 0 {
				return finish(o.printMends(m), m.Verdict)
			}
			return finish(f.applyMend(ctx, o, m), m.Verdict)
		}),
	}
	cmd.Flags().StringVar(&f.property, "property", "", "the `PROPERTY` (default the weakest that fails)")
	cmd.Flags().StringVar(&f.under, "under", "", "the `EQUIVALENCE` (default weak, then branching)")
	cmd.Flags().IntVar(&f.apply, "apply", 0, "write mend number `N` to the model's file")
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "with --apply, write to this `FILE` instead; - prints only the mended model")
	completeProperty(cmd)
	completeUnder(cmd, "under")
	return cmd
}

func (f *mendFlags) validate(o *options, applies bool) error {
	switch {
	case applies && f.apply < 1:
		return errors.New("--apply takes the number of a mend, from 1")
	case !applies && f.output != "":
		return errors.New("-o needs --apply N, to say which mend to write")
	case f.output == "-" && o.json:
		return errors.New("-o - and --json would both print to standard output; the JSON has each mend's source")
	}
	return nil
}

func (f *mendFlags) find(ctx context.Context, o *options, name string) (*mending, error) {
	asked, err := questions(strings.Fields(f.property), strings.Fields(f.under))
	if err != nil {
		return nil, err
	}
	s, err := o.source(ctx, name)
	if err != nil {
		return nil, err
	}
	m := &mending{path: s.EditablePath(ctx)}
	m.saved, err = s.Original(ctx)
	if err != nil {
		return nil, err
	}
	if f.apply > 0 && f.output == "" && m.path != s.Path() {
		return nil, fmt.Errorf("%s: tofro does not write CAAL projects; add -o FILE.ccs, or -o - to print the mended CCS",
			text.Printable(s.Name))
	}
	if f.apply > 0 && f.output == "" && m.path == "" {
		return nil, fmt.Errorf("%s has no file to change; add -o FILE, or -o - to print the mended model", text.Printable(s.Name))
	}
	if err := s.CheckEditOutput(ctx, f.output); err != nil {
		return nil, err
	}
	s.Text = m.saved // so that the bytes which are analysed are those which are edited
	p, err := s.Open(ctx)
	if err != nil {
		return nil, err
	}
	file := p.Model().File()
	if err := source.CheckLanguage(f.output, file); err != nil {
		return nil, err
	}
	o.warnOf(file, aboutHigh)
	o.warnOfQuery(asked, file)
	m.text = file.Source()
	analysis := noninterference.New(p, o.analysis())
	given, err := analysis.FirstFailure(ctx, asked.of(file))
	if err != nil {
		return nil, err
	}
	if warning := analysis.Warning(); warning != nil {
		o.warn(*warning)
	}
	if given.Verdict == noninterference.Fails {
		m.Report, err = o.findMends(ctx, file, given.Question)
	}
	m.Result = given // it stands even if the search was stopped at once
	return m, err
}

func (o *options) findMends(ctx context.Context, file *calculus.File, q noninterference.Question) (mend.Report, error) {
	o.progress.doing("seeking mends")
	quiet := o.analysis()
	quiet.Progress, quiet.Trying = nil, nil // they would tell of one edit among many
	// Each edit leaves a few megabytes of garbage. Untouched memory spares the collector a run for each.
	ballast := make([]byte, 64<<20)
	defer runtime.KeepAlive(ballast)
	report, err := mend.Find(ctx, mend.Request{File: file, Process: o.process, Question: q, Options: quiet, Progress: func(r mend.Report) {
		o.progress.doing(fmt.Sprintf("%s, %d of %d edits tried", text.Plural(len(r.Mends), "mend"), r.Tried, r.Total))
		if !o.json && standardOutput().Cursor { // else a pager may be drawing there
			o.progress.list(o.mendsSoFar(r, file.Source()))
		}
	}})
	if isCutShort(err) {
		err = nil
	}
	report.Stopped = report.Stopped || ctx.Err() != nil && len(report.Mends) == 0
	return report, err
}

func (f *mendFlags) applyMend(ctx context.Context, o *options, m *mending) error {
	switch {
	case m.Verdict != noninterference.Fails:
		return f.leaveAlone(o, m, "there is no known leak to mend")
	case errors.Is(ctx.Err(), context.Canceled):
		return f.leaveAlone(o, m, "the search was interrupted")
	case len(m.Mends) == 0:
		return f.leaveAlone(o, m, "no mend was found")
	case f.apply > len(m.Mends):
		return fmt.Errorf("there is no mend %d: the search found %s, so nothing was written", f.apply, text.Plural(len(m.Mends), "mend"))
	}
	data, err := source.Patch(m.saved, m.Mends[f.apply-1].Edits)
	if err != nil {
		return err
	}
	o.progress.stop()
	target := f.output
	if target == "" || target != "-" && sameFile(target, m.path) {
		target = m.path
		err = source.Replace(target, m.saved, data)
	} else {
		err = source.Save(target, func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	}
	if err != nil || f.outputIsStandard() {
		return err
	}
	return o.printApplied(m, f.apply, target)
}

// leaveAlone says why nothing was written, and shows what was found unless a model was expected there.
func (f *mendFlags) leaveAlone(o *options, m *mending, why string) error {
	o.progress.stop()
	if f.outputIsStandard() {
		why = m.title() + ", and " + why
	} else if err := o.printMends(m); err != nil {
		return err
	}
	complain(errors.New("nothing was written: " + why))
	return nil
}

func (f *mendFlags) outputIsStandard() bool {
	if f.output == "-" {
		return true
	}
	named, err := os.Stat(f.output)
	standard, _ := os.Stdout.Stat() // if it is closed, it is no file's
	return err == nil && source.IsStream(f.output) && os.SameFile(named, standard)
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
