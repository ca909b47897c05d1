package tui

import (
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/noninterference"
)

// A status compares the two runs. It is worked out again only when they have changed.
type status struct {
	changes    int
	engine     *game.Engine
	seen       [2][]string
	comparison string
	verdict    noninterference.Verdict
}

func (e *explorer) currentStatus() status {
	if e.status.changes == e.changes && e.status.engine == e.pair.engine {
		return e.status
	}
	runs := e.runs()
	e.status = status{changes: e.changes, engine: e.pair.engine}
	for at, steps := range runs {
		for _, step := range steps {
			if !step.IsSilent() {
				e.status.seen[at] = append(e.status.seen[at], step.Label)
			}
		}
	}
	if e.pair.engine == nil || e.pair.weak == nil {
		return e.status
	}
	g := e.pair.weak.Graph()
	left, hasLeft := g.Find(e.sides[game.Left].run.Current())
	right, hasRight := g.Find(e.sides[game.Right].run.Current())
	p, err := position(g, game.BackAndForth, runs)
	switch {
	case !hasLeft || !hasRight:
		e.status.comparison = "Not compared: a run has left the explored graph."
	case !e.pair.weak.Same(left, right):
		e.status.comparison, e.status.verdict = "The two states differ even going forwards.", noninterference.Fails
	case err != nil:
		e.status.comparison, e.status.verdict = "The two states are alike going forwards, but the runs look different.", noninterference.Unknown
	case e.pair.engine.Safe(p):
		e.status.comparison, e.status.verdict = "Alike going forwards, and alike when undoing.", noninterference.Holds
	default:
		e.status.comparison, e.status.verdict = "Alike going forwards; undoing tells them apart.", noninterference.Unknown
	}
	return e.status
}

func (e *explorer) statusLines(c *canvas) []string {
	now := e.currentStatus()
	saw := func(seen []string, width int) string {
		text := ""
		for _, action := range slices.Backward(seen) {
			next := calculus.Action(action) + " " + text
			if c.Width(next) > width && text != "" {
				text = "… " + text
				break
			}
			text = next
		}
		if text == "" {
			return "nothing"
		}
		return c.Low.Render(c.Clip(strings.TrimSpace(text), width+2))
	}
	var observed string
	switch {
	case !slices.Equal(now.seen[0], now.seen[1]):
		room := max(8, (c.width-52)/2)
		observed = "Low observer saw " + saw(now.seen[0], room) + " on the left, " + saw(now.seen[1], room) + " on the right."
	case len(now.seen[0]) == 0:
		observed = "Low observer saw nothing on either side."
	default:
		observed = "Low observer saw " + saw(now.seen[0], max(8, c.width-38)) + " on both sides."
	}
	_, style := verdictLook(c.Theme, now.verdict)
	switch {
	case now.comparison != "":
	case e.pair.err != nil:
		now.comparison, style = "Not compared: "+e.search.why(e.pair.err)+".", c.Dim
	default:
		now.comparison, style = "Comparing the two sides…", c.Dim
	}
	return []string{" " + observed, " " + style.Render(c.Clip(now.comparison, c.width-2))}
}
