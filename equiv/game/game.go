package game

import "slices"

// A Game is the moves played so far from some position.
type Game struct {
	positions []Position
	moves     []Move
}

// New starts a game.
func New(start Position) *Game { return &Game{positions: []Position{start}} }

// Position returns where the game stands.
func (g *Game) Position() Position { return g.positions[len(g.moves)] }

// Len returns the number of moves played.
func (g *Game) Len() int { return len(g.moves) }

// Move returns the i-th move.
func (g *Game) Move(i int) Move { return g.moves[i] }

// Before returns the position before the i-th move, or after the last.
func (g *Game) Before(i int) Position { return g.positions[i] }

// Play makes a move, or says why it is illegal and changes nothing.
func (g *Game) Play(m Move) error {
	next, err := g.Position().Play(m)
	if err == nil {
		g.positions, g.moves = append(g.positions, next), append(g.moves, m)
	}
	return err
}

// Rewind takes back all but the first so many moves. A copy of the game keeps them.
func (g *Game) Rewind(moves int) {
	g.positions, g.moves = slices.Clip(g.positions[:moves+1]), slices.Clip(g.moves[:moves])
}

// Repeats reports whether the round under way opened with the two states of an earlier one.
func (g *Game) Repeats() bool {
	opening := len(g.moves)
	for g.positions[opening].expects != "" && opening > 0 {
		opening--
	}
	now := g.positions[opening]
	return slices.ContainsFunc(g.positions[:opening], func(p Position) bool {
		return p.expects == "" && p.current(Left) == now.current(Left) && p.current(Right) == now.current(Right)
	})
}

// ThrownAway returns the last move by which a player lost a position that they
// could have won, if they have made one.
func (g *Game) ThrownAway(e *Engine, player Role) (move int, ok bool) {
	winning := func(p Position) bool { return e.Safe(p) == (player == Defender) }
	for i := len(g.moves) - 1; i >= 0; i-- {
		if g.positions[i].Turn() == player && winning(g.positions[i]) && !winning(g.positions[i+1]) {
			return i, true
		}
	}
	return 0, false
}
