// Package health looks for signs that a model is not what its author meant: nothing is seen, a prefix is dead, or the system jams.
//
// [Examine] gathers the [Facts] of one process. Those of several processes with one text can be merged, and [Facts.Notes] says
// what is worth telling. Package story words the notes. docs/requirements.md has their definitions.
package health

import (
	"cmp"
	"context"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/noninterference/internal/explain"
	"github.com/tofro-dev/tofro/semantics"
)

// The largest system that is examined has MaxStates, and its states times its first components are at most MaxSize, as
// each component makes every state dearer. States that stand at different places of the source count as different.
const (
	MaxStates = 20_000
	MaxSize   = 80_000
)

// Facts are what has been seen of one process, or of several. The zero value is ready for [Facts.Merge].
type Facts struct {
	Low      bool                // some low action can happen
	Prefixes map[position]Prefix // those that are offered in a reachable state
	// Jam is a shortest run to where the system has come to rest in a jam, with the components that wait there, or nil.
	Jam      *explain.Route
	JamWorld *calculus.World // in which that run is, if the model has secrets
}

// A position is a place without its line of text, which may be too long to hash for each prefix.
type position struct {
	file         string
	line, column int
}

// A Prefix is one of the source, with all its instances.
type Prefix struct {
	Place calculus.Place
	Fires bool
	Offer *explain.Offer // for one that does not fire, an occasion on which it is offered
}

// A Kind is a kind of note.
type Kind string

// The kinds of note.
const (
	Unseen Kind = "unseen"
	Dead   Kind = "dead"
	Jam    Kind = "jam"
)

// A Note is one thing to tell the author.
type Note struct {
	Kind  Kind
	Place calculus.Place  // of the dead prefix, or of the first that waits in the jam
	Offer *explain.Offer  // for Dead
	Route *explain.Route  // for Jam
	World *calculus.World // of the route, if the model has secrets
}

// Examine gathers the facts of a process that has a source text. Beyond [MaxStates], [MaxSize] or the limits,
// or when the context ends, it returns an error of which [semantics.Stopped] is true.
func Examine(ctx context.Context, limits semantics.Limits, p semantics.Process) (*Facts, error) {
	start, err := p.Located()
	if err != nil {
		return nil, err
	}
	limits.MaxStates = min(cmp.Or(limits.MaxStates, MaxStates), MaxStates, max(1, MaxSize/len(start.Components())))
	g, err := semantics.Explore(ctx, limits, start)
	if err != nil {
		return nil, err
	}

	x := newExamination(start, g)
	f := &Facts{Low: x.reachesLow[g.Root(0)]}
	if f.Prefixes, err = x.prefixes(ctx); err != nil {
		return nil, err
	}
	if f.Jam, err = x.jam(ctx); err != nil {
		return nil, err
	}
	return f, nil
}

// MaxStatesOfWorlds is shared equally among the worlds of a model with secrets.
const MaxStatesOfWorlds = 100_000

// ExamineWorlds is [Examine] for a root in all the worlds of its model's secrets.
func ExamineWorlds(ctx context.Context, limits semantics.Limits, root semantics.Process) (*Facts, error) {
	if !root.Model().File().HasSecrets() {
		return Examine(ctx, limits, root)
	}
	worlds, err := root.Model().File().Worlds()
	if err != nil {
		return nil, err
	}

	limits.MaxStates = min(cmp.Or(limits.MaxStates, MaxStates), max(1, MaxStatesOfWorlds/len(worlds)))
	all := &Facts{}
	for _, w := range worlds {
		p, err := root.InWorld(w)
		if err != nil {
			return nil, err
		}
		facts, err := Examine(ctx, limits, p)
		if err != nil {
			return nil, w.Locate(err)
		}
		facts.JamWorld = &w
		all.Merge(facts)
	}
	return all, nil
}

// Merge adds the facts of another process with the same text. What happens in either, happens.
func (f *Facts) Merge(other *Facts) {
	f.Low = f.Low || other.Low
	if f.Jam == nil || other.Jam != nil && len(other.Jam.Steps) < len(f.Jam.Steps) {
		f.Jam, f.JamWorld = other.Jam, other.JamWorld
	}

	if f.Prefixes == nil {
		f.Prefixes = map[position]Prefix{}
	}
	for place, prefix := range other.Prefixes {
		if _, known := f.Prefixes[place]; !known || prefix.Fires {
			f.Prefixes[place] = prefix
		}
	}
}

// Notes lists that nothing is seen, then the dead prefixes in the order of the source, and last the jam.
func (f *Facts) Notes() []Note {
	var notes []Note
	for _, prefix := range f.Prefixes {
		if !prefix.Fires {
			notes = append(notes, Note{Kind: Dead, Place: prefix.Place, Offer: prefix.Offer})
		}
	}
	slices.SortFunc(notes, func(a, b Note) int {
		return cmp.Or(cmp.Compare(a.Place.File, b.Place.File), a.Place.Line-b.Place.Line, a.Place.Column-b.Place.Column)
	})

	if !f.Low {
		notes = slices.Insert(notes, 0, Note{Kind: Unseen})
	}
	if f.Jam != nil {
		notes = append(notes, Note{Kind: Jam, Place: firstWait(f.Jam), Route: f.Jam, World: f.JamWorld})
	}
	return notes
}

func firstWait(r *explain.Route) calculus.Place {
	for _, at := range r.Standstills {
		for _, wait := range at.Waits {
			if len(wait.Partners) > 0 && len(wait.Places) > 0 {
				return wait.Places[0]
			}
		}
	}
	return calculus.Place{}
}
