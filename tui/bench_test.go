package tui_test

import (
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/tui/internal/theme"
	"github.com/tofro-dev/tofro/tui/internal/ui"
	"github.com/tofro-dev/tofro/tui/internal/uitest"
)

// BenchmarkKeyPress times a key and its frame, in colour at 160×45, while the verdicts are being sought, on each model
// in the folder $WORKLOADS, such as cmd/bench keeps: with the graph, with the chart, and with the chart after a long run.
func BenchmarkKeyPress(b *testing.B) {
	models, _ := filepath.Glob(filepath.Join(os.Getenv("WORKLOADS"), "*[0-9].[ap][ur][to]*"))
	if len(models) == 0 {
		b.Skip("$WORKLOADS names no folder with models")
	}
	for _, path := range models {
		b.Run(filepath.Base(path)+"/graph", func(b *testing.B) { timeKeys(b, path, "hide graphs", 0) })
		b.Run(filepath.Base(path)+"/chart", func(b *testing.B) { timeKeys(b, path, "hide charts", 0) })
		b.Run(filepath.Base(path)+"/long", func(b *testing.B) { timeKeys(b, path, "hide charts", 10_000) })
	}
}

// timeKeys chooses the drawing that a key's label names, and takes up to so many random steps on each side, before it measures.
func timeKeys(b *testing.B, path, drawing string, steps int) {
	debug.FreeOSMemory() // the search on the model before may have left gigabytes
	config := uitest.Named(path)
	config.SearchAll = true
	if filepath.Ext(path) == ".aut" {
		config.Sources[0].Options.High = []string{"h*", "b"}
	}
	d := uitest.Begin(b, config)
	defer d.Bench.Close()
	colours := lipgloss.NewRenderer(io.Discard)
	colours.SetColorProfile(termenv.ANSI256)
	d.Theme = theme.New(colours, theme.Dark, false)
	opened := time.Now()
	d.Send(tea.WindowSizeMsg{Width: 160, Height: 45})
	first := time.Since(opened)

	if !slices.ContainsFunc(d.Router.Actions(), func(a ui.Action) bool { return a.Label == drawing }) {
		d.Send(ui.KeysOf("C")[0])
	}
	runs := d.Bench.Runs
	for _, runs.Focus = range []game.Side{game.Right, game.Left} {
		for runs.Focused().Run.Len() < steps && runs.Focused().Next.Len() > 0 {
			runs.StepAtRandom()
		}
	}
	d.Send(ui.Done(func() {}))
	length := runs.Sides[game.Right].Run.Len()

	presses := ui.KeysNamed(strings.Fields("enter down enter space tab enter space u [ ] tab u enter end enter"))
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var times, cpuTimes []time.Duration
	for b.Loop() {
		if !d.Bench.Search.Running {
			d.Bench.SearchMore()
			d.Send(ui.Done(func() {}))
		}
		d.Rest(10 * time.Millisecond)
		start, cpuStart := time.Now(), uitest.ThreadTime()
		d.Send(presses[len(times)%len(presses)])
		times, cpuTimes = append(times, time.Since(start)), append(cpuTimes, uitest.ThreadTime()-cpuStart)
	}

	slices.Sort(times)
	slices.Sort(cpuTimes)
	last, p99 := len(times)-1, len(times)*99/100
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(float64(length), "steps")
	for unit, taken := range map[string]time.Duration{"first-frame-ms": first, "median-ms": times[last/2], "p99-ms": times[p99],
		"worst-ms": times[last], "p99-cpu-ms": cpuTimes[p99], "worst-cpu-ms": cpuTimes[last]} {
		b.ReportMetric(taken.Seconds()*1000, unit)
	}
}
