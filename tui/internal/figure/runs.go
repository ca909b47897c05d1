package figure

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/semantics/chart"
	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui/internal/record"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// maxRows keeps a chart within the memory of TeX.
const maxRows = 500

// A stretch is a side's run as it stood before steps were undone, or at the end.
type stretch struct {
	chart.Chart
	kept   int // how many of its first steps are left from the stretch before, and so are not drawn again
	undone int // how many of its last steps were then undone
}

// undoing words what ends a stretch, if anything does.
func (s stretch) undoing() string {
	if s.undone == 0 {
		return ""
	}
	return "undo " + text.Plural(s.undone, "step")
}

// A history is all that one side did, in order.
type history struct {
	title     string
	columns   []chart.Column // of all its stretches, with the states at the very end
	stretches []stretch
}

// column returns the place among the history's columns of one who takes part in a stretch.
func (h history) column(s stretch, part chart.Part) int {
	return slices.IndexFunc(h.columns, func(c chart.Column) bool { return c.Path == s.Columns[part.Column].Path })
}

func rowKind(row chart.Row) theme.StepKind {
	switch {
	case row.High:
		return theme.HighStep
	case row.Toss:
		return theme.TossStep
	case row.Seen:
		return theme.LowStep
	}
	return theme.SilentStep
}

// legend explains the signs that some histories use.
func legend(histories []history) string {
	var signs, meanings []string
	for _, h := range histories {
		for _, s := range h.stretches {
			for _, row := range s.Rows {
				signs = append(signs, row.Sign())
			}
		}
	}
	for _, kind := range []struct {
		row     chart.Row
		meaning string
	}{{chart.Row{High: true}, "high"}, {chart.Row{Seen: true}, "seen"}, {chart.Row{Downgrade: true}, "downgrade"}} {
		if slices.Contains(signs, kind.row.Sign()) {
			meanings = append(meanings, kind.row.Sign()+" "+kind.meaning)
		}
	}
	return strings.Join(meanings, ", ")
}

// DrawRuns returns the runs of a saved file as "mermaid", "svg" or "tikz".
func DrawRuns(ctx context.Context, saved record.File, models []source.Source, format string) ([]byte, error) {
	loaded, err := workbench.Load(ctx, models, saved)
	if err != nil {
		return nil, err
	}
	if loaded.Cut != nil {
		return nil, fmt.Errorf("the saved runs do not fit the model as it is now: %w", loaded.Cut)
	}

	var histories []history
	runs := loaded.Runs()
	for side, run := range runs {
		if saved.Sides.View == record.Alone && game.Side(side) == game.Right {
			break
		}
		h, err := historyOf(run, game.Side(side), saved.Moves, runs[1-side].Start())
		if err != nil {
			return nil, err
		}
		if h.title = title(run.Start(), ""); saved.Sides.View != record.Alone {
			h.title = fmt.Sprintf("%v: %s", game.Side(side), h.title)
		}
		histories = append(histories, h)
	}

	if format == "mermaid" {
		return mermaid(histories)
	}
	return drawCharts(histories).encode(format)
}

// historyOf goes on from a saved run with one side's moves in a game or an experiment.
func historyOf(run *semantics.Run, side game.Side, moves []record.Move, beside semantics.Process) (history, error) {
	var h history
	steps, kept, undone, rows := run.Steps(), 0, 0, run.Len()
	now := func() semantics.Process {
		if len(steps) == 0 {
			return run.Start()
		}
		return steps[len(steps)-1].To
	}
	endStretch := func() {
		h.stretches = append(h.stretches, stretch{chart.Of(run.Start(), steps, beside), kept, undone})
		steps = steps[:len(steps)-undone]
		kept, undone = len(steps), 0
	}
	for i, move := range moves {
		if move.On() != side {
			continue
		}
		if undone += move.Steps; move.Steps < 0 || undone > len(steps) {
			return h, fmt.Errorf("move %d of %d cannot undo %s", i+1, len(moves), text.Plural(move.Steps, "step"))
		}
		path := move.Path
		if move.Kind == game.Pick {
			path = move.Set
		}
		if len(path) == 0 {
			continue
		}

		if rows += len(path); rows > maxRows {
			break
		}
		if undone > 0 {
			endStretch()
		}
		onward := semantics.NewRun(now())
		if err := record.Replay(onward, path); err != nil {
			return h, fmt.Errorf("move %d of %d does not fit the model as it is now: %w", i+1, len(moves), err)
		}
		steps = append(steps, onward.Steps()...)
	}
	if rows > maxRows {
		return h, fmt.Errorf("a chart has up to %d steps of a side, and the %v run has more; save a shorter one", maxRows, side)
	}

	// The last stretch says where the components stand, so it must not end in undoing.
	if undone > 0 {
		endStretch()
	}
	endStretch()
	states := map[string]string{}
	for _, c := range now().Components() {
		states[c.Path] = cmp.Or(c.Name, brief(c.Process, 2*stateColumns))
	}
	for _, s := range slices.Backward(h.stretches) {
		for _, c := range s.Columns {
			c.State = states[c.Path]
			if at, known := slices.BinarySearchFunc(h.columns, c, byPath); !known {
				h.columns = slices.Insert(h.columns, at, c)
			}
		}
	}
	return h, nil
}

func byPath(a, b chart.Column) int { return strings.Compare(a.Path, b.Path) }
