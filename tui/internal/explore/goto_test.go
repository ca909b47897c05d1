package explore_test

import (
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"

	"github.com/tofro-dev/tofro/tui/internal/uitest"
)

const counter = "C(n) = up.C(n + 1) system C(0)"

func TestFindTakesAShortestRunThatUndoesInStepsOrWhole(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("A = a.(b.b.b.goal.0 + c.d.goal.e.0)")).Keys("enter F").Fill("goal")
	d.At("e.0", "A").Shows("Took a shortest run to goal: 3 steps.", "Press Z to undo 3 steps.")
	d.Keys("u").At("goal.e.0", "A").Keys("Z").At("b.b.b.goal.0 + c.d.goal.e.0", "A").Lacks("Z undo")
	d.Keys("F").Fill("deadlock").At("0", "A")
	d.Keys("F").Fill("deadlock").Shows("true here already")
	d.Keys("F").Fill("goal").Shows("No run of this side leads from here to goal (1 state in all).")
}

func TestAMistakeInATargetKeepsItsText(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("A = start.finish.0")).Keys("F").Fill("finnish")
	d.Shows("The model has no action finnish; the nearest is finish.", "finnish│").Fill("<start").Shows("<start│")
}

func TestTabCompletesActions(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("A = send_a.send_b.stop.0")).Keys("F se").Shows("tab completes: send_a, send_b")
	d.Keys("tab").Shows("send_│").Keys("tab").Shows("send_a│").Keys("tab").Shows("send_b│").Keys("enter").At("stop.0", "A")
}

func TestFindIsAnsweredInLockStep(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("high h\nA = a.b.c.0 + h.A")).Keys("s F").Fill("b").At("c.0", "c.0")
	d.Keys("Z").At("A", "A")

	d = uitest.Drive(t, uitest.Written("high h\nA = a.h.b.c.0")).Keys("s tab F").Fill("c").At("h.b.c.0", "0").Shows("At step")
	d.Keys("Z").At("A", "A")
}

func TestFindGoesThroughADowngrade(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("high h\ndowngrade d\nQ = b.c.e.0 + h.0\nP = a.d.Q")).Keys("F").Fill("c")
	d.At("e.0", "Q").Shows("started afresh at the downgrade d").Keys("Z").At("Q", "Q")
}

func TestAnEndlessFindShowsProgressAndStops(t *testing.T) {
	d := uitest.Drive(t, uitest.Written(counter)).Keys("F deadlock")
	d.Send(tea.KeyMsg{Type: tea.KeyEnter})
	d.Until("progress", func() bool { return strings.Contains(d.Text(), "states esc cancel") })
	d.Keys("esc").Shows("Cancelled.").Keys("enter").At("C(1)", "C(0)")
}

func TestWhyNotNamesTheObstacle(t *testing.T) {
	const model = `high h
Till(n) = (if n > 0 then pay.Till(n - 1)) + fill.Till(n + 1) + h.Till(n) + shut.0
Buyer = pay.leave.0
system (Till(0) ||{pay} Buyer) \ {shut}`
	d := uitest.Drive(t, uitest.Written(model))
	ask := func(action string, says ...string) { d.Keys("E").Fill(action).Shows(says...).Keys("esc") }
	ask("pay", "pay cannot happen now.", "Buyer waits for pay (line 3), which Till(0) does not offer.",
		"Till(0) lacks a branch with pay, as n > 0 is false (line 2), with n = 0.")
	ask("fill", "fill can happen now.")
	ask("h", "waits for h (line 2), which is prevented")
	ask("shut", "a restriction")
	ask("leave", "no component offers it", "A shortest way for Buyer to offer it is by pay.",
		"A shortest run that ends with it has 3 steps.")
	d.Keys("tab")
	ask("h", "h can happen now, within a silent step.")
}

func TestWhyNotFindsGuardsBehindCallsAndWithoutValues(t *testing.T) {
	const model = `Buf(q) = (if len(q) > 0 then out(head(q)).Buf(tail(q))) + Room(q) + peek(0).Buf(q)
Room(q) = if len(q) == 0 then idle.Buf(q) else full.Buf(q)
system Buf([])`
	d := uitest.Drive(t, uitest.Written(model))
	d.Keys("E").Fill("out(1)").Shows("lacks a branch with out(…), as len(q) > 0 is false (line 1), with q = [].").Keys("esc")
	d.Keys("E").Fill("full").Shows("lacks a branch with full, as len(q) == 0 is true (line 2)").Keys("esc")
	d.Keys("E").Fill("peek(1)").Shows("Of that name, only peek(0) can happen now.").Keys("esc")
	d.Keys("E").Fill("<idle>tt").Shows("This is a formula")
}

func TestWhyNotFindsAGuardAmongMany(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("P(n) = idle.P(n) + (sum i in 0..99: if i < n then take(i).P(n)) system P(2)"))
	d.Keys("E").Fill("take(70)").Shows("lacks a branch with take(70), as i < n is false (line 1), with i = 70, n = 2.",
		"It cannot happen later either")
}

func TestWhyNotLooksAheadOfAComponent(t *testing.T) {
	d := uitest.Drive(t, uitest.Named("mutex")).Keys("F").Fill("enter1").Keys("E").Fill("enter2")
	d.Shows("is by 'raise2, then down1.", "That way needs down1 (line 17), but Flag1, now Raised1, does not offer 'down1.")

	d = uitest.Drive(t, uitest.Named("commit-stuck")).Keys("tab F").Fill("deadlock").Keys("E").Fill("aborted")
	d.Shows("A shortest way for Coord to offer it is by rollback.", "which Hi does not offer", "no run leads from here to it")
}

func TestWhyNotDoesNotRuleOutWhatHappensUnderAnotherName(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("A = x.y.0\nsystem A[z/y] || b.0"))
	d.Keys("E").Fill("y").Shows("is by x.", "is renamed to z.").Lacks("cannot happen later").Keys("esc")
	d.Keys("E").Fill("z").Shows("A shortest run that ends with it has 2 steps.").Lacks("renamed")
}

func TestObservableActionsAreTakenWithTheirSilentSteps(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("A = tau.(tau.b.x.0 + tau.A + a.y.0) + tau.tau.tau.b.z.0")).Keys("O")
	d.Shows("Seen next", "a after 1 τ", "b after 2 τ, to 2 states")
	d.Keys("enter").At("y.0", "A").Shows("Took 1 silent step, then a.", "y at once")
	d.Keys("u").At("tau.b.x.0 + tau.A + a.y.0", "A").Keys("u down enter").Shows("In which state should b end?", "z.0 after 3 τ")
	d.Keys("down enter").At("z.0", "A").Keys("enter").Shows("nothing visible can ever follow")
	d.Keys("Z Z").At("A", "A").Keys("s enter").At("y.0", "y.0").Keys("O").Lacks("Seen next")
}

func TestEndlessSilentStepsLeaveTheListOpen(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("C(n) = tau.C(n + 1) + (if n == 2 then a.0) system C(0)")).Keys("O")
	d.Shows("a after 2 τ", "perhaps more").Keys("enter").At("0", "C(0)")
}

func TestAWatchFollowsBothSides(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("high h\nA = a.0 + h.b.0")).Keys("M").Fill("<<b>>tt")
	d.Awaits("Watch <<b>>tt: false on the left, true on the right.")
	d.Keys("tab enter").Awaits("false on the left, false on the right.")
	d.Keys("M").Fill("<<b").Shows("<<b│").Fill("").Lacks("Watch")

	d = uitest.Drive(t, uitest.Written(counter)).Keys("M").Fill("always not deadlock")
	d.Awaits("unknown on the left, unknown on the right")
}

func TestTheStatesToPickFromAreToldByHowTheyDiffer(t *testing.T) {
	d := uitest.Drive(t, uitest.Written("A = a.0\nB = tau.C\nC = tau.D\nD = d.0\nsystem A || B || E\nE = e.0")).Keys("O enter")
	d.Shows("In which state should a end?", "B at once", "as the first, but C after 1 τ", "as the first, but D after 2 τ")
}
