package tui

import (
	"context"
	"errors"
	"fmt"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui/internal/record"
)

// loaded is the part of opening a model that needs no screen, and may take long.
type loaded struct {
	sources []source.Source
	systems []semantics.Process
	sides   [2]semantics.Process
	runs    [2]*semantics.Run
	start   record.File
	stamps  []stamp
	cut     error // why the runs were not replayed to their ends
}

func load(ctx context.Context, sources []source.Source, start record.File) (*loaded, error) {
	l := &loaded{sources: sources, start: start, stamps: stampsOf(sources)}
	for _, s := range sources {
		system, err := s.Open(ctx)
		if err != nil && start.Sides.View == record.Terms && s.Process == "" { // a model of families may have no system
			s.Process = start.Sides.Left
			system, _ = s.Open(ctx)
		}
		if system.Model() == nil {
			return nil, err
		}
		l.systems = append(l.systems, system)
	}
	var err error
	if l.sides, err = sidesOf(l.systems, start.Sides); err != nil {
		if !start.WasShown() {
			return nil, err
		}
		l.start = record.File{Sides: record.Sides{View: record.LowViews}}
		l.sides, _ = sidesOf(l.systems, l.start.Sides) // every system has them
		l.runs, _ = replayRuns(l.sides, l.start)
		l.cut = fmt.Errorf("the two terms no longer read (%s), so these are the low views", oneLine(err))
		return l, nil
	}
	l.runs, l.cut = replayRuns(l.sides, start)
	return l, nil
}

// replayRuns takes the recorded steps as far as they still exist.
func replayRuns(sides [2]semantics.Process, saved record.File) (runs [2]*semantics.Run, cut error) {
	for side, steps := range [][]record.Step{saved.Left, saved.Right} {
		runs[side] = semantics.NewRun(sides[side])
		if err := record.Replay(runs[side], steps); err != nil && cut == nil {
			cut = fmt.Errorf("the %v run stops early: %w", game.Side(side), err)
		}
	}
	return runs, cut
}

func sidesOf(systems []semantics.Process, sides record.Sides) (both [2]semantics.Process, err error) {
	p := systems[0]
	switch sides.View {
	case record.Itself:
		return [2]semantics.Process{p, p}, nil
	case record.BesideND:
		return [2]semantics.Process{p, p.ND()}, nil
	case record.NDViews:
		return [2]semantics.Process{p.ND().Prevented(), p.ND().Hidden()}, nil
	case record.Models:
		return [2]semantics.Process{p, systems[len(systems)-1]}, nil
	case record.Terms:
	default:
		return [2]semantics.Process{p.Prevented(), p.Hidden()}, nil
	}
	model := p.Model()
	if sides.Definitions != "" {
		if model, err = model.Extend(sides.Definitions); err != nil {
			return both, err
		}
	}
	var errs [2]error
	both[0], errs[0] = source.Term(model, "left", sides.Left)
	both[1], errs[1] = source.Term(model, "right", sides.Right)
	return both, errors.Join(errs[:]...)
}
