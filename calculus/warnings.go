package calculus

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// maxWarningWork bounds the search for one-sided synchronisations, which is
// quadratic in the worst case and only ever yields a warning.
const maxWarningWork = 2_000_000

// An alphabet holds the labels that a process may offer. A bare stem marked
// open stands for that action with arguments that are not known yet.
type alphabet map[string]bool

const openArguments = "(…)"

// offers reports whether some label of a could be covered by the set member.
func (a alphabet) offers(member string) bool {
	return a[member] || a[stem(member)+openArguments] || member == stem(member) && a[member+"()"]
}

func (a alphabet) add(label string) {
	a[label] = true
	if name := stem(label); name != label {
		a[name+"()"] = true
	}
}

func (a alphabet) stems() []string {
	var stems []string
	for label := range a {
		if label != Tau && !strings.HasSuffix(label, "()") {
			stems = append(stems, strings.TrimSuffix(label, openArguments))
		}
	}
	return stems
}

type surveyor struct {
	file     *File
	warnings Mistakes
	work     int
}

func (c *checker) warnings() Mistakes {
	s := &surveyor{file: c.file}
	all := alphabet{}
	var bodies []*template
	for _, d := range c.file.order {
		bodies = append(bodies, d.body)
	}
	bodies = append(bodies, c.roots()...)
	for _, t := range bodies {
		s.collect(t, all, nil)
	}
	if c.file.options.States != nil {
		for label := range c.file.options.States.Labels() {
			all.add(label)
		}
	}
	s.checkHigh(all)
	s.work = 0
	for _, t := range bodies {
		s.checkSynchronisations(t)
	}
	s.warnings.sort()
	return s.warnings
}

// collect adds the labels of t to a, and of the definitions that t calls
// unless visited is nil.
func (s *surveyor) collect(t *template, a alphabet, visited map[string]bool) {
	for ; t.op == Prefix; t = t.parts[0] {
		s.work++
		a.add(s.label(t.name, t.numbers))
	}
	s.work++
	if d := s.file.definitions[t.name]; t.op == Call && d != nil && visited != nil && !visited[t.name] {
		visited[t.name] = true
		s.collect(d.body, a, visited)
	}
	for _, part := range t.parts {
		s.collect(part, a, visited)
	}
}

// label spells an action, open if any argument is more than a plain number.
func (s *surveyor) label(name string, arguments []*expression) string {
	values := make([]int64, len(arguments))
	for i, e := range arguments {
		if e.operator != "number" {
			return name + openArguments
		}
		values[i] = e.value.small
	}
	return withArguments(name, values)
}

func (s *surveyor) checkHigh(all alphabet) {
	f := s.file
	if len(f.high) == 0 && len(f.highPatterns) == 0 {
		mend := "declare one, as in: high h"
		if f.options.States != nil {
			mend = "name them with --high"
		}
		f.NoHigh = &Mistake{Place: Place{File: f.source.name}, Message: "no high action is declared, so every property holds trivially; " + mend}
	}
	nowhere := func(action string) string {
		return fmt.Sprintf("the high action %s occurs nowhere in the model%s", shorten(action), didYouMean(action, slices.Values(all.stems())))
	}
	for _, action := range f.high {
		if !all.offers(action) && !s.warnings.full() {
			at := max(0, slices.IndexFunc(f.highMembers, func(m member) bool { return m.name == action || m.name == stem(action) }))
			s.warnings.at(f.highMembers[at].pos, nowhere(action))
		}
	}
	labels := slices.Collect(maps.Keys(all))
	for _, pattern := range f.highPatterns {
		fits := func(label string) bool { return label != Tau && Matches([]string{pattern}, label) }
		if !all.offers(pattern) && !slices.ContainsFunc(labels, fits) {
			s.warnings.add(&Mistake{Place: Place{File: "--high"}, Message: Printable(nowhere(pattern))})
		}
	}
}

func (s *surveyor) checkSynchronisations(t *template) {
	for t.op == Prefix {
		t = t.parts[0]
	}
	if (t.op == Par || t.op == opParRange) && len(t.set) > 0 && s.work < maxWarningWork {
		for i, part := range t.parts {
			side := []string{"the left side", "the right side"}[i]
			if t.op == opParRange {
				side = "the body"
			}
			s.checkSide(t, part, side)
		}
	}
	for _, part := range t.parts {
		s.checkSynchronisations(part)
	}
}

func (s *surveyor) checkSide(par, part *template, side string) {
	offered := alphabet{}
	s.collect(part, offered, map[string]bool{})
	for _, m := range par.set {
		actions := []string{strings.TrimSuffix(s.label(m.name, m.arguments), openArguments)}
		if m.isSet && m.name == "high" || s.file.options.States != nil {
			continue
		} else if m.isSet {
			actions = s.file.sets[m.name].value.Members
		}
		for _, action := range actions {
			if !offered.offers(action) && !s.warnings.full() {
				hint := ""
				if nearest := Nearest(action, slices.Values(offered.stems())); nearest != "" {
					hint = "; the nearest that it offers is " + shorten(nearest)
				}
				s.warnings.at(m.pos, fmt.Sprintf("%s never offers %s, so this synchronisation blocks it%s", side, shorten(action), hint))
			}
		}
	}
}
