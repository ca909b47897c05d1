package tui

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tofro-dev/tofro/specs"
	"github.com/tofro-dev/tofro/specs/source"
	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/lesson"
	"github.com/tofro-dev/tofro/tui/internal/record"
)

// A picker offers the lessons, the models of the current folder, and the examples.
type picker struct {
	app      *app
	learning bool // it lists the lessons
	entries  []entry
	list     list
	mistake  error // of the file that would not open
}

type entry struct {
	name, summary, about string
	open                 func()
}

func newPicker(a *app, learning bool) *picker {
	p := &picker{app: a, learning: learning}
	p.refresh()
	return p
}

func (p *picker) refresh() {
	chosen, _ := p.list.chosen()
	if p.entries = p.models(); p.learning {
		p.entries = p.lessons()
	}
	p.list.reset(len(p.entries))
	p.list.choose(chosen)
}

func (p *picker) turn() {
	p.learning, p.list = !p.learning, list{}
	p.refresh()
}

func (p *picker) lessons() []entry {
	var entries []entry
	for _, l := range lesson.BuiltIn() {
		entries = append(entries, entry{fmt.Sprintf("%d %s", l.Number, l.Name), l.Title, l.About, func() { p.mistake = p.app.startLesson(l) }})
	}
	return entries
}

func (p *picker) models() []entry {
	entries := []entry{{"learn", "New here? Eight short lessons, twenty minutes in all.",
		"A system is noninterfering if a low observer cannot tell whether high actions are prevented or hidden. " +
			"It can be so while it only runs forwards, and leak once steps can be undone or odds are counted.\n\n" +
			"The lessons show that one small goal at a time. To look around on your own, open dbms.", p.turn}}
	for _, path := range source.Files(".") {
		entries = append(entries, entry{printable(path), "A model in this folder.", "It reloads whenever it is saved.", func() { p.open(path) }})
	}
	for _, example := range specs.All() {
		entries = append(entries, entry{example.Name, example.Summary, example.Story(), func() { p.open(example.Name) }})
	}
	return entries
}

func (p *picker) open(name string) {
	a := p.app
	a.await("Opening "+printable(name), func(ctx context.Context) func() {
		l, err := load(ctx, []source.Source{{Name: name, Options: a.config.Options}}, record.File{Sides: record.Sides{View: record.LowViews}})
		return func() {
			if p.mistake = err; err == nil {
				a.install(l)
			}
		}
	})
}

func (p *picker) openChosen() {
	if i, ok := p.list.chosen(); ok {
		p.entries[i].open()
	}
}

func (p *picker) actions() []action {
	if p.mistake != nil {
		dismiss := func() { p.mistake = nil }
		return []action{{keys.Back, "back", dismiss}, {keys.Enter, "try again", p.openChosen}}
	}
	return slices.Concat(when(p.list.len() > 0, action{keys.Enter, "open", p.openChosen}), p.list.actions("choose"),
		p.list.filtering(p.app, func(i int) string { return p.entries[i].name + " " + p.entries[i].summary }),
		when(p.learning, action{keys.Back, "examples", p.turn}))
}

func (p *picker) draw(c *canvas) {
	c.line("")
	if p.mistake != nil {
		for line := range strings.SplitSeq(p.mistake.Error(), "\n") {
			if strings.HasPrefix(line, "    ") { // the source and its caret must not wrap apart
				c.line(" " + line)
			} else {
				c.all(c.wrapped(c.Bad, line, c.room()))
			}
		}
		return
	}
	const names = 16 // a longer one pushes its summary along
	const storyLines = 12
	height := max(1, min(len(p.entries), max(c.room()/2-2, c.room()-storyLines-2)))
	c.rows(padded(p.list.rows(height, func(i int, chosen bool) string {
		name, summary := c.Plain, c.Dim
		if chosen {
			name, summary = c.Selected, c.Plain
		}
		e := p.entries[i]
		return c.Clip(pointer(c.Theme, chosen)+name.Render(c.Fit(e.name, max(names, c.Width(e.name))))+"  "+summary.Render(e.summary), c.width-2)
	}, nil, p.openChosen), height))
	c.rule(p.list.position(height))
	if i, ok := p.list.chosen(); ok {
		text := p.entries[i].about
		if c.Width(p.entries[i].summary)+max(names, c.Width(p.entries[i].name)) > c.width-6 {
			text = p.entries[i].summary + "\n" + text
		}
		c.all(c.wrapped(c.Plain, text, c.room()))
	}
}
