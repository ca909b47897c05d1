package tui

import (
	"testing"

	"github.com/tofro-dev/tofro/equiv/game"
)

func playing(config Config, role game.Role, rules game.Rules) Config {
	config.Role, config.Rules = role, rules
	return config
}

// followHints plays the engine's advice until the game is decided.
func (d *driver) followHints() *driver {
	d.Helper()
	for range 40 {
		if view := d.session.match.outlook; view.winner != "" || view.repeats {
			return d
		}
		d.keys("h").shows("Hint:").keys("enter")
	}
	d.Fatalf("the game does not end:\n%s", d.View())
	return d
}

func TestTheThreeGamesInBothRoles(t *testing.T) {
	for _, c := range []struct {
		model   string
		rules   game.Rules
		role    game.Role
		end, by string
	}{
		{"dbms", game.Forward, game.Attacker, "the defender is still safe", "You step"},
		{"dbms", game.Forward, game.Defender, "the defender is still safe", "You answer"},
		{"dbms", game.BackAndForth, game.Attacker, "you win", "You undo"},
		{"dbms", game.BackAndForth, game.Defender, "the engine wins", "The engine undoes"},
		{"lottery-seed", game.BackAndForth, game.Attacker, "you win", "You weigh"},
		{"lottery-seed", game.Forward, game.Defender, "lost from the start", "The engine weighs"},
	} {
		t.Run(c.model+" "+string(c.rules)+" "+string(c.role), func(t *testing.T) {
			drive(t, playing(named(c.model), c.role, c.rules)).followHints().shows(c.end).keys("l").shows(c.by)
		})
	}
}

func TestTheDatabaseGameWithoutHints(t *testing.T) {
	d := drive(t, named("dbms")).keys("2").shows("▸ attack", "▸ back-and-forth").keys("enter tab down enter")
	d.shows("You step τ (h) on the right. The engine answers τ τ on the left.")
	d.keys("tab down enter").shows("You undo τ on the left.").keys("down enter enter").shows("The attacker wins: the right side cannot do l_2fa")
	d.keys("b").shows("Round 4", "your move").keys("r").shows("Nobody can go back a way that they did not come")
}

func TestWeighingByHand(t *testing.T) {
	d := drive(t, playing(named("lottery-seed"), game.Defender, game.Forward)).keys("enter enter")
	d.shows("Cover: mass 0, needs 99/100", "Weighed, with mass 99/100").keys("space").shows("Cover: mass 1/2")
	d.keys("enter").shows("The cover weighs 1/2, and must weigh at least 99/100")
	d.keys("A").shows("Cover: mass 1,").keys("enter enter").shows("the engine wins")
}

func TestASlipIsPunishedAndNamed(t *testing.T) {
	config := playing(written("A = a.b.0 + a.c.0"), game.Attacker, game.Forward)
	d := drive(t, config).keys("x").shows("you defend").keys("h")
	if d.session.match.lists[d.session.match.focus].cursor == 0 {
		d.keys("down")
	} else {
		d.keys("up")
	}
	d.keys("enter").shows("the engine wins", "It was thrown away in round 1").keys("b").followHints().shows("you win", "no move left")
}

func TestAnAnswerIsBuiltStepByStep(t *testing.T) {
	d := drive(t, playing(named("dbms"), game.Defender, game.BackAndForth)).keys("a").shows("stop here WT")
	d.keys("down enter down enter").shows("2 τ l_sso.WT").keys("u").lacks("2 τ l_sso.WT")
	d.keys("down enter enter").shows("You answer τ τ on the left")
}

func TestOneAnswerAmongHundreds(t *testing.T) {
	config := playing(written("G(i) = got(i).0 A = sum i in 1..400: a.G(i)"), game.Defender, game.Forward)
	d := drive(t, config).shows("1 of 400").keys("/").fill("G(377)").shows("1 of 400 match")
	d.keys("enter").shows("1 a G(377)")
}

func TestPlayingFromTheRuns(t *testing.T) {
	d := drive(t, named("dbms")).keys("enter p").shows("no position to play from", "only the left side did l_pwd")
	d.keys("u down enter enter tab down down enter p").shows("after your runs of 2 and 1 step")
	d.keys("enter").shows("undo τ (h)").followHints().shows("you win")
}

func TestTheProof(t *testing.T) {
	drive(t, playing(named("dbms"), game.Attacker, game.Forward)).keys("v").shows("Why the defender is safe", "1 left WT 1 right WT")
}

func TestTheEngineCanBeWatched(t *testing.T) {
	drive(t, playing(named("leaky"), game.Attacker, game.Forward)).keys("w").shows("the engine plays itself").awaits("The attacker wins")
}

func TestForwardRulesOwnUpToWeakPath(t *testing.T) {
	config := playing(written("Mix = [1/2] a.0 (+) [1/2] b.0 L = tau.Mix + a.0 R = tau.Mix"), game.Attacker, game.Forward)
	config.Left, config.Right = "L", "R"
	drive(t, config).shows("these rules decide weak-path. It holds here, but weak does not")
	drive(t, playing(named("lottery-seed-mended"), game.Attacker, game.Forward)).lacks("weak-path")
}
