package noninterference

import (
	"context"
	"math/big"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/equiv/logic"
	"github.com/tofro-dev/tofro/noninterference/internal/explain"
	"github.com/tofro-dev/tofro/noninterference/internal/story"
	"github.com/tofro-dev/tofro/semantics"
)

// A Route says how the secret gets to the observer. It is taken from one run
// that shows the observation, in which a step feeds a later one if a component takes part in both.
type Route struct {
	Side game.Side // that the run is on
	// Approach is all of the run up to the state at fault.
	Approach []RouteStep
	// Lead has the steps that feed the route's first, and Aside the other steps of the run that it leaves out.
	Lead, Aside []RouteStep
	// Steps are those on a chain from a high action to the observation. Where the
	// run has no high action, they are the steps that matter to the observation.
	Steps []RouteStep
	// Standstills say where components stand at the end, if the observation is that something cannot happen.
	Standstills []Standstill
	// Prevented is set if high actions cannot happen at the end of the run.
	Prevented bool
	// States has, where there are standstills, each component that is no longer what its name says.
	States map[string]ComponentState
	// Contrast is nil for an observation that is a game, and where the other side has no step or wait of its own to show.
	Contrast *Contrast
}

// A Contrast is one run of the side that a [Route] is not on. It follows the
// trace of the observation as far as it can, and then shows what that side does next.
type Contrast struct {
	// Shared are its first steps, which the route's run has too, and Steps all the rest.
	Shared, Steps []RouteStep
	// Turned are its guards that came out the other way in the route's run.
	Turned []calculus.Guard
	// Standstills and States are as in a route. They are set if the run falls short of the trace, and shows nothing instead.
	Standstills []Standstill
	States      map[string]ComponentState
}

// A ComponentState is the call that a component has come to, such as Cell(2).
type ComponentState struct {
	Call   string
	Within bool // it has taken steps since, and come to no other call
}

// A RouteStep is one step under its own name, however deep that is hidden.
type RouteStep struct {
	Label       string // "tau" for a toss too, and the channel for a handshake
	Handshake   bool
	Probability *big.Rat // of a toss
	High        bool
	Visible     bool // to the observer
	// Untaken is set for a step that the run does not take: a high step that would change the observation, or one on its way.
	Untaken bool
	Parts   []Part
}

// A Part is what one component does in a step.
type Part struct {
	Component string         // by the name that it started with, which no other component has
	Place     calculus.Place // of the prefix; with no line if it is not in the model's file, as an attacker's
	Guards    []calculus.Guard
	Then      []calculus.Guard // decided by the step, for what follows it
	Was       string           // the call that the component stood at, or ""
	Becomes   string           // the call or the state that the component goes on as, or ""
	Onward    calculus.Place   // of that call, or of the 0 that follows the prefix
}

// A Standstill is where one component stands at the end of a route. With no
// waits and nothing ready, it has stopped.
type Standstill struct {
	Component string
	Place     calculus.Place
	Waits     []Wait
	Ready     []string         // the actions that nothing keeps it from
	Closed    []calculus.Guard // that leave out a branch which it would otherwise have
}

// A Wait is an action that a component offers, and that cannot happen.
type Wait struct {
	Label    string
	Places   []calculus.Place
	Partners []string // components that do not offer it, on the other side of a synchronisation
	// Needs has the action that each partner would have to offer, unless that is Label for all.
	Needs     []string
	Renamed   bool // some of Needs match Label only after a renaming
	Prevented bool // it is high, and high actions are prevented
	// Instead is set if the partners will never offer the action. It has those of the same name that they may offer.
	Instead []string
}

// A Blame is the high action at fault.
type Blame struct {
	Action string
	Place  calculus.Place
	Run    []semantics.Step // a shortest one from the start to where the action can happen
}

// Components lists the components of the route as they appear in it.
func (r *Route) Components() []string { return importRoute(r).Components() }

// DescribeRun returns the route that has every step of a run from start, for [Route.Chart] to draw.
func DescribeRun(start semantics.Process, steps []semantics.Step) *Route {
	return exportRoute(explain.DescribeRun(start, steps))
}

// Availability says whether an action can happen next, and else what is in its way.
type Availability struct{ facts *explain.Availability }

// ExplainAction asks whether an action that a target covers can happen at the end of a run from start, hidden or not.
// If none can, it finds the guards that leave it out, the partners that do not offer it, and what restricts it,
// and whether it can happen later.
func ExplainAction(ctx context.Context, start semantics.Process, run []semantics.Step, action *logic.Target) (*Availability, error) {
	facts, err := explain.DescribeAvailability(ctx, start, run, action.Actions(), action.Covers)
	if err != nil {
		return nil, err
	}

	// A renamed action has two names, and "it" would not say which one the search was for.
	answer := &Availability{facts}
	if !answer.Possible() && !facts.Tossing && !facts.IsRenamed() {
		const nearbyStates = 5000
		from := start
		if len(run) > 0 {
			from = run[len(run)-1].To
		}
		if finding, err := logic.Find(ctx, semantics.Limits{MaxStates: nearbyStates}, from, action); err == nil { // else it stays unsaid
			facts.ShortestRun, facts.Never = len(finding.Run), !finding.Found
		}
	}
	return answer, ctx.Err()
}

// Possible reports whether the action can happen next.
func (a *Availability) Possible() bool { return len(a.facts.Visible)+len(a.facts.Silent) > 0 }

// Page tells the answer in words, which call the action by a name.
func (a *Availability) Page(name string, layout Layout) []Row {
	return convertEach(story.Availability(name, a.facts, story.Layout(layout)), exportRow)
}
