// Package mend searches small edits of a model's text after which a property holds.
//
// Every edit is applied to the text, read again and checked by the engine within
// a budget of states. One that breaks a requirement of the file is rejected. The others
// are ranked by how common the slip is that they undo, and by how much behaviour they lose.
package mend

import (
	"fmt"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/noninterference"
)

// A Request says what to mend.
type Request struct {
	File     *calculus.File // with its options
	Process  string         // a term to analyse instead of the system, or ""
	Question noninterference.Question
	Options  noninterference.Options
	// Progress, if not nil, is called from one goroutine at a time with the report so far.
	// Its mends have no Verdicts, Changes or Turns yet.
	Progress func(Report)
}

// A Report has the verdict of the model as given and, if that fails, its mends.
type Report struct {
	noninterference.Result
	Mends        []Mend // at most five, the best first, no two known to give equivalent models
	Tried, Total int    // edits checked, and known so far
	Undecided    int    // of those tried, the ones whose verdict stayed unknown
	Stopped      bool   // the context ended; Mends has what was found and checked

	// Rejected counts the edits after which the property held, but a requirement that had passed no longer did.
	// A requirement is an assertion with satisfies, refines or equivalent.
	Rejected        int
	HasRequirements bool
	// MayBeIntended is set if the search ran to its end, and left no mend, or only covers and mends that wreck the model.
	MayBeIntended bool

	kinds [kinds]int // of the edits tried
}

// An Edit replaces the bytes from Start up to End of [calculus.File.Source].
type Edit struct {
	Start, End int
	Text       string
}

// A Mend is a change to the text after which the property holds.
type Mend struct {
	Summary string
	Lines   []int  // of the original, that the edits touch
	Source  string // the whole mended text
	Edits   []Edit // in order
	// KeepsLowView is set if the prevented view is known to be equivalent to what
	// it was, under the question's equivalence.
	KeepsLowView bool
	// Loses has the actions, high and hidden ones too, that could happen and are known not to any more.
	Loses []string
	// Stops is set if all low activity can end after low actions after which it could not.
	Stops bool
	// Partial is set if the two models could not be compared in full, so that more may be lost than is said.
	Partial  bool
	Verdicts []noninterference.Result // of the mended model: each of [noninterference.PropertiesOf], under weak and branching
	Changes  []Change                 // the other verdicts that are known to change
	Turns    []Turn                   // the assertions whose result is known to change

	// Cover is set if the mend only lets the system do unasked what it does after a high action.
	Cover bool
	// Wrecks is set if the mend loses an action or much of what the model does, lets it stop, or brings a new note on health.
	Wrecks bool
	Meets  []int                        // the lines of the requirements that failed, and now pass
	Health []noninterference.HealthKind // the kinds of note that the mended model has more of
	// LostRun is a shortest sequence of visible actions, high ones too, that the model had and now lacks.
	// GainedRun is the reverse. Each is nil if none was found.
	LostRun, GainedRun []string

	harm             harm
	viewDiffers      bool
	lostIn, gainedIn string // the worlds of the runs
	narrows          string // where the source does less than it did
	ofSecrets        bool   // the model has secrets and no high action, so any mend changes some low view
	untested         int    // assertions without a result before or after
}

// A Change is a verdict that a mend changes.
type Change struct {
	noninterference.Question
	From, To noninterference.Verdict
}

// A Turn is an assertion whose result a mend changes.
type Turn struct {
	Line   int // in the original
	Text   string
	Passes bool // after the mend
}

// Attempts says what was tried, for when there is no mend.
func (r Report) Attempts() string {
	if r.Tried == 0 {
		return "No edit was tried."
	}
	var counts []string
	for k, count := range r.kinds {
		if count > 0 {
			counts = append(counts, fmt.Sprintf("%d that %s", count, kindPhrases[k][min(count, 2)-1]))
		}
	}
	text := fmt.Sprintf("Tried %s: %s.", text.Plural(r.Tried, "edit"), strings.Join(counts, "; "))
	if r.Undecided > 0 {
		text += fmt.Sprintf(" For %d of them the verdict stayed unknown.", r.Undecided)
	}
	if r.Tried < r.Total {
		text += fmt.Sprintf(" The search ended with %d more to try.", r.Total-r.Tried)
	}
	return text
}

// Advice says what to know about the search as a whole, in sentences that go after the mends.
func (r Report) Advice() []string {
	if r.Verdict != noninterference.Fails {
		return nil
	}

	var said []string
	if r.Rejected > 0 {
		said = append(said, fmt.Sprintf("Rejected %s that closed the leak, as a requirement that passes would then fail or be unknown.",
			text.Plural(r.Rejected, "edit")))
	}
	if r.MayBeIntended {
		said = append(said, "The leak may be intended. If it is, say what may be told: `downgrade` names the actions that may tell "+
			"of high actions, and `release` what may be learnt of secret values.")
	}
	if !r.HasRequirements {
		said = append(said, "The model has no assertion on what it must do. One with `satisfies`, `refines` or `equivalent` "+
			"would sharpen the search.")
	}
	return said
}

// Effects says what the mend does to the low view, the actions, the other verdicts and the assertions.
func (m Mend) Effects() []string {
	var said []string
	alsoSay := func(h harm) {
		if phrase := harmPhrases[h]; h != m.harm { // the gravest is said first
			said = append(said, strings.ToUpper(phrase[:1])+phrase[1:]+".")
		}
	}

	if m.Cover {
		said = append(said, "This is a cover: it changes nothing that low can see after a high action. "+
			"It only lets the system do the same unasked.")
	}
	if m.Wrecks {
		said = append(said, "This wrecks the model: "+harmPhrases[m.harm]+".")
	}
	switch {
	case m.ofSecrets:
	case m.KeepsLowView:
		said = append(said, "With high actions prevented, the low view stays as it was.")
	case m.viewDiffers:
		said = append(said, "With high actions prevented, the low view changes.")
	default:
		said = append(said, "Whether the low view stays as it was is not known.")
	}

	if m.LostRun != nil {
		said = append(said, fmt.Sprintf("The model had this run%s, and now lacks it: %s.", where(m.lostIn), spokenRun(m.LostRun)))
	}
	if m.GainedRun != nil {
		said = append(said, fmt.Sprintf("The model lacked this run%s, and now has it: %s.", where(m.gainedIn), spokenRun(m.GainedRun)))
	}
	if len(m.Loses) > 0 {
		said = append(said, listed(m.Loses, 6)+" can no longer happen.")
	} else if m.narrows != "" {
		said = append(said, m.narrows)
	}
	for _, note := range m.Health {
		alsoSay(healthHarms[note])
	}
	if m.Stops {
		alsoSay(endsActivity)
	}
	if m.Partial {
		said = append(said, "The two models were not compared in full, so something may be lost unnoticed.")
	}
	said = append(said, m.verdictEffects()...)
	for _, turn := range m.Turns {
		result := "fails"
		if turn.Passes {
			result = "passes"
		}
		said = append(said, fmt.Sprintf("The assertion on line %d now %s: %s.", turn.Line, result, turn.Text))
	}
	if m.untested > 0 {
		said = append(said, fmt.Sprintf("The effect on %s is not known.", text.Plural(m.untested, "assertion")))
	}
	return said
}

var harmPhrases = map[harm]string{
	harmless:     "it does less than it did", // for a Mend that a caller made
	leavesNoLow:  "no low action can happen any more",
	losesLow:     "fewer low actions can happen",
	losesHigh:    "fewer high actions can happen",
	endsActivity: "low activity can now end for good at a point where it could not",
	bringsJam:    "the system can now jam",
	bringsDead:   "more prefixes are now offered and never fire",
	losesForGood: "an action can now become impossible for good",
	losesUses:    "some prefix fires with fewer actions, or never",
	leavesUnused: "a part of it does less, and more names are unused",
	losesActions: "it loses an action",
}

var healthHarms = map[noninterference.HealthKind]harm{
	noninterference.Unseen: leavesNoLow, noninterference.Dead: bringsDead, noninterference.Jam: bringsJam,
}

func where(world string) string {
	if world == "" {
		return ""
	}
	return " where " + world
}

// spokenRun lists actions, without the middle of a long run.
func spokenRun(run []string) string {
	const ends = 8
	var words []string
	for i, action := range run {
		switch {
		case len(run) <= 2*ends+1 || i < ends || i >= len(run)-ends:
			words = append(words, calculus.Spoken(action))
		case i == ends:
			words = append(words, fmt.Sprintf("then %d more", len(run)-2*ends))
		}
	}
	return strings.Join(words, ", ")
}

func (m Mend) verdictEffects() []string {
	var holds, fails, unknown []noninterference.Question
	for _, change := range m.Changes {
		if change.To == noninterference.Holds {
			holds = append(holds, change.Question)
		} else {
			fails = append(fails, change.Question)
		}
	}
	for _, result := range m.Verdicts {
		if result.Verdict == noninterference.Unknown {
			unknown = append(unknown, result.Question)
		}
	}
	var said []string
	for i, questions := range [][]noninterference.Question{holds, fails, unknown} {
		if len(questions) > 0 {
			said = append(said, []string{"Now holding too: ", "Now failing: ", "Not decided: "}[i]+grouped(questions)+".")
		}
	}
	return said
}

// grouped names questions by their equivalence, as in "BSNNI and BNDC under weak; BSNNI under branching".
func grouped(questions []noninterference.Question) string {
	var groups []string
	for _, under := range equivalences {
		var names []string
		for _, q := range questions {
			if q.Under == under {
				names = append(names, string(q.Property))
			}
		}
		if names != nil {
			groups = append(groups, fmt.Sprintf("%s under %s", listed(names, len(names)), under))
		}
	}
	return strings.Join(groups, "; ")
}

func listed(items []string, most int) string {
	last := len(items) - 1
	switch {
	case len(items) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	case last == 0:
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
