package tui

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui/internal/editor"
	"github.com/tofro-dev/tofro/tui/internal/record"
)

// edit opens the model in the user's editor. One that has no file is copied to one first.
func (s *session) edit(line int) {
	a, path := s.app, s.sources[0].Path()
	if info, err := os.Stat(path); path == "" || err == nil && !info.Mode().IsRegular() {
		s.editCopy(line)
		return
	}
	command, err := editor.Command(path, line)
	if err != nil {
		a.complain(capital(oneLine(err)) + ".")
		return
	}
	a.course.note("edit")
	a.later(tea.ExecProcess(command, func(err error) tea.Msg {
		return done(func() {
			a.later(tea.EnableMouseCellMotion)
			if err != nil {
				a.complain("The editor failed: " + oneLine(err) + ". $VISUAL or $EDITOR names another.")
			}
		})
	}))
}

func (s *session) editCopy(line int) {
	a, model := s.app, s.system().Model()
	if model.IsExplicit() {
		a.complain("This system came through a pipe, so there is no file to edit.")
		return
	}
	a.askForFile("Edit a copy, named:", s.stem()+".proc", func(path string) {
		if err := saveText(path, model.File().Source()); err != nil {
			a.complain("Not copied: " + oneLine(err))
			return
		}
		sources := slices.Clone(s.sources)
		sources[0].Name, sources[0].Text = path, nil
		s.reload(sources, func(fresh *session) { fresh.edit(line) })
	})
}

func saveText(path, text string) error {
	return source.Save(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

// lineOfNextStep is where editing starts, unless a screen knows better.
func (s *session) lineOfNextStep() int {
	if s.broken != nil {
		return s.broken.firstLine()
	}
	at := s.explorer.sides[s.explorer.focus]
	if i, ok := at.list.chosen(); ok {
		for _, origin := range at.steps[i].Origins() {
			return origin.Place().Line
		}
	}
	return 1
}

// A brokenFile is a saved file that does not load, while the last good model stays.
type brokenFile struct {
	text     string // empty if it cannot be shown
	mistakes calculus.Mistakes
}

func (b *brokenFile) firstLine() int { return max(1, b.mistakes[0].Line) }

func describeBroken(path string, err error) *brokenFile {
	broken, one := new(brokenFile), new(calculus.Mistake)
	if !errors.As(err, &broken.mistakes) {
		if !errors.As(err, &one) {
			one = &calculus.Mistake{Message: oneLine(err)}
		}
		broken.mistakes = calculus.Mistakes{one}
	}
	if info, err := os.Stat(path); err == nil && info.Size() <= calculus.MaxFileSize {
		data, _ := os.ReadFile(path) // failing that, the mistakes show alone
		broken.text, _ = calculus.Decode(data)
	}
	return broken
}

// reload opens the model again, and keeps all of the session that still exists in it.
func (s *session) reload(sources []source.Source, then func(fresh *session)) {
	a, runs, played := s.app, s.explorer.record(), s.match.record()
	a.await("Reloading", func(ctx context.Context) func() {
		l, err := load(ctx, sources, runs)
		if err != nil {
			broken := describeBroken(sources[0].Path(), err)
			return func() {
				s.broken, a.notice = broken, notice{}
				s.listing.showLine(broken.firstLine())
			}
		}
		return func() {
			tab := a.tab
			a.say("Reloaded.")
			a.install(l)
			a.session.inherit(s, played)
			if l.cut != nil {
				a.session.explorer.wanted = &runs
			}
			a.show(tab)
			a.course.note("reload")
			if then != nil {
				then(a.session)
			}
		}
	})
}

func (s *session) inherit(old *session, played record.File) {
	s.explorer.focus, s.explorer.lockStep = old.explorer.focus, old.explorer.lockStep
	s.verdicts.row, s.verdicts.column = old.verdicts.row, old.verdicts.column
	s.listing.listingPlace = old.listing.listingPlace
	s.match.role, s.match.rules = old.match.role, old.match.rules
	if played.Rules != "" && played.Sides == s.explorer.spec {
		s.match.resume(played)
	}
}
