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

// A session is one load of a model, with its four screens.
type session struct {
	app     *app
	ctx     context.Context
	close   context.CancelFunc
	sources []source.Source
	systems []semantics.Process
	title   string
	stamps  []stamp     // of the files, when they were last read
	broken  *brokenFile // the saved file's mistakes, if it no longer loads

	search *search
	pair   *pair

	explorer *explorer
	match    *match
	verdicts *verdicts
	listing  *listing
}

func (s *session) system() semantics.Process { return s.systems[0] }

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

// openNow is for the start of the program, where a mistake goes to standard error.
func (a *app) openNow(sources []source.Source, start record.File) error {
	l, err := load(a.ctx, sources, start)
	if err == nil {
		a.install(l)
	}
	return err
}

func (a *app) openReplay() error {
	saved, sources, err := record.Load(a.config.Replay)
	if err != nil {
		return err
	}
	if len(a.config.Sources) > 0 {
		sources = a.config.Sources
	}
	return a.openNow(sources, saved)
}

// install makes a loaded model the one on screen.
func (a *app) install(l *loaded) {
	a.endSession()
	const titleTerms = 6
	s := &session{app: a, sources: l.sources, systems: l.systems, stamps: l.stamps, title: l.systems[0].Brief(titleTerms)}
	s.ctx, s.close = context.WithCancel(a.ctx)
	s.verdicts, s.listing = &verdicts{session: s}, newListing(s)
	a.session = s
	s.startSearch(s.firstBudget())
	s.setSides(l.start.Sides, l.runs)
	a.show(exploreTab)
	s.watch()
	switch {
	case l.start.Rules != "":
		a.show(gameTab)
		s.match.resume(l.start)
	case len(l.start.Moves) > 0:
		s.explorer.replay(l.start.Moves)
	}
	if l.cut != nil {
		a.complain("The model has changed, and " + l.cut.Error() + ".")
	}
}

func (a *app) endSession() {
	if a.session != nil {
		a.session.close()
	}
	a.session, a.overlay, a.prompt = nil, nil, nil
}

// closeSession goes back to the picker.
func (a *app) closeSession() {
	a.closeLesson()
	a.endSession()
	a.picker.refresh()
}

// setSides starts over with two other processes.
func (s *session) setSides(sides record.Sides, runs [2]*semantics.Run) {
	if s.pair != nil {
		s.pair.stop()
	}
	s.explorer, s.match = newExplorer(s, sides, runs), newMatch(s)
	s.comparePair()
}

func (s *session) showSides(sides record.Sides, processes [2]semantics.Process) {
	s.setSides(sides, [2]*semantics.Run{semantics.NewRun(processes[0]), semantics.NewRun(processes[1])})
}
