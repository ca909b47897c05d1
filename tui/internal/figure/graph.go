package figure

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/semantics/dot"
	"github.com/tofro-dev/tofro/tui/internal/board"
	"github.com/tofro-dev/tofro/tui/internal/reading"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/workbench"
)

// A panel with more than this is of no use on a page, and too much for the memory of TeX.
const (
	maxStates = 200
	maxSteps  = 600
	// glance is how many states are explored for such a figure, and how many of any figure are asked what their steps hide.
	glance = 50 * maxStates
)

const (
	nameColumns  = 20 // a longer term goes to the key
	titleColumns = 40
	keyColumns   = 100
	keyTerms     = 60
)

// Graph says which graph to draw. Its fields are told at tui.GraphFigure.
type Graph struct {
	Process, Beside semantics.Process
	Views           bool
	Reduce, Under   equiv.Equivalence
	Limits          semantics.Limits
}

// A subject is the graph to draw, with what is said of its states.
type subject struct {
	whole, shown *semantics.Graph
	members      [][]semantics.State // by shown state: those of the whole that it stands for, by number
	shownAs      func(semantics.State) semantics.State
	numbers      []int                                 // by state of the whole
	reached      map[semantics.State]semantics.Process // states of the whole, each with a run that leads to it
	panels       []dot.Panel
	classes      map[semantics.State]int // by shown state, from 1; only of those that are equivalent to another
	legend       []string
}

// Draw returns the figure as "dot", "svg" or "tikz".
func (f Graph) Draw(ctx context.Context, format string) ([]byte, error) {
	// Do not explore millions of states, only to refuse them.
	capped := format != "dot" && f.Reduce == "" && (f.Limits.MaxStates == 0 || f.Limits.MaxStates > glance)
	if capped {
		f.Limits.MaxStates = glance
	}
	s, err := f.subject(ctx)
	if capped && errors.Is(err, semantics.ErrTooManyStates) {
		return nil, tooLarge(format, fmt.Sprintf("more than %d states", glance))
	} else if err != nil {
		return nil, err
	}

	if format == "dot" {
		return s.dot()
	}
	var panels []panel
	for _, p := range s.panels {
		states, steps := reach(s.shown, p.Start), 0
		for _, state := range states {
			steps += len(s.shown.Edges(state))
		}
		if len(states) > maxStates || steps > maxSteps {
			return nil, tooLarge(format, text.Plural(len(states), "state")+" and "+text.Plural(steps, "step"))
		}
		panels = append(panels, s.panel(p.Title, states))
	}
	return drawPanels(panels, s.key()).encode(format)
}

func tooLarge(format, size string) error {
	return fmt.Errorf("%s draws up to %d states and %d steps of a process, and this graph has %s; "+
		"draw a smaller one with --reduce or --process, or use --format dot", format, maxStates, maxSteps, size)
}

// explore returns the graph, and the processes at its roots.
func (f Graph) explore(ctx context.Context) (*semantics.Graph, []semantics.Process, error) {
	if f.Beside.Model() != nil {
		g, err := semantics.ExplorePair(ctx, f.Limits, f.Process, f.Beside)
		return g, []semantics.Process{f.Process, f.Beside}, err
	}
	g, err := semantics.Explore(ctx, f.Limits, f.Process)
	if err != nil || !f.Views {
		return g, []semantics.Process{f.Process}, err
	}
	return g.Views(), []semantics.Process{f.Process.Prevented(), f.Process.Hidden()}, f.Process.Model().RefuseMixed(g)
}

// title names a side by its start, and then by its world if it has one, or else by some other words.
func title(start semantics.Process, about string) string {
	if start.Model().File().HasSecrets() {
		about = start.World().String()
	}
	if about == "" {
		return brief(start, titleColumns)
	}
	return brief(start, titleColumns) + "   (" + about + ")"
}

// brief prints as much of a term as fits some columns, or else the least that can be said of it.
func brief(p semantics.Process, columns int) string {
	terms := columns
	for terms > 2 && textWidth(p.Brief(terms)) > columnWidth*float64(columns) {
		terms--
	}
	return p.Brief(terms)
}

// numbering returns the numbers that the screens give, which open on the two low views unless the model is plain CCS.
func (f Graph) numbering() func(semantics.Process) int {
	switch {
	case f.Beside.Model() != nil:
		return board.NewAtlas(f.Process, f.Beside).Number
	case workbench.IsPlainCCS(f.Process):
		return board.NewAtlas(f.Process, f.Process).Number
	}
	atlas := board.NewAtlas(f.Process.Prevented(), f.Process.Hidden())
	if f.Views {
		return atlas.Number
	}
	return func(p semantics.Process) int { return atlas.Number(p.Hidden()) }
}

func (f Graph) subject(ctx context.Context) (*subject, error) {
	g, starts, err := f.explore(ctx)
	if err != nil {
		return nil, err
	}
	s := &subject{whole: g, shown: g, numbers: make([]int, g.States())}
	s.shownAs = func(state semantics.State) semantics.State { return state }
	if f.Reduce != "" {
		partition, err := equiv.Classes(ctx, g, f.Reduce)
		if err != nil {
			return nil, err
		}
		if s.shown = partition.Quotient(); s.shown != g {
			s.shownAs = partition.Class
			s.legend = append(s.legend, fmt.Sprintf("States that are equivalent under %s are drawn as one.", f.Reduce))
		}
	}
	for i, start := range starts {
		s.panels = append(s.panels, dot.Panel{Start: s.shown.Root(i)})
		if len(starts) > 1 {
			_, view, _ := ui.PaneTitle(start)
			s.panels[i].Title = title(start, view)
		}
	}
	if f.Under != "" {
		if err := s.classify(ctx, f); err != nil {
			return nil, err
		}
	}

	states, number := reach(g, g.Roots()...), f.numbering()
	for _, state := range states {
		s.numbers[state] = number(g.Process(state))
	}
	s.walk(starts, states[:min(len(states), glance)])
	slices.SortStableFunc(states, func(a, b semantics.State) int { return s.numbers[a] - s.numbers[b] })
	s.members = make([][]semantics.State, s.shown.States())
	for _, state := range states {
		s.members[s.shownAs(state)] = append(s.members[s.shownAs(state)], state)
	}
	return s, ctx.Err()
}

// classify numbers the classes that are drawn more than once, and says what that means.
func (s *subject) classify(ctx context.Context, f Graph) error {
	// The low views are compared as the verdicts compare them.
	compared, relation := s.shown, "equivalent under "+string(f.Under)
	if file := f.Process.Model().File(); f.Views && f.Beside.Model() == nil && len(file.DowngradeNames()) > 0 {
		compared, relation = compared.WithoutDowngrades(file), relation+" up to the next downgrade"
	}
	partition, err := equiv.Classes(ctx, compared, f.Under)
	if err != nil {
		return err
	}

	var drawn []semantics.State
	for _, p := range s.panels {
		drawn = append(drawn, reach(s.shown, p.Start)...)
	}
	sizes, numbers := map[semantics.State]int{}, map[semantics.State]int{}
	for _, state := range drawn {
		sizes[partition.Class(state)]++
	}
	s.classes = map[semantics.State]int{}
	for _, state := range drawn {
		if class := partition.Class(state); sizes[class] > 1 {
			numbers[class] = cmp.Or(numbers[class], len(numbers)+1)
			s.classes[state] = numbers[class]
		}
	}

	if len(numbers) == 0 {
		s.legend = append(s.legend, "No two of these states are "+relation+".")
	} else {
		s.legend = append(s.legend, "States with the same # are "+relation+".")
	}
	return nil
}

// walk reaches some states, given breadth first, by steps from the starts. Only such steps know what an inner operator hides.
func (s *subject) walk(starts []semantics.Process, states []semantics.State) {
	s.reached = map[semantics.State]semantics.Process{}
	for i, start := range starts {
		s.reached[s.whole.Root(i)] = start
	}
	for _, state := range states {
		for _, e := range s.whole.Edges(state) {
			if _, known := s.reached[e.To]; !known {
				if taken, ok := s.take(state, e); ok {
					s.reached[e.To] = taken.To
				}
			}
		}
	}
}

// take returns the step that an edge of the whole stands for.
func (s *subject) take(from semantics.State, e semantics.Edge) (semantics.Step, bool) {
	p, known := s.reached[from]
	if !known {
		p = s.whole.Process(from)
	}
	steps, err := s.whole.Follow(p, []semantics.Edge{e})
	if err != nil {
		return semantics.Step{}, false
	}
	return steps[0], true
}

// reach lists the states that some starts reach, breadth first.
func reach(g *semantics.Graph, starts ...semantics.State) []semantics.State {
	states, seen := slices.Compact(starts), make([]bool, g.States())
	for _, start := range states {
		seen[start] = true
	}
	for i := 0; i < len(states); i++ {
		for _, e := range g.Edges(states[i]) {
			if !seen[e.To] {
				seen[e.To], states = true, append(states, e.To)
			}
		}
	}
	return states
}

// process returns the term that a shown state is named after.
func (s *subject) process(state semantics.State) semantics.Process {
	return s.whole.Process(s.members[state][0]).Unviewed()
}

func (s *subject) number(state semantics.State) int { return s.numbers[s.members[state][0]] }

// name returns a state's term if that is short, and else "".
func (s *subject) name(state semantics.State) string {
	term := s.process(state).Brief(nameColumns)
	if textWidth(term) > columnWidth*nameColumns || strings.Contains(term, "…") {
		return ""
	}
	return term
}

// key gives the terms that the nodes have no room for, and then the legend, in lines.
func (s *subject) key() (lines []string) {
	terms := map[int]semantics.Process{}
	for state, members := range s.members {
		if state := semantics.State(state); len(members) > 0 && s.name(state) == "" {
			terms[s.number(state)] = s.process(state)
		}
	}

	numbers := slices.Sorted(maps.Keys(terms))
	for _, number := range numbers {
		digits, lead := len(strconv.Itoa(numbers[len(numbers)-1])), strconv.Itoa(number)
		for _, line := range text.Wrap(describe(terms[number]), keyColumns) {
			lines, lead = append(lines, fmt.Sprintf("%*s  %s", digits, lead, line)), ""
		}
	}
	if len(lines) > 0 && len(s.legend) > 0 {
		lines = append(lines, "")
	}
	return append(lines, s.legend...)
}

// describe gives a state's term. A long parallel one is told by its components, as its operators are the same in all states.
func describe(p semantics.Process) string {
	term, components := p.Brief(keyTerms), reading.Start(p).Components()
	if len(components) < 2 || textWidth(term) <= columnWidth*titleColumns && !strings.Contains(term, "…") {
		return term
	}

	const fewestTerms = 4
	terms := make([]string, len(components))
	for most := keyTerms / 4; ; most-- {
		for i, c := range components {
			terms[i] = c.Term(most)
		}
		if line := strings.Join(terms, ";  "); textWidth(line) <= columnWidth*keyColumns || most == fewestTerms {
			return line
		}
	}
}

// silentStep says what a tau edge hides. An edge that stands for several hides an action only if they all do.
func (s *subject) silentStep(from semantics.State, e semantics.Edge) (label string, kind theme.StepKind) {
	for _, member := range s.members[from] {
		for _, own := range s.whole.Edges(member) {
			if own.Label != semantics.Tau || s.shownAs(own.To) != e.To {
				continue
			}
			taken, ok := s.take(member, own)
			if !ok {
				return "τ", theme.SilentStep
			}
			ownLabel, ownKind := theme.StepText(taken)
			if label != "" && ownLabel != label {
				return "τ", theme.SilentStep
			}
			label, kind = ownLabel, ownKind
		}
	}
	if label == "" {
		return "τ", theme.SilentStep
	}
	return label, kind
}

func (s *subject) step(from semantics.State, e semantics.Edge) step {
	switch {
	case e.Label.IsToss():
		return step{"[" + s.shown.Probability(e.Label).RatString() + "]", stepPen(theme.TossStep, true)}
	case e.Label == semantics.Tau:
		label, kind := s.silentStep(from, e)
		return step{label, stepPen(kind, true)}
	}
	label, kind := theme.ActionText(s.process(from).Model().File(), s.shown.Name(e.Label), "")
	return step{label, stepPen(kind, false)}
}

// panel tells some states and their steps.
func (s *subject) panel(title string, states []semantics.State) panel {
	p := panel{title: title}
	for i, state := range states {
		n := node{number: s.number(state), name: s.name(state), class: s.classes[state], coin: s.shown.IsCoin(state)}
		for _, e := range s.shown.Edges(state) {
			if e.To == state {
				n.loops = append(n.loops, s.step(state, e))
			} else {
				p.arrows = append(p.arrows, arrow{link{i, slices.Index(states, e.To)}, s.step(state, e)})
			}
		}
		p.nodes = append(p.nodes, n)
	}
	return p
}

func (s *subject) dot() ([]byte, error) {
	options := dot.Options{Name: s.name, Number: s.number, Key: s.key()}
	options.Line = func(from semantics.State, e semantics.Edge) dot.Line {
		drawn := s.step(from, e)
		return dot.Line{Label: drawn.label, Colour: "#" + drawn.colour.String(), Bold: s.shown.IsHigh(e.Label)}
	}
	options.Mark = func(state semantics.State) (string, string) {
		mark, fill := classLook(s.classes[state])
		return mark, "#" + fill.String()
	}
	if len(s.panels) > 1 {
		options.Panels = s.panels
	}
	var out bytes.Buffer
	err := dot.Write(&out, s.shown, options)
	return out.Bytes(), err
}
