package tui

import "testing"

func TestCoinsAddTheColumnsWithoutOdds(t *testing.T) {
	drive(t, named("dbms")).keys("3").shows("BSNNI ▸ ✓ holds ✗ fails", "SBNDC ✗ fails ✗ fails").lacks("nd weak")
	drive(t, named("lottery-seed")).keys("3").shows("nd weak", "SBSNNI ✗ fails ✗ fails ✓ holds ✓ holds")
}

func TestEachCaseStudyIsExplainedOnOneScreen(t *testing.T) {
	for _, name := range []string{"dbms", "lottery-seed", "lottery-rollback", "lottery-mining"} {
		drive(t, named(name)).keys("3 right enter").shows("High action", "Experiment", "Formula", "and false of").lacks("more line")
	}
}

func TestWhyLeadsToExploreGameAndSource(t *testing.T) {
	d := drive(t, named("dbms")).keys("3 right enter").shows("undo it, then try l_pwd: that works only if h happened")
	d.keys("x").shows("An experiment of 5 moves").keys("enter enter").at("l_sso.WT", "l_sso.WT")
	d.keys("enter enter").at(choosing, "WT").keys("enter").shows("There is no answer").keys("u u").at(choosing, "l_sso.WT")
	d.keys("3 l").shows("▸ 19 + h.‹l_sso›.WT")
	d.keys("3 p").shows("you attack · back-and-forth").followHints().shows("you win")
}

func TestTheAttackerOpensInExplore(t *testing.T) {
	d := drive(t, named("twice")).keys("3 down enter").shows("Attacker").keys("a").shows("beside its attacker")
	d.keys("tab down enter").shows("τ (h)", "nothing: it has stopped")
}

func TestTheSourceShowsOriginsAndAssertions(t *testing.T) {
	d := drive(t, written("high h\nA = a.b.0\n  + h.0\nassert BSNNI(A) under weak\nassert not BNDC(A) under weak\n")).keys("enter 4")
	d.shows("A = ‹a›.‹b›.0 ← last step, left", "+ ‹h›.0", "✗ fails: the two views of the start differ", "✓ passes")
	d.keys("tab").shows("(1a)─a─»»●(2", "═τ(h)═▶")
}

func TestEachCaseStudyIsDrawnWhole(t *testing.T) {
	for _, name := range []string{"dbms", "lottery-seed", "lottery-rollback", "lottery-mining", "twice", "composable", "persistent", "undone", "coin-attack"} {
		drive(t, named(name)).keys("4 tab").lacks("around the current state").keys("right").lacks("around the current state").shows("═τ(h")
	}
	drive(t, named("counter")).keys("4 tab").shows("around the current state")
}
