package explain

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/semantics"
)

// Availability says whether some action can happen next at the end of a run, and else what is in its way.
type Availability struct {
	Visible, Silent []string // the actions asked about that can happen: as labels of steps, and within silent steps
	Tossing         bool     // the state is a coin
	Namesakes       []string // can happen, and differ from what was asked only in their arguments

	Offering []Standstill // the components that offer it in vain, with only those waits
	Renamed  []Renaming   // of what they offer
	Guarded  []Guarded
	Later    []Prospect   // sought only if no component offers it
	Others   []Standstill // of the components that the above name, and of those that they wait for
	States   map[string]ComponentState

	// A short search of the whole system may find a shortest run that ends with the action, or that there is none.
	ShortestRun int
	Never       bool
}

// IsRenamed reports whether a component offers the action, now or later, under another name than the system gives it.
func (a *Availability) IsRenamed() bool {
	return a.Renamed != nil || slices.ContainsFunc(a.Later, func(p Prospect) bool { return p.RenamedTo != "" })
}

// A Prospect is a shortest way on which a component, on its own, comes to offer an action.
type Prospect struct {
	Component string
	Way       []string // the labels of its steps, with "" for a toss
	RenamedTo string   // the name that the action then has outside the component, if that was not asked about
	Obstacle  *Wait    // the first of these that the other components do not allow now, if that is worth telling
}

// A Renaming says that what a component offers has another name outside it.
type Renaming struct {
	Component, Action, As string
	Happens               bool // under that name
}

// Guarded is a branch that a component lacks.
type Guarded struct {
	Component string
	calculus.LeftOut
}

// An inquiry is the work of one [DescribeAvailability].
type inquiry struct {
	*stepDescriber
	Availability
	end        semantics.Process
	components []semantics.Component
	covers     func(action string) bool
	names      []string // of the actions asked about
	possible   []string
	prevented  []string            // the actions of the steps that only the view blocks
	needed     map[string][]string // by component: what others wait for from it
}

// DescribeAvailability asks about the actions that covers accepts. The patterns are how the user wrote them.
func DescribeAvailability(
	ctx context.Context, start semantics.Process, run []semantics.Step, patterns []string, covers func(string) bool,
) (*Availability, error) {
	q := &inquiry{stepDescriber: describerOf(start), end: endOfRun(start, run), covers: covers, needed: map[string][]string{}}
	for _, pattern := range patterns {
		q.names = append(q.names, q.file.NamesIn(pattern)...)
	}
	if q.Tossing = q.end.IsCoin(); q.Tossing {
		return &q.Availability, nil
	}
	if err := q.askSteps(); err != nil || len(q.Visible)+len(q.Silent) > 0 {
		return &q.Availability, err
	}

	q.describe(start, run)
	q.nameComponents(q.end)
	q.components, q.States = q.end.Components(), q.states(q.end)
	prospects := futureActions{q.components, map[string]*semantics.Graph{}}
	for _, c := range q.components {
		if err := q.askComponent(ctx, c, prospects); err != nil {
			return nil, err
		}
	}
	q.askGuards()
	if len(q.Offering)+len(q.Renamed)+len(q.Guarded) == 0 {
		if err := q.askProspects(ctx, prospects); err != nil {
			return nil, err
		}
	}
	if err := q.addOthers(ctx); err != nil {
		return nil, err
	}
	return &q.Availability, ctx.Err()
}

// askSteps finds what can happen.
func (q *inquiry) askSteps() error {
	steps, blocked, err := q.end.Next()
	if err != nil {
		return err
	}
	if q.possible, err = q.end.Actions(); err != nil {
		return err
	}
	for _, step := range blocked {
		q.prevented = append(q.prevented, step.Label)
	}

	labels := map[string]bool{}
	for _, step := range steps {
		if !labels[step.Label] && q.covers(step.Label) {
			q.Visible = append(q.Visible, step.Label)
		}
		labels[step.Label] = true
	}
	for _, action := range q.possible {
		switch covered := q.covers(action); {
		case covered && !labels[action]:
			q.Silent = append(q.Silent, action)
		case !covered && q.hasName(action):
			q.Namesakes = append(q.Namesakes, action)
		}
	}
	return nil
}

func (q *inquiry) hasName(action string) bool {
	return slices.ContainsFunc(q.file.NamesIn(action), func(name string) bool { return slices.Contains(q.names, name) })
}

// isAsked reports whether a component's action is asked about, under any of the names that it has on its way out.
func (q *inquiry) isAsked(path, action string) bool {
	return slices.ContainsFunc(q.end.Renamings(path, action), q.covers)
}

// askComponent adds what a component offers of the actions asked about.
func (q *inquiry) askComponent(ctx context.Context, c semantics.Component, prospects futureActions) error {
	steps, err := c.Process.Steps()
	if err != nil {
		return err
	}

	s := Standstill{Component: q.name(c.Path), Place: q.place(c.Place(), false)}
	for _, step := range steps {
		if step.IsSilent() || !q.isAsked(c.Path, step.Label) {
			continue
		}
		q.classify(&s, q.end, c, step, false, func(awaited []semantics.Awaited) ([]semantics.Awaited, []string) {
			return prospects.partnersAmong(ctx, awaited, nil)
		})

		names := q.end.Renamings(c.Path, step.Label)
		outer := names[len(names)-1]
		renaming := Renaming{s.Component, step.Label, outer, slices.Contains(s.Ready, step.Label) && slices.Contains(q.possible, outer)}
		if outer != step.Label && !slices.Contains(q.Renamed, renaming) {
			q.Renamed = append(q.Renamed, renaming)
		}
	}
	if s.Ready = nil; s.Waits == nil {
		return ctx.Err()
	}

	q.markPrevented(c.Path, s.Waits)
	q.Offering = append(q.Offering, s)
	for _, wait := range s.Waits {
		for i, partner := range wait.Partners {
			need := wait.Label
			if wait.Needs != nil {
				need = wait.Needs[i]
			}
			q.needed[partner] = append(q.needed[partner], need)
		}
	}
	return ctx.Err()
}

// markPrevented marks the waits of a component that would be over if high actions were not prevented.
func (q *inquiry) markPrevented(path string, waits []Wait) {
	for i, wait := range waits {
		names := q.end.Renamings(path, wait.Label)
		outer := names[len(names)-1]
		if slices.Contains(q.prevented, outer) && (wait.Partners == nil || q.file.HasHandshakes()) {
			waits[i] = Wait{Label: wait.Label, Places: wait.Places, Prevented: true}
		}
	}
}

// askGuards finds the branches that are left out, of the action or of what a partner would have to offer.
func (q *inquiry) askGuards() {
	for _, c := range q.components {
		name := q.name(c.Path)
		offers, _ := c.Process.Actions() // its steps were found already
		for _, branch := range c.LeftOut() {
			matters := q.isAsked(c.Path, branch.Action) || slices.Contains(q.needed[name], branch.Action) ||
				branch.NameOnly && q.hasName(branch.Action)
			isKnown := func(g Guarded) bool {
				return g.Component == name && g.Action == branch.Action && g.Guards[0].Pos == branch.Guards[0].Pos
			}
			if matters && !slices.Contains(offers, branch.Action) && !slices.ContainsFunc(q.Guarded, isKnown) {
				q.Guarded = append(q.Guarded, Guarded{name, branch})
			}
		}
	}
}

// askProspects finds the components that could come to offer the action.
func (q *inquiry) askProspects(ctx context.Context, prospects futureActions) error {
	for _, c := range q.components {
		g := prospects.graph(ctx, c.Path)
		if g == nil {
			continue
		}
		var offered string
		path, found := g.Path(0, nil, func(s state) bool {
			return slices.ContainsFunc(g.Edges(s), func(e edge) bool {
				offered = g.Name(e.Label)
				return !e.Label.IsSilent() && q.isAsked(c.Path, offered)
			})
		})
		if !found || len(path) == 0 {
			continue
		}
		way, err := g.Follow(c.Process, path)
		if err != nil {
			return err
		}

		prospect := Prospect{Component: q.name(c.Path), Obstacle: q.obstacleOn(ctx, c, way, prospects)}
		if names := q.end.Renamings(c.Path, offered); !q.covers(names[len(names)-1]) {
			prospect.RenamedTo = names[len(names)-1]
		}
		for _, step := range way {
			if step.Probability != nil {
				step.Label = ""
			}
			prospect.Way = append(prospect.Way, step.Label)
		}
		q.Later = append(q.Later, prospect)
	}
	return nil
}

// obstacleOn leaves the first step of a way to the component's standstill, which tells of it anyway.
func (q *inquiry) obstacleOn(ctx context.Context, c semantics.Component, way []semantics.Step, prospects futureActions) *Wait {
	for i, step := range way {
		if origins := step.Origins(); step.IsSilent() || len(origins) > 0 && origins[0].Action != step.Label {
			continue // an operator within the component has hidden or renamed it
		}
		var s Standstill
		var partners []semantics.Awaited
		q.classify(&s, q.end, c, step, false, func(awaited []semantics.Awaited) (_ []semantics.Awaited, instead []string) {
			partners, instead = prospects.partnersAmong(ctx, awaited, nil)
			return partners, instead
		})

		// What a partner offers now says nothing if an earlier step of the way may move it.
		mayMove := func(partner semantics.Awaited) bool {
			actions, known := prospects.of(ctx, partner.Path)
			return !known || slices.ContainsFunc(way[:i], func(earlier semantics.Step) bool {
				complement, _ := q.file.Complement(earlier.Label)
				return !earlier.IsSilent() && (slices.Contains(actions, earlier.Label) || slices.Contains(actions, complement))
			})
		}
		switch {
		case s.Waits == nil:
		case i == 0 || slices.ContainsFunc(partners, mayMove):
			return nil
		default:
			return &s.Waits[0]
		}
	}
	return nil
}

// addOthers says where those stand who would have to move first.
func (q *inquiry) addOthers(ctx context.Context) error {
	var involved []string
	for _, prospect := range q.Later {
		involved = append(involved, prospect.Component)
	}
	members := componentSet{}
	for _, c := range q.components {
		if name := q.name(c.Path); q.needed[name] != nil || len(q.components) == 1 && q.Offering == nil {
			involved = append(involved, name)
		}
		members[c.Path] = true
	}
	if involved == nil {
		return nil
	}

	all, err := q.standstills(ctx, q.end, members, false)
	if err != nil {
		return err
	}
	for i, c := range q.components {
		q.markPrevented(c.Path, all[i].Waits)
		all[i].Closed = nil // those that matter are told with their actions
	}
	q.Others = awaitedBy(involved, slices.DeleteFunc(all, func(s Standstill) bool {
		return slices.ContainsFunc(q.Offering, func(told Standstill) bool { return told.Component == s.Component })
	}))
	return nil
}
