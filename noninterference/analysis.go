package noninterference

import (
	"context"
	"errors"
	"math"

	"golang.org/x/sync/semaphore"

	"github.com/tofro-dev/tofro/equiv"
	"github.com/tofro-dev/tofro/noninterference/internal/bndc"
	"github.com/tofro-dev/tofro/noninterference/internal/parts"
	"github.com/tofro-dev/tofro/noninterference/internal/system"
	"github.com/tofro-dev/tofro/semantics"
)

type (
	state = semantics.State
	edge  = semantics.Edge
)

// A Method is a way to reach verdicts.
type Method string

// The methods. The zero value is [Auto].
const (
	Auto  Method = "auto"  // the whole system if it is small, else every way in turn
	Whole Method = "whole" // always build the whole system
	Parts Method = "parts" // every way but the whole, wherever there are parallel components
)

// DefaultAttackers is the budget of [Options.Attackers] by default.
const DefaultAttackers = 20_000

// Options bound and steer an analysis.
type Options struct {
	semantics.Limits
	// Attackers is how many attackers BNDC may try. On a large system each counts as several.
	Attackers int
	Method    Method
	// Lean spares the explanation of a large system the work that only its
	// [Explanation.Experiment] needs, unless the observation is a game or odds.
	Lean bool
	// Trying, if not nil, is told in a few words of each way that the analysis turns to.
	Trying func(way string)
}

func (o Options) trying(way string) {
	if o.Trying != nil {
		o.Trying(way)
	}
}

// limits returns the limits with at most so many states.
func (o Options) limits(states int) semantics.Limits {
	return semantics.Limits{MaxStates: min(states, o.MaxStates), Progress: o.Progress}
}

// An Analysis answers questions about one process, and keeps the work that they
// share. It may be used from several goroutines, which take turns. A call with a
// context waits for its turn no longer than that lasts.
type Analysis struct {
	process semantics.Process
	options Options

	turn *semaphore.Weighted

	whole *wholeSystemBuilder
	parts *parts.Components // nil if there are none, or the whole system is small
	// ways is nil until the first question. An explanation starts from what three of them have found.
	ways      []way
	shallow   *byShallowLeak
	restarts  *byRestart
	reduction *byReduction

	lemmas  []Result // see [findings]
	results map[Question]Result

	worlds *worldsAnalysis // answers in place of all the above, if the model has secrets
}

// New returns an analysis that has done no work yet. If the model has secrets, p must be a root, and is analysed in every world.
func New(p semantics.Process, options Options) *Analysis {
	if options.Attackers <= 0 {
		options.Attackers = DefaultAttackers
	}
	if options.MaxStates <= 0 {
		options.MaxStates = semantics.DefaultMaxStates
	}

	whole := &wholeSystemBuilder{process: p, options: options}
	var inWorlds *worldsAnalysis
	if p.Model().File().HasSecrets() {
		inWorlds = &worldsAnalysis{process: p, options: options}
	}
	return &Analysis{
		worlds:  inWorlds,
		process: p, options: options, turn: semaphore.NewWeighted(1), whole: whole, results: map[Question]Result{},
		shallow:   &byShallowLeak{process: p.UntilDowngrade(), options: options},
		restarts:  &byRestart{options: options},
		reduction: &byReduction{process: p, options: options, whole: whole, attackers: map[equiv.Equivalence]bndc.Attacker{}},
	}
}

// wait takes the turn, unless the context ends while another call has it. So
// what is already known is answered even after a deadline.
func (a *Analysis) wait(ctx context.Context) error {
	if a.turn.TryAcquire(1) {
		return nil
	}
	return a.turn.Acquire(ctx, 1)
}

// unanswered is the result of a question whose turn never came.
func unanswered(q Question, why error) (Result, error) {
	if err := q.Validate(); err != nil {
		return Result{}, err
	}
	return Result{Question: q, Verdict: Unknown, Reason: WhyStopped(why)}, nil
}

// Check answers a question. A limit or the end of the context gives [Unknown];
// an error is a mistake in the model or the question.
func (a *Analysis) Check(ctx context.Context, q Question) (Result, error) {
	if err := a.wait(ctx); err != nil {
		return unanswered(q, err)
	}
	defer a.turn.Release(1)
	return a.check(ctx, q)
}

func (a *Analysis) check(ctx context.Context, q Question) (Result, error) {
	results, err := a.checkAll(ctx, []Question{q})
	if err != nil {
		return Result{}, err
	}
	return results[0], nil
}

// CheckAll is [Analysis.Check] for several questions, which share the work, so
// that a hopeless one does not keep the others from their answers.
func (a *Analysis) CheckAll(ctx context.Context, asked []Question) ([]Result, error) {
	if why := a.wait(ctx); why != nil {
		results := make([]Result, len(asked))
		for i, q := range asked {
			var err error
			if results[i], err = unanswered(q, why); err != nil {
				return nil, err
			}
		}
		return results, nil
	}
	defer a.turn.Release(1)
	return a.checkAll(ctx, asked)
}

func (a *Analysis) checkAll(ctx context.Context, asked []Question) ([]Result, error) {
	for _, q := range asked {
		if err := q.Validate(); err != nil {
			return nil, err
		}
	}
	if a.worlds != nil {
		return a.worlds.checkAll(ctx, asked)
	}
	for _, q := range asked {
		if isSecrecy(q) {
			a.results[q] = Result{Question: q, Verdict: Holds, Reason: "the model has no secret, so there is only one world"}
		}
	}

	stopped := a.schedule(ctx, CheapFirst(asked), math.MaxInt)
	if stopped != nil && !semantics.Stopped(stopped) {
		return nil, stopped
	}
	results := make([]Result, len(asked))
	for i, q := range asked {
		// What the work did not get to may still follow from what it did.
		if !a.resolve(q, a.known()) {
			results[i] = Result{Question: q, Verdict: Unknown, Reason: WhyStopped(stopped)}
			continue
		}
		results[i] = a.withDowngrades(a.results[q])
	}
	return results, nil
}

// WhyStopped words an error of which [semantics.Stopped] is true, with the flag that would help.
func WhyStopped(err error) string {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return "the time ran out; --timeout allows more"
	case errors.Is(err, context.Canceled):
		return "the search was interrupted"
	case errors.As(err, new(parts.ProductTooLargeError)):
		return "a product of components has " + err.Error() +
			"; --max-states allows more, and --method whole builds only what the system reaches"
	case errors.Is(err, semantics.ErrTooManyStates):
		return "the system has " + err.Error() + "; --max-states allows more"
	}
	return err.Error()
}

// Size returns the states and transitions of the whole system, if it was built.
// In a model that forks, states that differ only in the order and bracketing of their components count once.
func (a *Analysis) Size() (states, transitions int, built bool) {
	_ = a.wait(context.Background()) // only the end of a context fails it
	defer a.turn.Release(1)
	if a.whole.system == nil {
		return 0, 0, false
	}
	return a.whole.system.Graph.States(), a.whole.system.Graph.Transitions(), true
}

// Traits reports what the work so far has seen: whether the system has coins,
// and whether it is known never to perform a high action.
func (a *Analysis) Traits() (coins, neverHigh bool) {
	_ = a.wait(context.Background()) // only the end of a context fails it
	defer a.turn.Release(1)
	if a.worlds != nil {
		return a.worlds.traits()
	}
	if reduced := a.reduction.reduced; reduced != nil {
		return reduced.Graph.HasCoins(), !reduced.HasHighEdge()
	}
	return a.shallow.coinsSeen || a.parts != nil && a.parts.Coins, NeverHigh(a.lemmas)
}

// Views builds the whole system, and returns the partition of the two views of
// all its states, laid out as by [semantics.Graph.Views]. The downgrades are left out.
func (a *Analysis) Views(ctx context.Context, under equiv.Equivalence) (*equiv.Partition, error) {
	if err := a.wait(ctx); err != nil {
		return nil, err
	}
	defer a.turn.Release(1)
	y, err := a.everyState(ctx)
	if err != nil {
		return nil, err
	}
	return y.WithoutDowngrades(a.process.Model().File()).Partition(ctx, under)
}

// everyState returns the whole system with each order of the components as a state of its own, as games and saved runs name them.
func (a *Analysis) everyState(ctx context.Context) (*system.System, error) {
	model := a.process.Model()
	if !model.Forks() {
		err := a.whole.build(ctx, a.options.MaxStates)
		return a.whole.system, err
	}

	g, err := semantics.Explore(ctx, a.options.Limits, a.process)
	if err != nil {
		return nil, err
	}
	return system.New(g), model.RefuseMixed(g)
}
