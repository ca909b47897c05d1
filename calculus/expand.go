package calculus

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

var tooManyTerms = fmt.Sprintf("this expands to more than %d terms", maxExpansion)

// An expansion closes one template. It stops at its first mistake.
type expansion struct {
	evaluator
	terms   int
	mistake *Mistake
}

func (f *File) expansion() *expansion { return &expansion{evaluator: evaluator{file: f}} }

// absent is what a false condition or an empty range gives: 0, but no branch of a choice.
var absent = &Term{Op: Nil, absent: true}

func (x *expansion) failed(m *Mistake) bool {
	if x.mistake == nil {
		x.mistake = m
	}
	return x.mistake != nil
}

func (x *expansion) spend(terms int, pos Pos) bool {
	if x.terms += terms; x.terms > maxExpansion && x.mistake == nil {
		x.mistake = pos.pastLimit(tooManyTerms)
	}
	return x.mistake == nil
}

func (x *expansion) term(t *template, env *scope) *Term {
	if x.mistake != nil {
		return absent
	}
	switch t.op {
	case Prefix:
		return x.prefixes(t, env)
	case Call:
		var room [4]Datum
		arguments, m := x.arguments(room[:0], t.numbers, env)
		x.failed(m)
		call := NewCall(t.name, arguments)
		call.Pos = t.pos
		return call
	case opLet:
		inner, m := x.let(t, env)
		x.failed(m)
		return x.term(t.parts[0], inner)
	case opIf:
		branch, m := x.taken(t, env)
		switch {
		case x.failed(m):
			return absent
		case branch == nil:
			return guarded(absent, guardList{file: x.file, written: t, env: env, closed: true})
		}
		return guarded(x.term(branch, env), guardList{file: x.file, written: t, env: env, held: branch == t.parts[0]})
	case Sum, opSumRange:
		return x.sum(t, env)
	case Coin, opCoinRange:
		return x.coin(t, env)
	case Par, opParRange:
		return x.parallel(t, env)
	case Handshake:
		return x.handshake(t, env)
	case Rename:
		inner := x.counted(t.parts[0], env)
		if len(t.renaming) == 0 {
			return inner
		}
		return &Term{Op: Rename, Pos: t.pos, Renaming: t.renaming, Parts: []*Term{inner}}
	case Restrict, Hide, ND:
		set, inner := x.set(t, env), x.counted(t.parts[0], env)
		if set == nil && t.op != ND {
			return inner
		}
		return &Term{Op: t.op, Pos: t.pos, Set: set, Parts: []*Term{inner}}
	default:
		return &Term{Op: Nil, Pos: t.pos}
	}
}

// counted expands an operand, which costs at least one term.
func (x *expansion) counted(t *template, env *scope) *Term {
	before := x.terms
	term := x.term(t, env)
	if x.terms == before {
		x.spend(1, t.pos)
	}
	return term
}

func (x *expansion) prefixes(t *template, env *scope) *Term {
	first := absent
	next := &first
	for ; t.op == Prefix && x.spend(1, t.pos); t = t.parts[0] {
		label, m := x.label(t.name, t.numbers, env)
		x.failed(m)
		*next = &Term{Op: Prefix, Pos: t.pos, Name: label, Parts: make([]*Term, 1)}
		next = &(*next).Parts[0]
	}
	*next = x.term(t, env)
	return first
}

func (x *expansion) set(t *template, env *scope) *Set {
	set, m := x.file.evaluateSet(t.set, env)
	if x.failed(m) || len(set.Members) == 0 && !set.High {
		return nil
	}
	return &set
}

// each visits the operands of t: its parts, or its body for each value of its domain.
func (x *expansion) each(t *template, env *scope, visit func(*template, *scope)) {
	if t.op < opIf {
		for _, part := range t.parts {
			visit(part, env)
		}
		return
	}
	values, m := x.domain(t.numbers, env)
	if x.failed(m) {
		return
	}
	if values.size > maxExpansion {
		x.spend(maxExpansion+1, t.pos)
	}
	for i := 0; i < values.size && x.mistake == nil; i++ {
		visit(t.parts[0], &scope{name: t.name, value: values.at(i), outer: env})
	}
}

func (x *expansion) sum(t *template, env *scope) *Term {
	sum := &Term{Op: Sum, Pos: t.pos}
	var leftOut []guardList
	forgot := false
	x.each(t, env, func(part *template, env *scope) {
		x.failed(x.file.misplacedCoin(part, env, Sum))
		branch := x.counted(part, env)
		if branch.Op != Sum && !branch.absent {
			sum.Parts = append(sum.Parts, branch)
			return
		}
		passed, closed := branch.guards.split()
		kept := min(len(closed), maxClosedGuards-len(leftOut))
		leftOut, forgot = append(leftOut, closed[:kept]...), forgot || kept < len(closed)
		for _, inner := range branch.Parts {
			sum.Parts = append(sum.Parts, guardedByAll(inner, passed))
		}
	})

	if forgot {
		leftOut = append(leftOut, guardList{file: x.file, written: t, env: env, closed: true})
	}
	return guardedByAll(collapsed(sum), leftOut)
}

func collapsed(t *Term) *Term {
	switch len(t.Parts) {
	case 0:
		return absent
	case 1:
		return t.Parts[0]
	}
	return t
}

func (x *expansion) coin(t *template, env *scope) *Term {
	coin := &Term{Op: Coin, Pos: t.pos}
	addBranches := func(written *template, env *scope) {
		for ; written.op == opLet; written = written.parts[0] {
			var m *Mistake
			if env, m = x.let(written, env); x.failed(m) {
				return
			}
		}
		for i, part := range written.parts {
			p, m := x.probability(written.numbers[i], env)
			if x.failed(m) || p.Sign() == 0 {
				x.spend(1, t.pos)
				continue
			}
			x.failed(x.file.misplacedCoin(part, env, Coin))
			coin.Odds, coin.Parts = append(coin.Odds, p), append(coin.Parts, x.counted(part, env))
		}
	}
	if t.op == Coin {
		addBranches(t, env)
	} else {
		x.each(t, env, addBranches)
	}
	if x.mistake == nil {
		x.failed(checkTotal(coin.Odds, t.pos))
	}
	return collapsed(coin)
}

func (x *expansion) parallel(t *template, env *scope) *Term {
	set := x.set(t, env)
	var whole *Term
	x.each(t, env, func(part *template, env *scope) {
		if next := x.counted(part, env); whole == nil {
			whole = next
		} else {
			whole = &Term{Op: Par, Pos: t.pos, Set: set, Parts: []*Term{whole, next}}
		}
	})
	if whole == nil {
		return absent
	}
	return whole
}

func (x *expansion) handshake(t *template, env *scope) *Term {
	whole := x.counted(t.parts[0], env)
	for _, part := range t.parts[1:] {
		whole = &Term{Op: Handshake, Pos: t.pos, Parts: []*Term{whole, x.counted(part, env)}}
	}
	return whole
}

var one = big.NewRat(1, 1)

func (v *evaluator) probability(e *expression, env *scope) (*big.Rat, *Mistake) {
	n, m := v.typed(e, env, numberType, oddsRule)
	if m != nil {
		return nil, m
	}
	p, named := n.rat(), false
	e.visit(nil, func(*expression) { named = true })
	if p.Sign() < 0 || p.Cmp(one) > 0 || p.Sign() == 0 && !named {
		return nil, e.start().mistake(fmt.Sprintf("a probability is above 0 and at most 1, and this is %v", n.number))
	}
	return p, nil
}

func checkTotal(odds []*big.Rat, pos Pos) *Mistake {
	total := new(big.Rat)
	for _, p := range odds {
		if TooLong(total.Add(total, p)) {
			return pos.pastLimit(fmt.Sprintf("the sum of these probabilities has more than %d digits", MaxDigits))
		}
	}
	if total.Cmp(one) == 0 {
		return nil
	}
	sum := numberOf(total).String()
	if places, exact := total.FloatPrec(); exact && places > 0 && places < 12 {
		sum = fmt.Sprintf("%s (%s)", total.FloatString(places), sum)
	}
	message := fmt.Sprintf("the probabilities sum to %s, not to 1", sum)
	if fractions := roundedFrom(odds); fractions != nil {
		message += "; they are exact, so write " + shorten(strings.Join(fractions, ", "))
	}
	return pos.mistake(message)
}

// roundedFrom finds the simple fractions that sum to 1 and round to the odds.
func roundedFrom(odds []*big.Rat) []string {
	slack := big.NewRat(1, 100)
	for denominator := int64(3); denominator <= 12; denominator++ {
		var fractions []string
		total := new(big.Rat)
		for _, p := range odds {
			scaled, _ := p.Float64() // only to guess a hint
			guess := big.NewRat(int64(scaled*float64(denominator)+0.5), denominator)
			if gap := new(big.Rat).Sub(guess, p); guess.Sign() == 0 || gap.Abs(gap).Cmp(slack) >= 0 {
				total.SetInt64(0)
				break
			}
			fractions = append(fractions, guess.RatString())
			total.Add(total, guess)
		}
		if total.Cmp(one) == 0 {
			return slices.Compact(fractions)
		}
	}
	return nil
}
