package play_test

import (
	"io"
	"runtime"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/specs"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/uitest"
)

// BenchmarkGameKeyPress reports the slowest message with its frame, in colour at 160×45. The engine thinks in the background.
func BenchmarkGameKeyPress(b *testing.B) {
	dinner, _ := specs.Find("cryptographers")
	monitor, _ := specs.Find("monitor-write-down")
	commit, _ := specs.Find("commit-stuck")
	for name, text := range map[string]string{
		"monitor":     monitor.Source,
		"commit":      commit.Source,
		"dinner of 5": strings.NewReplacer("N = 3", "N = 5", "heads = 60", "heads = 50").Replace(dinner.Source),
		"wide":        "A = sum i in 1..100000: a(i).A",
		"wide menu":   "high h\nA = h.A + (sum i in 1..100000: order(i).A)",
		"many ends":   "G(i) = got(i).A\nA = sum i in 1..20000: a.G(i)",
		"wide coin":   "C(i) = [1/2] a(i).0 (+) [1/3] b(i).0 (+) [1/6] 0\nA = par i in 1..8: C(i)",
	} {
		for _, role := range []game.Role{game.Attacker, game.Defender} {
			b.Run(name+"/"+string(role), func(b *testing.B) {
				config := uitest.Playing(uitest.Written(text), role, game.BackAndForth)
				config.SearchAll = true
				d := uitest.Drive(b, config)
				defer d.Bench.Close()
				colours := lipgloss.NewRenderer(io.Discard)
				colours.SetColorProfile(termenv.ANSI256)
				d.Theme = theme.New(colours, theme.Dark, false)
				d.Send(tea.WindowSizeMsg{Width: 160, Height: 45})
				runtime.LockOSThread()
				defer runtime.UnlockOSThread()
				d.Slowest, d.Costliest = 0, 0
				for b.Loop() {
					d.Keys("down down end up enter home t h enter")
				}
				d.Shows("Round")
				b.ReportMetric(d.Slowest.Seconds()*1000, "worst-ms")
				b.ReportMetric(d.Costliest.Seconds()*1000, "worst-cpu-ms")
			})
		}
	}
}
