package semantics

import (
	"math/big"

	"github.com/tofro-dev/tofro/calculus"
)

// A Label is what an edge of a [Graph] carries: [Tau], a visible action, or the
// probability of a toss. Only its graph knows its name or its probability.
type Label int32

// Tau is the silent action. Actions are above it, and tosses below.
const Tau Label = 0

// IsToss reports whether l is the probability of a coin's outcome.
func (l Label) IsToss() bool { return l < Tau }

// IsSilent reports whether l is tau or a toss.
func (l Label) IsSilent() bool { return l <= Tau }

// actions interns the names of labels.
type actions struct {
	names  []string
	high   []bool
	labels map[string]Label
}

func newActions() actions {
	return actions{names: []string{calculus.Tau}, high: []bool{false}, labels: map[string]Label{calculus.Tau: Tau}}
}

func (a *actions) intern(name string, high bool) Label {
	l, ok := a.labels[name]
	if !ok {
		l = Label(len(a.names))
		a.names, a.high, a.labels[name] = append(a.names, name), append(a.high, high), l
	}
	return l
}

// Odds does exact arithmetic on the labels of tosses. Equal probabilities get
// equal labels, and each sum or product is worked out once.
type Odds struct {
	values   []*big.Rat
	labels   map[oddsKey]Label
	sums     map[[2]Label]Label
	products map[[2]Label]Label
}

// Certain is the label of probability 1 in every [Odds].
const Certain Label = -1

type oddsKey struct {
	numerator, denominator int64
	long                   string
}

func newOdds(values []*big.Rat) *Odds {
	o := &Odds{labels: map[oddsKey]Label{}, sums: map[[2]Label]Label{}, products: map[[2]Label]Label{}}
	o.intern(big.NewRat(1, 1))
	for _, p := range values {
		o.intern(p)
	}
	return o
}

func (o *Odds) intern(p *big.Rat) Label {
	var key oddsKey
	if p.Num().IsInt64() && p.Denom().IsInt64() {
		key.numerator, key.denominator = p.Num().Int64(), p.Denom().Int64()
	} else {
		key.long = p.Num().Text(16) + "/" + p.Denom().Text(16)
	}
	l, ok := o.labels[key]
	if !ok {
		l = ^Label(len(o.values))
		o.values, o.labels[key] = append(o.values, p), l
	}
	return l
}

// Probability returns the value of a toss's label. It must not be changed.
func (o *Odds) Probability(l Label) *big.Rat { return o.values[^l] }

// Add returns the label of the sum of two probabilities.
func (o *Odds) Add(a, b Label) Label { return o.combine(a, b, o.sums, (*big.Rat).Add) }

func (o *Odds) multiply(a, b Label) Label { return o.combine(a, b, o.products, (*big.Rat).Mul) }

func (o *Odds) combine(a, b Label, known map[[2]Label]Label, operation func(z, x, y *big.Rat) *big.Rat) Label {
	key := [2]Label{min(a, b), max(a, b)}
	l, ok := known[key]
	if !ok {
		l = o.intern(operation(new(big.Rat), o.values[^a], o.values[^b]))
		known[key] = l
	}
	return l
}
