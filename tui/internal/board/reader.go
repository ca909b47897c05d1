package board

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/semantics/chart"
	"github.com/tofro-dev/tofro/tui/internal/reading"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/ui"
)

// A Reader words the state at the end of a run, and its moves. It keeps what it has worked out.
type Reader struct {
	reading.State
	board       *Board
	runView     RunView // only its run
	components  []reading.Component
	cast        *cast
	lookahead   *reading.Lookahead // nil until it is wanted
	columns     []chart.Column
	stops       map[semantics.Process]bool     // by a step's target
	coin        *reading.Coin                  // nil until it is wanted
	told        map[semantics.Process][]string // by a step's target, which stands for the step
	entries     map[entryKey]string
	probability string // of the run; empty until it is wanted
	previewed   struct {
		end  semantics.Process
		move reading.Move
	}
}

const (
	maxReaders = 32
	// maxCompared is how many outcomes of a coin are looked at for a common denominator.
	maxCompared = 256
)

// Read returns the reader of a run's last state. It keeps the slice, whose steps must not be changed.
func (b *Board) Read(start semantics.Process, run []semantics.Step) *Reader {
	b.Atlas()
	runView := RunView{Start: start, Run: run}
	r := b.readers[runView.token()] // not bare, so it stands for the run
	if r == nil {
		if len(b.readers) >= maxReaders {
			clear(b.readers)
		}
		r = &Reader{State: reading.Of(start, run), board: b, runView: runView, told: map[semantics.Process][]string{},
			entries: map[entryKey]string{}, stops: map[semantics.Process]bool{}, cast: b.castOf(start)}
		r.components = r.State.Components()
		r.nameComponents()
		b.readers[runView.token()] = r
	}
	return r
}

// IsParallel reports whether the state has several components.
func (r *Reader) IsParallel() bool { return len(r.components) > 1 }

func (r *Reader) readCoin() *reading.Coin {
	if r.coin == nil {
		menu, _ := r.Process.Menu() // it has a toss, so its steps do not fail
		tosses := make([]semantics.Step, min(menu.Len(), maxCompared))
		for i := range tosses {
			tosses[i] = menu.Step(i)
		}
		tosses[len(tosses)-1] = menu.Step(menu.Len() - 1) // which differs most from the first
		coin := r.Coin(tosses)
		r.coin = &coin
	}
	return r.coin
}

// Label returns the label of one of the state's steps. Tosses have a common denominator.
func (r *Reader) Label(t *theme.Theme, step semantics.Step) string {
	const longest = 24
	if step.Probability == nil {
		return ui.StepLabel(t, step)
	}
	return t.Number.Render("[" + t.Clip(r.readCoin().Scale.Write(step.Probability), longest) + "]")
}

// Target says where one of the state's steps leads: the number in so many digits, unless they are 0,
// and then what sets the outcome apart, who takes part, or the term.
func (r *Reader) Target(t *theme.Theme, step semantics.Step, digits, width int) string {
	lead := ""
	if digits > 0 {
		lead = r.board.arrowTo(t, step.To, digits)
	}
	if r.stopsAfter(step) {
		lead += Stopped(t)
	}
	if step.Probability == nil && !r.IsParallel() {
		if term := ui.Term(t, step.To, r.Process, true, max(1, width-t.Width(lead))); step.To.Unviewed().Brief(2) != "0" {
			lead += term
		}
		return lead
	}
	parts := r.tell(step)
	if step.Probability == nil && len(parts) > 0 {
		return t.Clip(lead+t.Dim.Render("by ")+t.Name.Render(strings.Join(parts, ", ")), width)
	}
	if text := lead + strings.Join(parts, "  "); t.Width(text) <= width || len(parts) == 1 {
		return t.Clip(text, width)
	}
	return t.Clip(lead+r.Gist(step), width)
}

// CrowdsOutMovers reports whether a narrow list would cut off who takes part in a step, beside a chart, where that matters most.
func (r *Reader) CrowdsOutMovers(t *theme.Theme, step semantics.Step, digits, width int) bool {
	const roomy = 40
	return r.board.charted && r.IsParallel() && step.Probability == nil &&
		width < roomy && t.Width(r.Target(t, step, digits, roomy)) > width
}

// Stopped marks a target that has no step.
func Stopped(t *theme.Theme) string { return t.Unsure.Render("(stopped)") + " " }

func (r *Reader) stopsAfter(step semantics.Step) bool {
	stops, ok := r.stops[step.To]
	if !ok {
		if r.lookahead == nil {
			r.lookahead = r.Lookahead()
		}
		stops = r.lookahead.StopsAfter(step)
		r.stops[step.To] = stops
	}
	return stops
}

// Tell says in plain text who takes part in one of the state's steps, or what sets a toss's outcome apart.
func (r *Reader) Tell(step semantics.Step) string {
	if step.Probability == nil && len(r.tell(step)) > 0 {
		return "by " + strings.Join(r.tell(step), ", ")
	}
	return strings.Join(r.tell(step), " ")
}

// Gist is [reading.Coin.Gist] for one of the state's tosses.
func (r *Reader) Gist(toss semantics.Step) string { return strings.Join(r.readCoin().Gist(toss), ",") }

// tell returns who takes part in a step, or for a toss what each coin comes to.
func (r *Reader) tell(step semantics.Step) []string {
	parts, ok := r.told[step.To]
	if !ok {
		if step.Probability != nil {
			parts = r.readCoin().Tell(step)
		} else {
			parts = r.who(step)
		}
		r.told[step.To] = parts
	}
	return parts
}

// who is [reading.Move.Who], without the cost of reading the next state for every row.
func (r *Reader) who(step semantics.Step) []string {
	var names []string
	for _, i := range r.participants(step) {
		names = append(names, r.components[i].Title())
	}
	return names
}

func (r *Reader) participants(step semantics.Step) []int {
	var places []int
	for _, origin := range step.Origins() {
		if i := slices.IndexFunc(r.components, func(c reading.Component) bool {
			return strings.HasPrefix(origin.Component, c.Path)
		}); i >= 0 {
			places = append(places, i)
		}
	}
	return slices.Compact(places)
}

// Standstill says why a state has no step.
func (r *Reader) Standstill() string {
	waiting := 0
	for _, c := range r.components {
		if menu, _ := c.Process.Menu(); menu.Len() > 0 {
			waiting++
		}
	}
	switch {
	case waiting == 0:
		return "it has stopped"
	case !r.IsParallel():
		return "its steps are blocked"
	case waiting == len(r.components):
		return "all components wait"
	case waiting == 1:
		return "1 waits, the rest stopped"
	}
	return fmt.Sprintf("%d wait, the rest stopped", waiting)
}

func (r *Reader) odds(t *theme.Theme, width int) string {
	run := r.runView.Run
	if !slices.ContainsFunc(run, func(step semantics.Step) bool { return step.Probability != nil }) {
		return ""
	}
	if r.probability == "" {
		r.probability = probability(run).RatString()
	}
	word := "probability "
	if len(word+r.probability) > width/2 {
		word = "p="
	}
	return t.Dim.Render(word) + t.Number.Render(t.Clip(r.probability, width-len(word)))
}

func probability(run []semantics.Step) *big.Rat {
	numerator, denominator := big.NewInt(1), big.NewInt(1)
	for _, step := range run {
		if p := step.Probability; p != nil {
			numerator.Mul(numerator, p.Num())
			denominator.Mul(denominator, p.Denom())
		}
	}
	return new(big.Rat).SetFrac(numerator, denominator)
}

// history lists the end of the run, a step a row, for a pane without a graph.
func (r *Reader) history(t *theme.Theme, width, height int) []ui.Row {
	run := r.runView.Run
	first := max(0, len(run)-height)
	labels, digits := make([]string, len(run)-first), 0
	for i := range labels {
		labels[i] = ui.StepLabel(t, run[first+i])
		digits = max(digits, t.Width(r.board.Number(t, run[first+i].To)))
	}
	table := ui.NewTable(t, width, labels)
	rows := make([]ui.Row, len(labels))
	for i, label := range labels {
		rows[i].Text = table.Row("  ", label, func(width int) string {
			lead := r.board.arrowTo(t, run[first+i].To, digits)
			return lead + ui.Term(t, run[first+i].To, r.runView.stateAfter(first+i), true, max(1, width-t.Width(lead)))
		})
	}
	return rows
}
