package tui

import (
	"context"
	"fmt"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
	"github.com/tofro-dev/tofro/tui/internal/record"
)

func (e *explorer) toggleLockStep() {
	if e.lockStep = !e.lockStep; e.lockStep {
		e.app.say("Lock-step: the engine answers each step and undo on the other side.")
		e.app.course.note("lock-step")
	}
}

// answered makes a step, or an undo if step is nil, on the focused side. In
// lock-step it is an attacker's move, and the engine defends.
func (e *explorer) answered(step *semantics.Step, move func(*semantics.Run)) {
	at := e.focus
	var before [2][]semantics.Step
	if e.lockStep {
		before = e.runs()
	}
	move(e.sides[at].run)
	if e.moved(at); !e.lockStep {
		return
	}
	pair, search := e.pair, e.search
	e.app.await("Finding a match", func(ctx context.Context) func() {
		engine, err := pair.engineFor(ctx, game.BackAndForth)
		if err != nil {
			return func() { e.app.complain("Lock-step needs all states, but " + search.why(err) + ".") }
		}
		attacked, reply, err := defend(ctx, engine, before, at, step)
		if err != nil {
			return func() { e.app.complain("No match: " + oneLine(err) + ".") }
		}
		after, _ := attacked.Play(reply) // the engine's moves are legal
		return func() { e.follow(attacked, reply, engine.Safe(after)) }
	})
}

func defend(ctx context.Context, engine *game.Engine, runs [2][]semantics.Step, at game.Side, step *semantics.Step) (game.Position, game.Move, error) {
	g := engine.Partition().Graph()
	p, err := position(g, game.BackAndForth, runs)
	if err != nil {
		return p, game.Move{}, fmt.Errorf("%w; 0 starts both sides over", err)
	}
	attack := game.Move{Kind: game.Undo, Side: at}
	if step != nil {
		attack.Kind = game.Step
		attack.Path, _ = record.Edges(g, []semantics.Step{*step})
	}
	if p, err = p.Play(attack); err != nil {
		return p, attack, err
	}
	if reason, lost := p.Lost(); lost {
		return p, attack, fmt.Errorf("%s", reason)
	}
	reply, err := engine.Imitate(ctx, p)
	return p, reply, err
}

func (e *explorer) follow(attacked game.Position, reply game.Move, alike bool) {
	at := attacked.SideOf(reply)
	run := e.sides[at].run
	steps, err := attacked.Graph().Follow(run.Current(), reply.Path)
	if err != nil {
		e.app.complain(oneLine(err))
		return
	}
	for _, step := range steps {
		run.Take(step)
	}
	for range reply.Steps {
		run.Undo()
	}
	e.moved(at)
	_, verb, rest := attacked.Phrase(reply)
	if alike {
		e.app.say(fmt.Sprintf("The engine %s %s.", verb, rest))
	} else {
		e.app.complain(fmt.Sprintf("No match keeps the two runs alike. As its best try, the engine %s %s.", verb, rest))
	}
}
