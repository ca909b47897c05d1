package tui

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/keys"
)

// An option is a row of a side's pane: a move, or one outcome of a set.
type option struct {
	move game.Move
	to   semantics.State
	toss semantics.Edge // of an outcome
	// vague is set for an answer whose path is found only once it is chosen.
	vague bool
}

func (o option) isOutcome() bool {
	return o.move.Kind == game.Weigh || o.move.Kind == game.Cover || o.move.Kind == game.Pick
}

func outcomeOptions(p game.Position, side game.Side, kind game.Kind) []option {
	var options []option
	for _, toss := range p.Graph().Outcomes(p.Run(side).Current()) {
		options = append(options, option{move: game.Move{Kind: kind, Side: side, Set: []semantics.State{toss.To}}, to: toss.To, toss: toss})
	}
	return options
}

func optionsOf(p game.Position) (options [2][]option) {
	theirs := p.Attacked()
	ours, run := theirs.Other(), p.Run(theirs.Other())
	switch p.Expects() {
	case game.Answer:
		options[ours] = answerOptions(p)
	case game.Back:
		for _, move := range p.Backs() {
			options[ours] = append(options[ours], option{move: move, to: run.At(len(run.Path) - move.Steps)})
		}
	case game.Cover, game.Pick:
		options[theirs], options[ours] = outcomeOptions(p, theirs, game.Weigh), outcomeOptions(p, ours, game.Cover)
		if picking := p.SideOf(game.Move{}); p.Expects() == game.Pick {
			options[picking] = slices.DeleteFunc(outcomeOptions(p, picking, game.Pick), func(o option) bool { return !has(p.Picks(), o.to) })
		}
	default:
		options = [2][]option{attackOptions(p, game.Left), attackOptions(p, game.Right)}
	}
	return options
}

// has looks into one of a weighing's sets, which are sorted.
func has(set []semantics.State, s semantics.State) bool {
	_, ok := slices.BinarySearch(set, s)
	return ok
}

func attackOptions(p game.Position, side game.Side) []option {
	var options []option
	g, run := p.Graph(), p.Run(side)
	if g.IsCoin(run.Current()) || p.Rules() == game.Strong && g.IsCoin(p.Run(side.Other()).Current()) {
		options = outcomeOptions(p, side, game.Weigh)
	}
	for _, move := range p.Attacks(side) {
		switch move.Kind {
		case game.Step:
			options = append(options, option{move: move, to: move.Path[0].To})
		case game.Undo:
			options = append(options, option{move: move, to: run.At(len(run.Path) - 1)})
		default:
		}
	}
	return options
}

// answerOptions has one answer for each state in which one can end.
func answerOptions(p game.Position) []option {
	const searchBudget = 5_000_000 // each path costs a search of the graph
	var options []option
	for i, end := range p.Ends() {
		o := option{move: game.Move{Kind: game.Answer}, to: end, vague: i > min(2000, searchBudget/p.Graph().States())}
		if !o.vague {
			o.move = p.AnswerTo(end)
		}
		options = append(options, o)
	}
	return options
}

func (m *match) chosen() (option, bool) {
	i, ok := m.lists[m.focus].chosen()
	if !ok || !m.myTurn() {
		return option{}, false
	}
	return m.outlook.options[m.focus][i], true
}

func (m *match) moveActions() []action {
	if !m.myTurn() {
		return nil
	}
	now, list, options := m.game.Position(), &m.lists[m.focus], m.outlook.options[m.focus]
	o, ok := m.chosen()
	inSet := o.move.Kind == game.Weigh || o.move.Kind == game.Cover
	turn := func(to game.Side) func() { return func() { m.turnTo(to) } }
	return slices.Concat(
		when(ok, action{keys.Enter, string(o.move.Kind), m.playChosen}),
		when(inSet, action{keys.Toggle, "mark", func() {
			if m.marked[o.to] = !m.marked[o.to]; !m.marked[o.to] {
				delete(m.marked, o.to)
			}
		}}),
		when(inSet, action{keys.MarkAll, "", m.markAll}),
		when(now.Expects() == "", action{keys.Other, "other side", turn(m.focus.Other())}, action{keys.Left, "", turn(game.Left)}, action{keys.Right, "", turn(game.Right)}),
		[]action{{keys.Hint, "hint", m.hint}},
		list.filtering(m.app, func(i int) string { return m.optionText(options, i) }),
		when(now.Expects() == game.Answer && m.rules != game.Strong, action{keys.Build, "build", func() { m.build(nil) }}),
		list.actions(""))
}

func (m *match) turnTo(side game.Side) {
	if side != m.focus {
		m.focus, m.marked = side, map[semantics.State]bool{}
	}
}

// markAll marks the outcomes that the filter shows.
func (m *match) markAll() {
	list := &m.lists[m.focus]
	for place := range list.len() {
		if o := m.outlook.options[m.focus][list.item(place)]; o.isOutcome() {
			m.marked[o.to] = true
		}
	}
}

// optionText is what a filter goes by. Printing every state of a huge list would take seconds.
func (m *match) optionText(options []option, i int) string {
	now, o := m.game.Position(), options[i]
	text := string(o.move.Kind)
	for _, e := range o.move.Path {
		text += " " + now.Graph().Name(e.Label)
	}
	if i < 10*searchable {
		text += " " + now.Graph().Process(o.to).Unviewed().Brief(100)
	}
	return text
}

func (m *match) markedSet() []semantics.State { return slices.Sorted(maps.Keys(m.marked)) }

func (m *match) playChosen() {
	o, ok := m.chosen()
	switch {
	case !ok:
		return
	case o.vague:
		o.move = m.game.Position().AnswerTo(o.to)
	case o.isOutcome() && len(m.marked) > 0:
		o.move.Set = m.markedSet()
	}
	m.play(o.move)
}

func (m *match) hint() {
	now, engine := m.game.Position(), m.engine
	m.app.await("The engine is thinking", func(ctx context.Context) func() {
		move, reason, err := engine.Hint(ctx, now)
		if err != nil {
			return func() { m.app.complain(oneLine(err)) }
		}
		return func() {
			verb, _, rest := now.Phrase(move)
			m.app.say(fmt.Sprintf("Hint: %s %s, as %s. Enter plays it.", verb, rest, reason))
			m.app.course.note("hint")
			m.point(move)
		}
	})
}

// point puts the cursor on a move, so that enter plays exactly that move.
func (m *match) point(move game.Move) {
	now := m.game.Position()
	m.focus, m.marked = now.SideOf(move), map[semantics.State]bool{}
	options := &m.outlook.options[m.focus]
	wanted := option{move: move, to: game.Run{Start: now.Run(m.focus).Current(), Path: move.Path}.Current()}
	if len(move.Set) > 0 {
		wanted.to, wanted.toss = move.Set[0], semantics.Edge{Label: semantics.Certain, To: move.Set[0]}
	}
	for _, outcome := range move.Set {
		if move.Kind != game.Pick {
			m.marked[outcome] = true
		}
	}
	at := slices.IndexFunc(*options, func(o option) bool {
		return o.move.Kind == move.Kind && !o.vague && slices.Equal(o.move.Path, move.Path) && o.move.Steps == move.Steps && (!o.isOutcome() || o.to == wanted.to)
	})
	if at < 0 { // as with an answer that takes a longer way to its end
		*options, at = slices.Insert(*options, 0, wanted), 0
		m.lists[m.focus].reset(len(*options))
	}
	m.lists[m.focus].choose(at)
}

// A building is an answer that the defender puts together step by step.
type building struct {
	path    []semantics.Edge
	options []option // the first ends the answer, if it may end here
	list    list
}

func (m *match) build(path []semantics.Edge) {
	now := m.game.Position()
	next, complete := now.Continuations(path)
	b := &building{path: path}
	if complete {
		b.options = []option{{move: game.Move{Kind: game.Answer, Path: path}, to: game.Run{Start: now.Run(m.focus).Current(), Path: path}.Current()}}
	}
	for _, e := range next {
		b.options = append(b.options, option{move: game.Move{Kind: game.Step, Path: []semantics.Edge{e}}, to: e.To})
	}
	b.list.reset(len(b.options))
	m.building = b
}

func (m *match) buildOn() {
	b := m.building
	if i, ok := b.list.chosen(); ok && b.options[i].move.Kind == game.Answer {
		m.play(b.options[i].move)
	} else if ok {
		m.build(slices.Concat(b.path, b.options[i].move.Path))
	}
}

func (m *match) buildActions() []action {
	b := m.building
	return slices.Concat(
		when(b.list.len() > 0, action{keys.Enter, "take this", m.buildOn}),
		when(len(b.path) > 0, action{keys.Undo, "drop the last step", func() { m.build(b.path[:len(b.path)-1]) }}),
		b.list.filtering(m.app, func(i int) string { return m.optionText(b.options, i) }),
		[]action{{keys.Back, "whole answers", func() { m.building = nil }}},
		b.list.actions("choose"))
}
