package game

import (
	"slices"

	"github.com/tofro-dev/tofro/equiv/internal/refine"
	"github.com/tofro-dev/tofro/semantics"
)

// Attacks lists the moves that open a round on one side. For a coin it lists
// one weighing, of its first outcome; any other set is legal too.
func (p Position) Attacks(side Side) []Move {
	var moves []Move
	edges := p.graph.Edges(p.current(side))
	if p.graph.IsCoin(p.current(side)) {
		moves = append(moves, Move{Kind: Weigh, Side: side, Set: []state{edges[0].To}})
	}
	for i := 0; i < len(edges) && !p.mustWeigh(); i++ {
		moves = append(moves, Move{Kind: Step, Side: side, Path: edges[i : i+1]})
	}
	if p.rules != Forward && len(p.runs[side].Path) > 0 {
		moves = append(moves, Move{Kind: Undo, Side: side})
	}
	return moves
}

// Ends lists the states in which an answer to the attacker's step can end, nearest first.
func (p Position) Ends() []semantics.State {
	var ends []state
	p.eachEnd(refine.NewSearch(p.graph), func(end state) bool {
		ends = append(ends, end)
		return false
	})
	return ends
}

// AnswerTo returns a shortest answer that ends in one of [Position.Ends].
func (p Position) AnswerTo(end semantics.State) Move {
	move, _ := p.answerWhere(refine.NewSearch(p.graph), func(s state) bool { return s == end })
	return move
}

func (p Position) eachEnd(search *refine.Search, found func(state) bool) bool {
	from := p.current(p.side.Other())
	if p.rules != Strong {
		return search.Weak(from, p.label, found)
	}
	return slices.ContainsFunc(p.graph.Edges(from), func(e edge) bool { return e.Label == p.label && found(e.To) })
}

func (p Position) answerWhere(search *refine.Search, accept func(state) bool) (Move, bool) {
	var last state
	if !p.eachEnd(search, func(s state) bool { last = s; return accept(s) }) {
		return Move{}, false
	}
	if p.rules == Strong {
		return Move{Kind: Answer, Path: []edge{{Label: p.label, To: last}}}, true
	}
	return Move{Kind: Answer, Path: search.Path()}, true
}

// Continuations lists the edges by which an unfinished answer may go on, and
// says whether it may also stop where it is.
func (p Position) Continuations(path []semantics.Edge) (next []semantics.Edge, complete bool) {
	complete = p.matches(path, "") == nil
	for _, e := range p.graph.Edges(p.runs[p.side.Other()].extended(path...).Current()) {
		if e.Label.IsSilent() && p.rules != Strong || e.Label == p.label && !complete {
			next = append(next, e)
		}
	}
	return next, complete
}

// Backs lists the answers to the attacker's undo, shortest first.
func (p Position) Backs() []Move {
	side := p.side.Other()
	switch {
	case p.stayedPut(side):
		return []Move{{Kind: Back}}
	case p.rules == Strong:
		return []Move{{Kind: Back, Steps: 1}}
	}
	var moves []Move
	path, owed := p.runs[side].Path, 0
	if !p.label.IsSilent() {
		owed = 1
	}
	for steps := 0; owed >= 0; steps++ {
		if owed == 0 {
			moves = append(moves, Move{Kind: Back, Steps: steps})
		}
		if steps == len(path) {
			break
		}
		if !path[len(path)-1-steps].Label.IsSilent() {
			owed--
		}
	}
	return moves
}

// Picks lists the outcomes that the player to move may pick from.
func (p Position) Picks() []semantics.State {
	if p.picked == nil {
		return p.covered
	}
	return p.weighed
}
