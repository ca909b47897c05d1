package semantics

import (
	"context"
	"errors"
	"fmt"

	"github.com/tofro-dev/tofro/calculus"
)

// DefaultMaxStates is the size of exploration that [Limits] allows by default.
const DefaultMaxStates = 10_000_000

const (
	// maxOutcomes bounds one toss: coins in parallel multiply.
	maxOutcomes = 1_000_000
	// maxStepWork bounds the terms and edges made to find one state's steps,
	// which keeps a key press in the explorer from freezing it.
	maxStepWork = 4_000_000
	// maxDepth bounds the operators and calls above a state's prefixes, as the
	// rules recurse through them.
	maxDepth = 200_000
	// maxStored bounds the terms and the edges of one model. Both are numbered
	// in 32 bits, and the two views of a graph double its edges.
	maxStored = 400_000_000
	// maxPrinted bounds a printed state, whose shared parts can double with each step.
	maxPrinted = 4_000_000
)

// Limits bound an exploration.
type Limits struct {
	MaxStates int              // 0 means DefaultMaxStates
	Progress  func(states int) // if not nil, called now and then with the states found
}

// ErrTooManyStates is wrapped by the error of an exploration that met
// [Limits.MaxStates]. It wraps [calculus.ErrLimit].
var ErrTooManyStates error = &limitError{"too many states", calculus.ErrLimit}

type limitError struct {
	message string
	kind    error
}

func (e *limitError) Error() string { return e.message }
func (e *limitError) Unwrap() error { return e.kind }

func pastLimit(what string, limit int) error {
	return &limitError{fmt.Sprintf(what, limit), calculus.ErrLimit}
}

func tooManyStates(limit int) error {
	return &limitError{fmt.Sprintf("more than %d states", limit), ErrTooManyStates}
}

func (l Limits) states() int {
	if l.MaxStates <= 0 {
		return DefaultMaxStates
	}
	return min(l.MaxStates, maxStored)
}

// Stopped reports whether err means that work was cut short, by a limit or by
// its context, so that its answer is unknown. Any other error is a mistake.
func Stopped(err error) bool {
	return errors.Is(err, calculus.ErrLimit) || errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}
