package tui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// BenchmarkKeyPress times a key and its frame while the verdicts are being
// sought, on each model in the folder $WORKLOADS, such as cmd/bench keeps.
func BenchmarkKeyPress(b *testing.B) {
	models, _ := filepath.Glob(filepath.Join(os.Getenv("WORKLOADS"), "*[0-9].[ap][ur][to]*"))
	if len(models) == 0 {
		b.Skip("$WORKLOADS names no folder with models")
	}
	presses := keysNamed(strings.Fields("enter down enter space tab enter space u tab u enter"))
	for _, path := range models {
		b.Run(filepath.Base(path), func(b *testing.B) {
			config := named(path)
			if config.SearchAll = true; filepath.Ext(path) == ".aut" {
				config.Sources[0].Options.High = []string{"h*", "b"}
			}
			d := begin(b, config)
			defer d.session.close()
			var times []time.Duration
			for b.Loop() {
				d.rest(10 * time.Millisecond)
				start := time.Now()
				d.send(presses[len(times)%len(presses)])
				times = append(times, time.Since(start))
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			for unit, at := range map[string]int{"median-ms": len(times) / 2, "p99-ms": len(times) * 99 / 100, "worst-ms": len(times) - 1} {
				b.ReportMetric(times[at].Seconds()*1000, unit)
			}
		})
	}
}

// rest lets the background work go on, and starts it again if it has ended.
func (d *driver) rest(pause time.Duration) {
	if !d.session.search.running {
		d.session.searchMore()
		d.send(done(func() {}))
	}
	for over := time.After(pause); ; {
		select {
		case msg := <-d.messages:
			d.send(msg)
		case <-over:
			return
		}
	}
}
