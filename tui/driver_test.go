package tui

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"

	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui/internal/theme"
)

// A driver runs the whole program as bubbletea does, and can wait until it is at rest.
type driver struct {
	testing.TB
	*app
	messages chan tea.Msg
	quit     bool
}

// patience only keeps a broken test from hanging.
const patience = time.Minute

func begin(t testing.TB, config Config) *driver {
	t.Helper()
	a, err := newApp(t.Context(), config)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(a.closeLesson)
	a.theme = theme.New(lipgloss.NewRenderer(io.Discard), theme.Dark, config.ASCII)
	d := &driver{TB: t, app: a, messages: make(chan tea.Msg)}
	d.start(a.Init())
	return d
}

func drive(t testing.TB, config Config) *driver {
	t.Helper()
	return begin(t, config).settle()
}

func named(name string) Config { return Config{Sources: []source.Source{{Name: name}}} }

func written(text string) Config {
	return Config{Sources: []source.Source{{Name: "model", Text: []byte(text)}}}
}

func writeFile(t testing.TB, path, text string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func tempFile(t testing.TB, name, text string) string {
	t.Helper()
	return writeFile(t, filepath.Join(t.TempDir(), name), text)
}

func (d *driver) start(command tea.Cmd) {
	if command == nil {
		return
	}
	go func(ctx context.Context) {
		select {
		case d.messages <- command():
		case <-ctx.Done():
		}
	}(d.ctx)
}

func (d *driver) send(msg tea.Msg) {
	switch msg := msg.(type) {
	case tea.BatchMsg:
		for _, command := range msg {
			d.start(command)
		}
	case tea.QuitMsg:
		d.quit = true
	default:
		_, command := d.Update(msg)
		d.start(command)
		d.View()
	}
}

func (d *driver) until(what string, reached func() bool) *driver {
	d.Helper()
	for deadline := time.After(patience); !reached(); {
		select {
		case msg := <-d.messages:
			d.send(msg)
		case <-deadline:
			d.Fatalf("waited in vain for %s:\n%s", what, d.View())
		}
	}
	return d
}

func (d *driver) settle() *driver {
	d.Helper()
	return d.until("rest", func() bool {
		s := d.session
		return d.busy == nil && len(d.queued) == 0 && (s == nil || !s.search.running && (s.pair.weak != nil || s.pair.err != nil))
	})
}

// keys presses keys named as in a lesson, and waits for each to take effect.
func (d *driver) keys(names string) *driver {
	d.Helper()
	for _, press := range keysNamed(strings.Fields(names)) {
		d.send(press)
		d.settle()
	}
	return d
}

// fill replaces the text of the prompt, and accepts it.
func (d *driver) fill(text string) *driver {
	d.Helper()
	d.send(tea.KeyMsg{Type: tea.KeyCtrlU})
	d.send(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(text), Paste: true})
	return d.keys("enter")
}

// text is the screen with its spaces and line breaks made single.
func (d *driver) text() string { return strings.Join(strings.Fields(ansi.Strip(d.View())), " ") }

func (d *driver) shows(texts ...string) *driver {
	d.Helper()
	for _, text := range texts {
		if !strings.Contains(d.text(), text) {
			d.Fatalf("the screen lacks %q:\n%s", text, d.View())
		}
	}
	return d
}

func (d *driver) lacks(text string) *driver {
	d.Helper()
	if strings.Contains(d.text(), text) {
		d.Fatalf("the screen shows %q:\n%s", text, d.View())
	}
	return d
}

func (d *driver) awaits(text string) *driver {
	d.Helper()
	return d.until(text, func() bool { return strings.Contains(d.text(), text) }).settle()
}

// at checks the states of the two runs of Explore.
func (d *driver) at(left, right string) *driver {
	d.Helper()
	for side, want := range []string{left, right} {
		if got := d.session.explorer.sides[side].run.Current().Unviewed().String(); got != want {
			d.Fatalf("side %d is at %s, want %s:\n%s", side, got, want, d.View())
		}
	}
	return d
}

// click presses the mouse on the first place where the screen shows a text.
func (d *driver) click(text string) *driver {
	d.Helper()
	for y, line := range strings.Split(d.shows(text).View(), "\n") {
		if before, _, ok := strings.Cut(line, text); ok {
			d.send(tea.MouseMsg{X: ansi.StringWidth(before), Y: y, Action: tea.MouseActionPress, Button: tea.MouseButtonLeft})
			break
		}
	}
	return d.settle()
}
