package game_test

import (
	"context"
	"fmt"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
)

func ExampleEngine() {
	ctx := context.Background()
	model, _ := semantics.Parse("m", "P = tau.a.0 + b.0  Q = tau.a.0 + b.0 + a.0")
	p, _ := model.Process("P")
	q, _ := model.Process("Q")
	g, _ := semantics.ExplorePair(ctx, semantics.Limits{}, p, q)
	engine, _ := game.NewEngine(ctx, g, game.BackAndForth)
	for now := game.Start(g, game.BackAndForth); ; {
		if reason, lost := now.Lost(); lost {
			fmt.Println(reason)
			break
		}
		move, _ := engine.Move(ctx, now)
		_, verb, rest := now.Phrase(move)
		fmt.Println(now.Turn(), verb, rest)
		now, _ = now.Play(move)
	}
	// Output:
	// attacker steps a on the right
	// defender answers τ a on the left
	// attacker undoes a on the left
	// defender goes back a on the right
	// attacker steps b on the right
	// the left side cannot do b, not even after silent steps
}
