// Package semantics gives a model its behaviour: steps, runs with undo, and the
// explored graph.
//
// The rules are tables 1 and 2 of Esposito, Aldini and Bernardo,
// "Noninterference Analysis of Systems with Nondeterminism and Probabilities".
// A state either acts or is a coin, whose outcomes all act. A coin with one
// outcome is that outcome.
//
// Terms are interned, so a state is an integer, and the steps of the operands of
// || are remembered, so a transition of a big parallel term costs about one hash
// lookup. The same step function serves [Process.Steps], which looks one step
// ahead, and [Explore], which builds a flat [Graph]. Which prefixes of the
// source a step fired is worked out only when [Step.Origins] asks.
//
// A [Model] and its processes may be used from several goroutines. An
// exploration gives way to other callers between two states.
package semantics
