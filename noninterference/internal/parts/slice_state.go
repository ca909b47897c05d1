package parts

import (
	"context"
	"errors"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/semantics"
)

// A partState is a part at some point of a run of the model, with the state of each of its leaves.
// It is immutable. It takes a step without listing all the steps of the whole, which may be very many.
type partState struct {
	*part
	process  semantics.Process
	shape    semantics.Shape // of an operator, over the processes of its operands
	operands []*partState    // none for a leaf, or for a prefix that has not fired
	state    state           // of a leaf, in its graph
	// withProcesses is the leaf's graph with the process of each state. It is made when the leaf first moves.
	withProcesses *semantics.Graph
}

// A move is what one leaf, or one prefix above the leaves, does in a step.
type move struct {
	part  *part
	label string
	to    state
}

// An event is the moves of one step. A toss has one leaf's move, and joins those of all other coins when it is performed.
type event struct {
	moves []move
	toss  bool
}

var errLostRun = errors.New("internal error: a run of the reduced system is none of the model")

// newPartState returns a part at its start, where its process is p.
func newPartState(at *part, p semantics.Process) (*partState, error) {
	a := &partState{part: at, process: p}
	if at.leaf != nil {
		a.state = at.leaf.Graph.Root(0)
		return a, nil
	}
	if at.Op == calculus.Prefix {
		return a, nil
	}

	var err error
	if a.shape, err = p.TracedShape(); err != nil {
		return nil, err
	}
	if len(a.shape.Parts) != len(at.parts) {
		return nil, errLostRun
	}
	a.operands = make([]*partState, len(at.parts))
	for i, inner := range at.parts {
		if a.operands[i], err = newPartState(inner, a.shape.Parts[i]); err != nil {
			return nil, err
		}
	}
	return a, nil
}

// afterPrefix returns the state that a prefix becomes, with the step that leads there.
func (a *partState) afterPrefix() (*partState, *semantics.Step, error) {
	steps, err := a.process.Steps()
	if err != nil {
		return nil, nil, err
	}
	next, err := newPartState(a.parts[0], steps[0].To)
	return next, &steps[0], err
}

// take makes the moves that choose gives for the leaves and prefixes. Its step is nil if there are none.
func (a *partState) take(ctx context.Context, choose func(*partState) (move, bool)) (*partState, *semantics.Step, error) {
	if a.operands == nil {
		chosen, moves := choose(a)
		switch {
		case !moves:
			return a, nil, nil
		case a.leaf == nil:
			return a.afterPrefix()
		}
		return a.step(ctx, chosen)
	}

	// Let each operand make its move, and lift their steps to one step of this operator.
	next, steps := *a, make([]*semantics.Step, len(a.operands))
	next.operands, next.shape.Parts = slices.Clone(a.operands), slices.Clone(a.shape.Parts)
	for i, operand := range a.operands {
		var err error
		if next.operands[i], steps[i], err = operand.take(ctx, choose); err != nil {
			return nil, nil, err
		}
		next.shape.Parts[i] = next.operands[i].process
	}
	if !slices.ContainsFunc(steps, func(step *semantics.Step) bool { return step != nil }) {
		return a, nil, nil
	}
	step, err := a.shape.Lift(steps...)
	next.process = step.To
	return &next, &step, err
}

// step makes one move of a leaf.
func (a *partState) step(ctx context.Context, chosen move) (*partState, *semantics.Step, error) {
	next := *a
	if next.withProcesses == nil && a.leaf.Graph.HasProcesses() && a.leaf.Graph.Process(a.state).Model() == a.process.Model() {
		next.withProcesses = a.leaf.Graph
	} else if next.withProcesses == nil { // the leaf is still at its start, and is numbered as when it was first explored
		var err error
		next.withProcesses, _, err = continueLeaf(ctx, semantics.NewExploration(a.process), semantics.Limits{}, a.expanded > 0)
		if err != nil {
			return nil, nil, err
		}
	}

	label, _ := next.withProcesses.Label(chosen.label)
	steps, err := next.withProcesses.Follow(a.process, []edge{{Label: label, To: chosen.to}})
	if err != nil {
		return nil, nil, err
	}
	next.process, next.state = steps[0].To, chosen.to
	return &next, &steps[0], nil
}

// perform returns the steps of the model for some events, and the state after each.
//
// In the events each coin is tossed on its own, but the model tosses all its coins together, before anything else moves.
func (a *partState) perform(ctx context.Context, events []event) (run []semantics.Step, states []*partState, err error) {
	tosses := map[*part][]move{} // those still to come, for each leaf
	for _, e := range events {
		if e.toss {
			tosses[e.moves[0].part] = append(tosses[e.moves[0].part], e.moves[0])
		}
	}

	// So a toss may have to be made ahead of its event. A coin that the events leave alone has only outcomes that are alike.
	early := map[*part]int{} // how many tosses of each leaf were made ahead of their events
	toss := func(leaf *partState) (move, bool) {
		if leaf.leaf == nil || !leaf.leaf.Graph.IsCoin(leaf.state) {
			return move{}, false
		}
		next := move{leaf.part, calculus.Tau, leaf.leaf.Graph.Edges(leaf.state)[0].To}
		if planned := tosses[leaf.part]; len(planned) > 0 {
			next, tosses[leaf.part] = planned[0], planned[1:]
			early[leaf.part]++
		}
		return next, true
	}
	take := func(choose func(*partState) (move, bool)) error {
		next, step, err := a.take(ctx, choose)
		if err == nil && step != nil {
			a, run, states = next, append(run, *step), append(states, next)
		}
		return err
	}

	// Before each event, toss whatever coins are waiting, unless the event is itself a toss that was already made.
	for _, e := range events {
		if !e.toss || early[e.moves[0].part] == 0 {
			err = take(toss)
		}
		if e.toss {
			early[e.moves[0].part]--
		} else if err == nil {
			err = take(e.moveOf)
		}
		if err != nil {
			return nil, nil, err
		}
	}
	return run, states, nil
}

// moveOf returns the move that a leaf or a prefix makes in the event, if it makes one.
func (e event) moveOf(a *partState) (move, bool) {
	if at := slices.IndexFunc(e.moves, func(m move) bool { return m.part == a.part }); at >= 0 {
		return e.moves[at], true
	}
	return move{}, false
}
