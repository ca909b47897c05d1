package tui

import (
	"context"
	"slices"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/noninterference"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/record"
)

// A why is an explanation on screen.
type why struct {
	*noninterference.Explanation
	pager pager
}

func (v *verdicts) showWhy() { v.explain("", nil) }

// explain works out why the chosen cell fails, and shows that. With then, it
// goes straight on to the experiment, which is to be replayed or played.
func (v *verdicts) explain(purpose string, then func()) {
	a, at, search := v.app, v.chosen(), v.search
	a.await("Working out why", func(ctx context.Context) func() {
		x, err := search.analyses[at.nd].Explain(ctx, at.question())
		return func() {
			if err != nil {
				a.complain("There is no explanation: " + search.why(err) + ".")
				return
			}
			v.why = &why{x, pager{title: x.Title(), layOut: func(c *canvas) []string { return explanationLines(c, x) }}}
			if at.nd {
				v.why.pager.title += ", odds ignored"
			}
			a.course.note("why")
			switch {
			case then == nil:
			case x.Replayable():
				then()
			default:
				a.complain("There is no experiment here that can be " + purpose + ".")
			}
		}
	})
}

func explanationLines(c *canvas, x *noninterference.Explanation) []string {
	var lines []string
	for _, line := range x.Lines(c.width-2, c.Spell) {
		for _, text := range c.Wrap(line.Text, c.width-1-noninterference.HeadingWidth) {
			lines, line.Heading = append(lines, " "+c.Accent.Render(c.Fit(line.Heading, noninterference.HeadingWidth))+text), ""
		}
	}
	return lines
}

func (v *verdicts) whyActions() []action {
	x, line := v.why.Explanation, 0
	if x.High != nil {
		line = x.High.Place.Line
	}
	return slices.Concat(
		when(x.Replayable(), action{keys.Explore, "replay", v.replay}, action{keys.Play, "play it", v.play}),
		when(line > 0, action{keys.Edit, "mend it", func() { v.edit(line) }}),
		when(x.Attacker != "", action{keys.Attack, "attack", v.openAttack}),
		[]action{{keys.Back, "back", func() { v.why = nil }}},
		v.why.pager.actions(),
		when(line > 0 && !v.system().Model().IsExplicit(), action{keys.Line, "source", func() {
			v.listing.showLine(line)
			v.app.show(modelTab)
		}}),
		when(x.Replayable(), action{keys.Save, "save", func() { v.save("experiment", func() record.File { return experimentFile(x) }) }}))
}

func (v *verdicts) drawWhy(c *canvas) {
	note := slices.DeleteFunc(v.app.footnote(c, "", c.Dim, 2), func(line string) bool { return line == "" })
	c.height -= len(note)
	v.why.pager.draw(c)
	c.skipTo(0)
	c.height += len(note)
	c.all(note)
}

func (v *verdicts) replay() {
	if experiment := experimentFile(v.why.Explanation); v.changeSides(experiment.Sides) {
		v.explorer.replay(experiment.Moves)
	}
}

func (v *verdicts) play() {
	if v.changeSides(experimentFile(v.why.Explanation).Sides) {
		v.app.show(gameTab)
		v.match.resume(record.File{Role: game.Attacker, Rules: game.RulesFor(v.why.Under)})
	}
}

// openAttack shows the model beside its attacker: as it runs, and as the observer sees it.
func (v *verdicts) openAttack() {
	x := v.why
	if v.changeSides(record.Sides{View: record.Terms, Definitions: x.Attacker, Left: x.Left.Syntax().String(), Right: x.Attacked.Hidden().Syntax().String()}) {
		v.app.show(exploreTab)
		v.app.say("On the left the model runs alone, on the right beside its attacker. v brings the low views back.")
	}
}
