package semantics

import (
	"strings"

	"github.com/tofro-dev/tofro/calculus"
)

// A term is the number of a node in a store. Equal terms have equal numbers.
type term = int32

// stop is the term 0.
const stop term = 0

type kind uint8

// What the fields a, b and c of a node hold.
const (
	kindNil      kind = iota
	kindPrefix        // body, place if the model is located, label
	kindSum           // list of branches
	kindCoin          // list of branches, with their odds
	kindPar           // left, right, set or handshakes
	kindRestrict      // operand, unused, set
	kindHide          // operand, unused, set
	kindRename        // operand, unused, renaming among the sets
	kindND            // operand
	kindCall          // list of arguments, unused, definition
	kindState         // state, unused, system
	kindList          // item, rest or stop, odds or the high half of an argument
)

type node struct {
	kind    kind
	coin    bool
	multi   bool // it may do a multi-action, now or later
	a, b, c int32
	depth   int32 // of the operators above the prefixes
	// memo is, for a call, 1 + the state that it unfolds to, and for a state,
	// the number of its remembered steps in the arena.
	memo int32
	name term // a call that unfolds to this state
}

// wraps reports whether the kind is an operator with one operand.
func (k kind) wraps() bool { return k >= kindRestrict && k <= kindND }

const shardBits = 8

// A shard is an open-addressed table of hash<<32 | term. The shards fill up alike,
// so each grows at a load of its own, from 3/8 to 6/8. That keeps every pause short.
type shard struct {
	slots []uint64
	used  int
}

// A store interns terms and remembers their steps. It stops at its first
// error: from then on results are empty and nothing is remembered.
type store struct {
	file   *calculus.File
	forks  bool // a | drops an operand that has stopped
	places *placeTable
	nodes  paged[node]
	shards [1 << shardBits]shard
	memos  arena

	normalForms paged[term] // 1 + [store.normalForm] of each term, once it is known

	multi       bool // a call or a system's state may do a multi-action
	highAsWhole bool // see [calculus.File.MayBeHighAsWhole]

	actions     actions
	odds        *Odds
	sets        []*actionSet
	setNumbers  map[string]int32
	unions      map[[2]int32]int32
	complement  []Label
	definitions []callee
	defined     map[callee]int32
	callNames   map[term]string
	data        dataTable
	systems     []*system

	scratch   []Edge // a stack of the steps being collected
	unfolding []term // the calls being unfolded
	checked   map[term]bool
	work      int
	err       error
	// yieldsTo is set while the work may be cut short with errYielded, and begun again.
	yieldsTo *storeLock
}

func newStore(file *calculus.File) *store {
	s := &store{file: file, actions: newActions(), odds: newOdds(nil), setNumbers: map[string]int32{},
		unions: map[[2]int32]int32{}, defined: map[callee]int32{}, callNames: map[term]string{}, checked: map[term]bool{}}
	s.nodes.add(node{})
	s.set(nil)
	s.sets = append(s.sets, &actionSet{}) // handshakes
	return s
}

func (s *store) node(t term) *node { return s.nodes.at(t) }

func (s *store) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

// finish ends one piece of work, and returns its error.
func (s *store) finish() error {
	err := s.err
	s.err, s.work, s.scratch = nil, 0, s.scratch[:0]
	return err
}

func (s *store) spend(work int) bool {
	if s.work += work; s.work > maxStepWork && s.err == nil {
		s.err = pastLimit("one state needs more than %d terms for its next steps", maxStepWork)
	}
	return s.err == nil
}

func (s *store) intern(k kind, a, b, c int32) term {
	hash := (uint64(uint32(a))<<32 | uint64(uint32(b))) * 0x9e3779b97f4a7c15
	hash = (hash ^ hash>>32 + uint64(uint32(c))<<8 + uint64(k)) * 0xd6e8feb86659fd93
	number := hash >> (64 - shardBits)
	table := &s.shards[number]
	if uint64(table.used)<<(shardBits+3) >= 3*(1<<shardBits+number)*uint64(len(table.slots)) {
		table.grow()
	}
	tag, mask := uint32(hash>>(32-shardBits)), uint32(len(table.slots)-1)
	for i := tag & mask; ; i = (i + 1) & mask {
		slot := table.slots[i]
		if slot == 0 {
			t := s.create(k, a, b, c)
			table.slots[i] = uint64(tag)<<32 | uint64(t)
			table.used++
			return t
		}
		if uint32(slot>>32) == tag {
			if n := s.node(term(slot)); n.a == a && n.b == b && n.c == c && n.kind == k {
				return term(slot)
			}
		}
	}
}

func (table *shard) grow() {
	old := table.slots
	table.slots = make([]uint64, max(8, 2*len(old)))
	mask := uint32(len(table.slots) - 1)
	for _, slot := range old {
		if slot != 0 {
			i := uint32(slot>>32) & mask
			for table.slots[i] != 0 {
				i = (i + 1) & mask
			}
			table.slots[i] = slot
		}
	}
}

func (s *store) create(k kind, a, b, c int32) term {
	n := node{kind: k, a: a, b: b, c: c, coin: k == kindCoin}
	switch k {
	case kindPar:
		left, right := s.node(a), s.node(b)
		n.coin, n.depth = left.coin || right.coin, max(left.depth, right.depth)+1
	case kindRestrict, kindHide, kindRename, kindND:
		n.coin, n.depth = s.node(a).coin && k != kindND, s.node(a).depth+1
	case kindState:
		n.coin = s.systems[c].graph.IsCoin(a)
	default:
	}
	n.multi = s.mayDoMultiAction(&n)
	if s.nodes.len > maxStored {
		s.fail(pastLimit("more than %d terms", maxStored))
	}
	return s.nodes.add(n)
}

func (s *store) label(name string) Label {
	if l, ok := s.actions.labels[name]; ok {
		return l
	}
	return s.actions.intern(calculus.Spell(name), s.file.IsHigh(name))
}

// An actionSet remembers which labels it covers.
type actionSet struct {
	calculus.Set
	covered []bool
	// split has the multi-actions that the set has only parts of, with what hiding it leaves.
	split map[Label]string
	// A renaming covers the actions that it changes.
	renaming []calculus.Renamed
	rename   func(label string) string
	renamed  map[Label]Label
}

// set interns a set. Number 0 is the empty one.
func (s *store) set(set *calculus.Set) int32 {
	if set == nil {
		set = &calculus.Set{}
	}
	key := strings.Join(set.Members, "\n")
	if set.High {
		key += "\n\n"
	}
	number, ok := s.setNumbers[key]
	if !ok {
		number = int32(len(s.sets))
		s.sets, s.setNumbers[key] = append(s.sets, &actionSet{Set: *set}), number
	}
	return number
}

func (s *store) union(a, b int32) int32 {
	number, ok := s.unions[[2]int32{a, b}]
	if !ok {
		both := s.sets[a].Union(s.sets[b].Set)
		number = s.set(&both)
		s.unions[[2]int32{a, b}] = number
	}
	return number
}

// covered tells for each label so far whether the set covers it.
func (s *store) covered(number int32) []bool {
	set := s.sets[number]
	for l := len(set.covered); l < len(s.actions.names); l++ {
		if set.renaming != nil {
			set.covered = append(set.covered, set.rename(s.actions.names[l]) != s.actions.names[l])
			continue
		}
		set.covered = append(set.covered, l != int(Tau) && number > handshakes && s.file.Covers(set.Set, s.actions.names[l]))
		if name := s.actions.names[l]; s.file.Splits(set.Set, name) {
			if set.split == nil {
				set.split = map[Label]string{}
			}
			set.split[Label(l)] = s.file.Hide(set.Set, name)
		}
	}
	return set.covered
}

// touches reports whether the set has the action, or a part of it.
func (s *store) touches(number int32, l Label) bool {
	return s.covered(number)[l] || s.sets[number].split[l] != ""
}
