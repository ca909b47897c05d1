package explain

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/semantics"
)

// maxSettling bounds the silent steps that are added to a route, and maxWaits the actions listed for one component.
const (
	maxSettling = 200
	maxWaits    = 100
)

// runToRest goes on with the silent steps that some components take part in, and those that depend on them, while the states
// meet the witness's condition and none comes twice.
func (c *comparison) runToRest(witness witnessPath, p semantics.Process, members componentSet) ([]semantics.Step, error) {
	v, file := c.sides[witness.side], p.Model().File()
	meets := func(semantics.Process) bool { return len(witness.lacks.Can) == 0 } // what is not on offer stays so
	if c.slice == nil && len(witness.lacks.Can) > 0 {
		inGraph := v.meets(witness.lacks)
		meets = func(p semantics.Process) bool {
			at, known := v.graph.Find(p)
			return known && inGraph(at)
		}
	}

	var run []semantics.Step
	for seen := []semantics.Process{p}; len(run) < maxSettling; seen = append(seen, p) {
		steps, err := p.Steps()
		if semantics.Stopped(err) {
			break
		} else if err != nil {
			return nil, err
		}

		next := slices.IndexFunc(steps, func(step semantics.Step) bool {
			silent := step.IsSilent() || v.high == semantics.Hidden && file.IsHigh(step.Label) || file.Covers(c.unwatched, step.Label)
			return silent && !slices.ContainsFunc(seen, step.To.Same) && meets(step.To) &&
				(step.Probability != nil || members.takesPartIn(step))
		})
		if next < 0 {
			return run, nil
		}
		members.add(steps[next])
		run, p = append(run, steps[next]), steps[next].To
	}
	return nil, nil // it does not come to rest, so the steps would show nothing
}

// addStandstills says where those members stand at the end of a run that have a part in what is lacking: those that would do it,
// those that took a high step, and whoever any of these waits for.
func (c *comparison) addStandstills(ctx context.Context, r *Route, witness witnessPath, run routeRun, members componentSet) error {
	root, taken, d := c.roots[witness.side], run.steps[:run.taken], c.describer(witness.side)
	d.describe(root, taken)
	end := endOfRun(root, taken)

	actors, err := c.addProviders(members, witness)
	if err != nil {
		return err
	}
	if r.Standstills, err = d.standstills(ctx, end, members, r.Prevented); err != nil {
		return err
	}
	r.States = d.states(end)
	if len(actors) == 0 { // nobody is known to do it, so any member may matter
		return nil
	}

	for i, step := range taken {
		if run.high(i) {
			actors.add(step)
		}
	}
	var involved []string
	for _, component := range end.Components() {
		if actors.has(component.Path) {
			involved = append(involved, d.name(component.Path))
		}
	}
	if involved != nil {
		r.Standstills = awaitedBy(involved, r.Standstills)
	}
	return nil
}

// awaitedBy keeps the standstills of some components, of those that they wait for, and so on.
func awaitedBy(components []string, all []Standstill) []Standstill {
	kept := map[string]bool{}
	for ; len(components) > 0; components = components[1:] {
		name := components[0]
		if at := slices.IndexFunc(all, func(s Standstill) bool { return s.Component == name }); at >= 0 && !kept[name] {
			kept[name] = true
			for _, wait := range all[at].Waits {
				components = append(components, wait.Partners...)
			}
		}
	}
	return slices.DeleteFunc(all, func(s Standstill) bool { return !kept[s.Component] })
}

// addProviders adds the components that have a part in a shortest run to each action that is lacking. What they wait for is why
// it is lacking. It returns those that do the actions themselves.
func (c *comparison) addProviders(members componentSet, witness witnessPath) (componentSet, error) {
	actors := componentSet{}
	if c.slice != nil {
		maps.Copy(members, c.slice.Watched())
		return actors, nil
	}

	const mostActions = 4
	g, from := c.sides[witness.side].graph, endOfRun(c.roots[witness.side], c.approach)
	start, _ := g.Find(from)
	for _, action := range witness.lacks.Cannot[:min(len(witness.lacks.Cannot), mostActions)] {
		var last edge
		path, found := g.Path(start, nil, func(s state) bool {
			return slices.ContainsFunc(g.Edges(s), func(e edge) bool {
				last = e
				return g.Name(e.Label) == action
			})
		})
		if !found {
			continue
		}

		run, err := g.Follow(from, append(path, last))
		if err != nil {
			return nil, err
		}
		actors.add(run[len(path)])
		_, needed := causalPast(run, func(i int) bool { return i == len(path) })
		maps.Copy(members, needed)
	}
	return actors, nil
}

// standstills says where each of some components stands in p.
func (d *stepDescriber) standstills(ctx context.Context, p semantics.Process, members componentSet, prevented bool) ([]Standstill, error) {
	if p.IsCoin() {
		return nil, nil
	}
	d.nameComponents(p)
	components := p.Components()
	prospects := futureActions{components, map[string]*semantics.Graph{}}

	var all []Standstill
	for _, c := range components {
		if len(components) > 1 && !members.has(c.Path) {
			continue
		}
		steps, err := c.Process.Steps()
		if err != nil {
			return nil, err
		}

		s := Standstill{Component: d.name(c.Path), Place: d.place(c.Place(), false), Closed: c.Closed()}
		for _, step := range steps {
			d.classify(&s, p, c, step, prevented, func(awaited []semantics.Awaited) ([]semantics.Awaited, []string) {
				return prospects.partnersAmong(ctx, awaited, members)
			})
		}
		all = append(all, s)
	}
	return all, nil
}

// classify adds a step that a component has on its own to what it waits for, or to what is ready.
func (d *stepDescriber) classify(
	s *Standstill, p semantics.Process, c semantics.Component, step semantics.Step, prevented bool,
	choose func([]semantics.Awaited) (partners []semantics.Awaited, instead []string),
) {
	if slices.Contains(s.Ready, step.Label) || len(s.Waits)+len(s.Ready) > maxWaits {
		return
	}

	origins := step.Origins()
	action := step.Label
	if len(origins) > 0 && step.Channel() == "" {
		action = origins[0].Action
	}

	// Several prefixes may offer one action. They share a wait, and each adds its place.
	at := slices.IndexFunc(s.Waits, func(w Wait) bool { return w.Label == action })
	if at < 0 {
		awaited, blocked := p.Awaits(c.Path, action)
		wait := Wait{Label: action}
		if !blocked && prevented {
			_, wait.Prevented = p.Prevented().Blocks(c.Path, action)
		}
		if !blocked && !wait.Prevented {
			if !slices.Contains(s.Ready, action) {
				s.Ready = append(s.Ready, action)
			}
			return
		}

		// What the partners would have to do is kept only if it is not this very action.
		awaited, wait.Instead = choose(awaited)
		for _, partner := range awaited {
			wait.Partners, wait.Needs = append(wait.Partners, d.name(partner.Path)), append(wait.Needs, partner.Action)
		}
		complement, _ := d.file.Complement(action)
		wait.Renamed = slices.ContainsFunc(wait.Needs, func(need string) bool { return need != action && need != complement })
		if !slices.ContainsFunc(wait.Needs, func(need string) bool { return need != action }) {
			wait.Needs = nil
		}
		at, s.Waits = len(s.Waits), append(s.Waits, wait)
	}

	for _, origin := range origins {
		if place := d.placeOf(origin); place.Line > 0 && !slices.Contains(s.Waits[at].Places, place) {
			s.Waits[at].Places = append(s.Waits[at].Places, place)
		}
	}
}

// futureActions knows what each component can still do on its own.
type futureActions struct {
	components []semantics.Component
	explored   map[string]*semantics.Graph // by path; nil for one that is too large to say
}

// partnersAmong returns those that withhold an action and might still offer it. Failing any, it returns those that have it only
// with other arguments, and those variants of it. Failing these too, it returns the members, or else all.
func (p futureActions) partnersAmong(
	ctx context.Context, awaited []semantics.Awaited, members componentSet,
) (partners []semantics.Awaited, instead []string) {
	those := func(matters func(semantics.Awaited) bool) []semantics.Awaited {
		return slices.DeleteFunc(slices.Clone(awaited), func(a semantics.Awaited) bool { return !matters(a) })
	}
	mayOffer := func(a semantics.Awaited) bool {
		actions, known := p.of(ctx, a.Path)
		return !known || slices.Contains(actions, a.Action)
	}
	if partners = those(mayOffer); len(partners) > 0 {
		return partners, nil
	}

	for _, a := range awaited {
		actions, _ := p.of(ctx, a.Path)
		if variants := withSameName(actions, a.Action); len(variants) > 0 {
			partners, instead = append(partners, a), append(instead, variants...)
		}
	}
	if len(partners) > 0 {
		slices.Sort(instead)
		return partners, slices.Compact(instead)
	}

	if partners = those(func(a semantics.Awaited) bool { return members.has(a.Path) }); len(partners) > 0 {
		return partners, nil
	}
	return awaited, nil
}

// withSameName keeps the actions that differ from one at most in their arguments.
func withSameName(actions []string, action string) []string {
	name, _, _ := strings.Cut(action, "(")
	return slices.DeleteFunc(actions, func(other string) bool { return other != name && !strings.HasPrefix(other, name+"(") })
}

// graph explores a component on its own. It returns nil for one that is too large.
func (p futureActions) graph(ctx context.Context, path string) *semantics.Graph {
	const mostStates = 2000
	g, tried := p.explored[path]
	if at := slices.IndexFunc(p.components, func(c semantics.Component) bool { return c.Path == path }); !tried && at >= 0 {
		g, _ = semantics.Explore(ctx, semantics.Limits{MaxStates: mostStates}, p.components[at].Process)
		p.explored[path] = g
	}
	return g
}

// of lists the actions that a component may ever do. They are not known of one that is too large to explore.
func (p futureActions) of(ctx context.Context, path string) (actions []string, known bool) {
	g := p.graph(ctx, path)
	if g == nil {
		return nil, false
	}

	for _, l := range g.UsedLabels() {
		actions = append(actions, g.Name(l))
	}
	return actions, true
}
