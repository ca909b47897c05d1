package explore_test

import (
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tofro-dev/tofro/tui/internal/uitest"
)

func TestASmallPanePointsToTheLargerChart(t *testing.T) {
	const hint = "Press o for a larger chart of this run"
	d := uitest.Drive(t, uitest.Named("monitor-write-down"))
	d.Send(tea.WindowSizeMsg{Width: 80, Height: 24})
	d.Lacks(hint)
	d.Keys("tab F").Fill("put(0,1)").Shows("↑ 7 earlier", hint, "τ (a_r(1, 0)) by Interf(1)")
	d.Keys("o").Shows("Object(1, 0) Interf(0) Interf(1)", "a_w(1, 0, 1)", "w(0, 1)", "as x >= 0 is true (line 18)", "put(0, 1)").
		Lacks("earlier")
	d.Keys("esc").Send(tea.WindowSizeMsg{Width: 160, Height: 45})
	d.Lacks(hint).Shows("a_w(1, 0, 1)")
}

func TestTheLastLineGroupsItsKeys(t *testing.T) {
	d := uitest.Drive(t, uitest.Named("commit-stuck"))
	d.Send(tea.WindowSizeMsg{Width: 80, Height: 24})
	d.Keys("enter").Shows("enter step tab other side │ F find E why not │ u undo │ ? help q quit")
	d.Keys("tab F").Fill("deadlock").Shows("Took a shortest run to a deadlock: 5 steps.")
	d.Keys("tab F").Fill("deadlock").Shows("No run leads from here to a deadlock")
	d.Keys("E").Fill("abortd").Shows("the nearest is aborted", "abortd│")
}
