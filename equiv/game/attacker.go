package game

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/tofro-dev/tofro/equiv/internal/refine"
)

func (e *Engine) attack(ctx context.Context, p Position) (Move, error) {
	if e.safe(p) {
		return probe(p), nil
	}
	if p.expects == Pick {
		round, err := e.history().First(ctx, func(round int) bool {
			_, exposed := e.unanswerable(round, p)
			return exposed
		})
		outcome, _ := e.unanswerable(round, p)
		return Move{Kind: Pick, Set: []state{outcome}}, err
	}
	if move, ok := finishingMove(p); ok {
		return move, nil
	}
	if e.rules != Forward {
		round, err := e.firstDifference(ctx, p.runs)
		if err != nil {
			return Move{}, err
		}
		if e.block(round, p.current(Left)) == e.block(round, p.current(Right)) {
			longer := Left
			if len(e.trace(round, p.runs[Right])) > len(e.trace(round, p.runs[Left])) {
				longer = Right
			}
			return Move{Kind: Undo, Side: longer}, nil
		}
	}
	witness, err := e.history().Witness(ctx, p.current(Left), p.current(Right))
	if err != nil {
		return Move{}, err
	}
	return e.press(p, witness), nil
}

func (e *Engine) firstDifference(ctx context.Context, runs [2]Run) (int, error) {
	return e.history().First(ctx, func(round int) bool { return !e.agree(round, runs) })
}

// finishingMove finds a step that has no answer at all.
func finishingMove(p Position) (Move, bool) {
	if p.mustWeigh() {
		return Move{}, false
	}
	for _, side := range []Side{Right, Left} {
		offered := p.offers(side.Other())
		for _, step := range p.graph.Edges(p.current(side)) {
			if (p.rules == Strong || !step.Label.IsSilent()) && !offered[step.Label] {
				return Move{Kind: Step, Side: side, Path: []edge{step}}, true
			}
		}
	}
	return Move{}, false
}

// press plays the first move towards a witness.
func (e *Engine) press(p Position, w refine.Witness) Move {
	side := Left
	if w.Has != p.current(Left) {
		side = Right
	}
	inBlock := func(step edge) bool { return e.block(w.Round, step.To) == w.Block }
	switch {
	case w.Odds:
		move := Move{Kind: Weigh, Side: side}
		for _, toss := range p.graph.Outcomes(w.Has) {
			if inBlock(toss) {
				move.Set = append(move.Set, toss.To)
			}
		}
		return move
	case p.mustWeigh(): // get past the coins, to an outcome that lacks the step
		outcomes := p.graph.Outcomes(w.Lacks)
		lacking := slices.IndexFunc(outcomes, func(toss edge) bool {
			return !slices.ContainsFunc(p.graph.Edges(toss.To), func(step edge) bool { return step.Label == w.Label && inBlock(step) })
		})
		return Move{Kind: Weigh, Side: side.Other(), Set: []state{outcomes[lacking].To}}
	}
	return Move{Kind: Step, Side: side, Path: w.Path[:1]}
}

// unanswerable finds a covered outcome that no weighed one agrees with in a round.
func (e *Engine) unanswerable(round int, p Position) (state, bool) {
	partner := e.partners(round, p)
	for _, outcome := range p.covered {
		if _, ok := partner(outcome); !ok {
			return outcome, true
		}
	}
	return 0, false
}

// probe varies the attack in a position that cannot be won, in the hope of a slip.
func probe(p Position) Move {
	dice := rand.New(rand.NewPCG(uint64(p.round), uint64(p.current(Left))<<32|uint64(p.current(Right))))
	if p.expects == Pick {
		return Move{Kind: Pick, Set: []state{p.covered[dice.IntN(len(p.covered))]}}
	}
	moves := slices.Concat(p.Attacks(Left), p.Attacks(Right))
	if len(moves) == 0 {
		return Move{Kind: Weigh, Set: []state{p.current(Left)}}
	}
	move := moves[dice.IntN(len(moves))]
	if move.Kind == Undo { // think twice, or the game would never get far
		move = moves[dice.IntN(len(moves))]
	}
	if move.Kind == Weigh {
		outcomes := p.graph.Outcomes(p.current(move.Side))
		move.Set = []state{outcomes[dice.IntN(len(outcomes))].To}
	}
	return move
}
