package workbench

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv/logic"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/semantics"
)

// deadlock is the one formula that users type as if it were an action.
const deadlock = "deadlock"

// File returns the source of the side's model, in the side's world.
func (s *Side) File() *calculus.File { return s.Run.Start().Model().File() }

// Find takes a shortest run from the focused side's state to a target. The error is that of a target that does not read.
func (r *Runs) Find(written string) error {
	w, s := r.bench, r.Focused()
	target, err := logic.ParseTarget(s.File(), written)
	if err != nil {
		return err
	}
	if !target.IsFormula() {
		if err := s.unknownAction(target, deadlock); err != nil {
			return err
		}
	}

	from, written := s.Run.Current(), text.Printable(strings.TrimSpace(written))
	w.awaitSearch("Finding a run to "+written, w.maxBudget(), func(ctx context.Context, limits semantics.Limits) func() {
		finding, err := logic.Find(ctx, limits, from, target)
		if len(finding.Run) > 0 {
			finding.Run[len(finding.Run)-1].Origins() // tracing a long run is slow, and the next frame needs it
		}
		return func() {
			switch {
			case w.Runs != r:
			case semantics.Stopped(err):
				w.host.Complain("Whether a run leads to " + written + " is unknown: " + noninterference.WhyStopped(err) + ".")
			case err != nil:
				w.host.Complain(text.Capital(OneLine(err)) + ".")
			case !finding.Found:
				w.host.Complain(s.notFound(written, target, finding))
			case len(finding.Run) == 0:
				w.host.Say("The formula is true here already." + s.typo(target))
				w.host.Emit(FindEvent)
			default:
				r.Jump(finding.Run, found(written, target, finding)+s.typo(target), FindEvent)
			}
		}
	})
	return nil
}

func found(written string, target *logic.Target, finding logic.Finding) string {
	end, steps := "a state where the formula is true", text.Plural(len(finding.Run), "step")
	switch {
	case !target.IsFormula():
		end = text.Printable(calculus.Spoken(finding.Action))
	case written == deadlock:
		end = "a deadlock"
	}
	if !finding.Shortest {
		return fmt.Sprintf("Took a run to %s: %s. There may be a shorter one.", end, steps)
	}
	return fmt.Sprintf("Took a shortest run to %s: %s.", end, steps)
}

func (s *Side) notFound(written string, target *logic.Target, finding logic.Finding) string {
	searched := " (" + text.Plural(finding.States, "state") + " in all)."
	if written == deadlock {
		return "No run leads from here to a deadlock" + searched
	}
	if target.IsFormula() {
		return "The formula is true of no state that this side can reach from here" + searched + s.typo(target)
	}
	notice := "No run of this side leads from here to " + written + searched
	if start := s.Run.Start(); s.IsView && start.Same(start.Prevented()) && len(s.File().HighNames()) > 0 {
		notice += " Its high actions are prevented."
	}
	return notice
}

// unknownAction names the first action of a target that is written nowhere. Some more words may have been meant.
func (s *Side) unknownAction(target *logic.Target, words ...string) error {
	const terms = 10_000
	file, typed := s.File(), s.Run.Start().Brief(terms) // a side may be a term with actions of its own
	known := file.ActionNames()
	for _, action := range target.Actions() {
		for _, name := range file.NamesIn(action) {
			isMeant := func(other string) bool { return calculus.Matches([]string{name}, other) }
			if slices.ContainsFunc(known, isMeant) || file.IsSilenced(action) || strings.Contains(typed, name) {
				continue
			}
			message := "the model has no action " + text.Printable(calculus.Spoken(name))
			if guess := text.Guess(name, slices.Values(append(known, words...))); guess != "" {
				message += "; the nearest is " + text.Printable(guess)
			}
			return errors.New(message)
		}
	}
	return nil
}

// typo is a sentence to add about a formula that names an unknown action, or "".
func (s *Side) typo(target *logic.Target) string {
	if err := s.unknownAction(target); err != nil {
		return " But " + err.Error() + "."
	}
	return ""
}

// A question is one that [Runs.WhyNot] has answered.
type question struct {
	action string
	side   *Side
	state  semantics.Process
}

// HasAsked reports whether the last answer of [Runs.WhyNot] is about an action, in the state that its side is in now.
func (r *Runs) HasAsked(action string) bool {
	return r.asked.side != nil && r.asked.action == action && r.asked.side.Run.Current().Same(r.asked.state)
}

// WhyNot finds out whether an action can happen next on the focused side, and else why not.
// The error is that of a text that names no action.
func (r *Runs) WhyNot(written string, show func(*noninterference.Availability)) error {
	w, s := r.bench, r.Focused()
	target, err := logic.ParseTarget(s.File(), written)
	if err != nil {
		return err
	}
	if target.IsFormula() {
		return errors.New("this is a formula; name an action, or a pattern of actions")
	}

	start, run, state := s.Run.Start(), s.Steps(), s.Run.Current()
	if unknown := s.unknownAction(target); unknown != nil {
		if possible, _ := state.Actions(); !slices.ContainsFunc(possible, target.Covers) {
			return unknown
		}
	}
	w.awaitSearch("Asking the components", 0, func(ctx context.Context, _ semantics.Limits) func() {
		answer, err := noninterference.ExplainAction(ctx, start, run, target)
		return func() {
			switch {
			case w.Runs != r:
			case err != nil:
				w.host.Complain("No answer: " + w.Search.WhyStopped(err) + ".")
			default:
				r.asked = question{strings.TrimSpace(written), s, state}
				show(answer)
				w.host.Emit(WhyNotEvent)
			}
		}
	})
	return nil
}
