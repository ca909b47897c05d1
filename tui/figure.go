package tui

import (
	"context"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui/internal/figure"
	"github.com/tofro-dev/tofro/tui/internal/record"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// A GraphFigure is a graph to draw for a slide or a paper, with the state numbers and colours of the screens.
type GraphFigure struct {
	Process semantics.Process
	Beside  semantics.Process // if set, a second process, drawn on the right
	Views   bool              // draw the two low views of Process; ignored if Beside is set
	Reduce  equiv.Equivalence // if set, states that it relates are merged
	Under   equiv.Equivalence // if set, states that it relates look alike
	Limits  semantics.Limits
}

// Draw explores the graph, and returns it in the format "dot", "svg" or "tikz". The last two refuse a graph that is too large for a page.
func (f GraphFigure) Draw(ctx context.Context, format string) ([]byte, error) {
	return figure.Graph(f).Draw(ctx, format)
}

// OpeningSides returns the two processes that the screens open on. For a model with secrets these are the low views of two worlds,
// of which secrecy fails if a short search finds such a pair.
func OpeningSides(ctx context.Context, model source.Source) (sides [2]semantics.Process, err error) {
	// With rules, the worlds are searched at once, and not in the background.
	loaded, err := workbench.Load(ctx, []source.Source{model}, record.File{Rules: game.BackAndForth})
	if err != nil {
		return sides, err
	}
	for side, run := range loaded.Runs() {
		sides[side] = run.Start()
	}
	return sides, nil
}

// SavedRuns are the runs of a file that [Config.Replay] opens, with those of its game or experiment.
type SavedRuns struct {
	// Models are where the file says that its models are. They may be replaced before drawing.
	Models []source.Source

	file record.File
}

// LoadRuns reads a saved file, or for "-" standard input.
func LoadRuns(ctx context.Context, path string) (*SavedRuns, error) {
	file, models, err := record.Load(ctx, path)
	if err != nil {
		return nil, err
	}
	return &SavedRuns{models, file}, nil
}

// Draw returns the runs as a sequence chart, in the format "mermaid", "svg" or "tikz". It fails if a step no longer exists.
func (r *SavedRuns) Draw(ctx context.Context, format string) ([]byte, error) {
	return figure.DrawRuns(ctx, r.file, r.Models, format)
}
