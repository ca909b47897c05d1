package calculus

import (
	"slices"
	"strconv"
	"strings"
)

// A Set is a set of actions. A member without arguments covers that action
// with any arguments.
type Set struct {
	Members []string // sorted, each once
	High    bool     // the high actions are members too
	Name    string   // what the model calls this set, if anything
}

// Union returns the actions that are in s or in other.
func (s Set) Union(other Set) Set {
	return Set{Members: sortedOnce(slices.Concat(s.Members, other.Members)), High: s.High || other.High}
}

func sortedOnce(members []string) []string {
	slices.Sort(members)
	return slices.Compact(members)
}

// Covers reports whether the action with this label is in the set.
func (f *File) Covers(set Set, label string) bool {
	return covers(set.Members, label) || set.High && f.IsHigh(label)
}

// IsHigh reports whether the action with this label is high.
func (f *File) IsHigh(label string) bool {
	return label != Tau && (covers(f.high, label) || Matches(f.highPatterns, label)) && !f.IsSilenced(label)
}

func covers(members []string, label string) bool {
	_, exact := slices.BinarySearch(members, label)
	_, family := slices.BinarySearch(members, stem(label))
	return exact || family
}

// stem returns a label without its arguments.
func stem(label string) string {
	if open := strings.IndexByte(label, '('); open > 0 && strings.HasSuffix(label, ")") {
		return label[:open]
	}
	return label
}

func withArguments(name string, arguments []int64) string {
	if len(arguments) == 0 {
		return name
	}
	text := append(make([]byte, 0, 32), name...)
	separator := "("
	for _, argument := range arguments {
		text = strconv.AppendInt(append(text, separator...), argument, 10)
		separator = ", "
	}
	return string(append(text, ')'))
}

// canonical returns name(1, 2) as this package spells it, if label has that form.
func canonical(label string) (string, bool) {
	name := stem(label)
	if name == label {
		return label, true
	}
	var arguments []int64
	for text := range strings.SplitSeq(label[len(name)+1:len(label)-1], ",") {
		n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
		if err != nil {
			return label, false
		}
		arguments = append(arguments, n)
	}
	return withArguments(name, arguments), true
}

// Matches reports whether label fits one of the patterns of --high or --tau.
// In a pattern * stands for any text, and a bare name covers any arguments.
func Matches(patterns []string, label string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		spelt, _ := canonical(pattern)
		return glob(pattern, label) || spelt == label || pattern == stem(label)
	})
}

func glob(pattern, text string) bool {
	pieces := strings.Split(pattern, "*")
	if len(pieces) == 1 {
		return pattern == text
	}
	text, ok := strings.CutPrefix(text, pieces[0])
	for _, piece := range pieces[1 : len(pieces)-1] {
		if ok {
			_, text, ok = strings.Cut(text, piece)
		}
	}
	return ok && strings.HasSuffix(text, pieces[len(pieces)-1])
}

// evaluateSet closes the members of a set as written.
func (f *File) evaluateSet(members []member, env *scope) (Set, *Mistake) {
	if len(members) == 1 && members[0].isSet && members[0].name != "high" {
		if named := f.sets[members[0].name]; named != nil && named.known {
			return named.value, nil
		}
	}
	var set Set
	for _, m := range members {
		named := f.sets[m.name]
		switch {
		case !m.isSet:
			arguments, mistake := f.integers(m.arguments, env)
			if mistake != nil {
				return Set{}, mistake
			}
			set.Members = append(set.Members, withArguments(m.name, arguments))
		case m.name == "high":
			set.High = true
		case named == nil || !named.known:
			return Set{}, errOpen
		default:
			set.Members = append(set.Members, named.value.Members...)
			set.High = set.High || named.value.High
		}
	}
	set.Members = sortedOnce(set.Members)
	return set, nil
}
