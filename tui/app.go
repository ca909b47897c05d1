package tui

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/key"
	tea "github.com/charmbracelet/bubbletea"

	"github.com/tofro-dev/tofro/tui/internal/keys"
	"github.com/tofro-dev/tofro/tui/internal/record"
	"github.com/tofro-dev/tofro/tui/internal/theme"
)

// A screen fills the space between the header and the last line.
type screen interface {
	actions() []action
	draw(c *canvas)
}

// An action is a key that works now. Those with a label show in the last line, while there is room.
type action struct {
	key   key.Binding
	label string
	run   func()
}

// when returns the actions only if they make sense.
func when(sensible bool, actions ...action) []action {
	if sensible {
		return actions
	}
	return nil
}

// A tab is one of the four screens of a model.
type tab int

const (
	exploreTab tab = iota
	gameTab
	verdictsTab
	modelTab
)

var tabNames = []string{"Explore", "Game", "Verdicts", "Model"}

type app struct {
	ctx           context.Context
	config        Config
	theme         *theme.Theme
	width, height int
	dice          *rand.Rand

	picker  *picker  // nil unless the program began with it
	session *session // nil while the picker shows
	tab     tab
	overlay screen // a pager or a menu, above the screen
	prompt  *prompt
	course  *course // the lesson under way

	notice notice
	zones  []zone

	jobs
}

// A notice stays until the next key.
type notice struct {
	text string
	bad  bool
}

func (a *app) say(text string)      { a.notice = notice{text: text} }
func (a *app) complain(text string) { a.notice = notice{text: text, bad: true} }

func newApp(ctx context.Context, config Config) (*app, error) {
	a := &app{ctx: ctx, config: config, width: 80, height: 24, dice: rand.New(rand.NewPCG(config.Seed, 0))}
	switch {
	case config.Lesson != "":
		return a, a.openLesson(config.Lesson)
	case config.Replay != "":
		return a, a.openReplay()
	case len(config.Sources) == 0:
		a.picker = newPicker(a, config.Learn)
		return a, nil
	}
	start := record.File{Sides: record.Sides{View: record.LowViews}, Rules: config.Rules, Role: config.Role}
	if len(config.Sources) > 1 {
		start.Sides.View = record.Models
	} else if config.Left != "" {
		start.Sides = record.Sides{View: record.Terms, Left: config.Left, Right: config.Right}
	}
	return a, a.openNow(config.Sources, start)
}

func (a *app) Init() tea.Cmd {
	_, cmd := a.Update(done(func() {}))
	return cmd
}

func (a *app) Update(msg tea.Msg) (tea.Model, tea.Cmd) {
	switch msg := msg.(type) {
	case tea.WindowSizeMsg:
		if msg.Width > 0 && msg.Height > 0 {
			a.width, a.height = msg.Width, msg.Height
		}
	case tea.KeyMsg:
		a.receive(msg)
	case tea.MouseMsg:
		a.mouse(msg)
	case tea.ResumeMsg:
		a.later(tea.EnableMouseCellMotion)
	case done:
		msg()
		a.course.observe()
	}
	a.drain()
	a.keepTicking()
	commands := a.commands
	a.commands = nil
	return a, tea.Batch(commands...)
}

// receive queues a key, unless it must work even while the program is busy.
func (a *app) receive(msg tea.KeyMsg) {
	waiting := a.busy != nil || len(a.queued) > 0
	switch name := msg.String(); {
	case name == "alt+]" || a.inAnswer: // a terminal's late answer to the colour query
		a.inAnswer = name == "alt+]" || msg.Type == tea.KeyRunes && !msg.Alt
	case name == "ctrl+c", name == "q" && a.busy.isSlow() && a.prompt == nil:
		a.later(tea.Quit)
	case name == "ctrl+z":
		a.later(tea.Suspend)
	case name == "esc" && waiting && (a.busy.isSlow() || len(a.queued) > maxTypedAhead):
		a.cancelJob()
	case msg.Alt && msg.Type == tea.KeyRunes: // esc, and then a key at once
		a.queued = append(append(a.queued, tea.KeyMsg{Type: tea.KeyEsc}), keysOf(string(msg.Runes))...)
	case msg.Type == tea.KeyRunes && !msg.Paste:
		a.queued = append(a.queued, keysOf(string(msg.Runes))...)
	case !msg.Paste || a.prompt != nil:
		a.queued = append(a.queued, msg)
	}
}

// keysOf cuts typed text into its keys.
func keysOf(text string) []tea.KeyMsg {
	var presses []tea.KeyMsg
	for _, r := range text {
		press := tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}}
		switch {
		case r == ' ':
			press.Type = tea.KeySpace
		case r == '\n':
			press = tea.KeyMsg{Type: tea.KeyEnter}
		case r < ' ':
			press = tea.KeyMsg{Type: tea.KeyType(r)}
		}
		presses = append(presses, press)
	}
	return presses
}

func (a *app) press(msg tea.KeyMsg) {
	defer func() { a.course.observe() }()
	counted := a.countedAt
	a.countedAt = time.Time{}
	switch {
	case msg.Type == tea.KeyCtrlC:
		a.later(tea.Quit)
	case msg.Type == endOfCount.Type:
		a.countedAt = time.Now()
	case a.prompt != nil:
		a.prompt.press(msg)
	case msg.Type == tea.KeyEnter && time.Since(counted) < time.Second:
		// ":5u" acts at once, so an enter from habit must not take a step as well.
	default:
		for _, offered := range a.actions() {
			if key.Matches(msg, offered.key) {
				a.notice = notice{}
				offered.run()
				return
			}
		}
	}
}

func (a *app) screen() screen {
	switch {
	case a.overlay != nil:
		return a.overlay
	case a.session == nil:
		return a.picker
	}
	s := a.session
	return []screen{s.explorer, s.match, s.verdicts, s.listing}[a.tab]
}

// actions lists what works now. Where two have the same key, the first wins.
func (a *app) actions() []action {
	quit := action{keys.Quit, "quit", func() { a.later(tea.Quit) }}
	if a.overlay != nil {
		closing := func() { a.overlay = nil }
		return slices.Concat(a.overlay.actions(), []action{{keys.Back, "back", closing}, {keys.Help, "", closing}, quit}, a.tabActions())
	}
	actions := slices.Concat(a.course.actions(), a.screen().actions())
	if s := a.session; s != nil {
		actions = slices.Concat(actions,
			when(s.search.canGrow(), action{keys.More, "search more", s.searchMore}),
			[]action{{keys.Edit, "edit", func() { s.edit(s.lineOfNextStep()) }}},
			when(a.tab != exploreTab, action{keys.Back, "", func() { a.show(exploreTab) }}),
			when(a.picker != nil, action{keys.Back, "", a.closeSession}),
			a.tabActions())
	}
	return append(actions, action{keys.Help, "help", a.help}, quit)
}

func (a *app) tabActions() []action {
	var actions []action
	for i, binding := range keys.Screens {
		actions = append(actions, action{binding, "", func() { a.show(tab(i)) }})
	}
	return when(a.session != nil, actions...)
}

func (a *app) show(t tab) { a.tab, a.overlay, a.session.match.watching = t, nil, false }

// A zone is a stretch of one line that can be clicked.
type zone struct {
	x, y, width int
	click       func()
}

func (a *app) mouse(msg tea.MouseMsg) {
	switch {
	case msg.Action != tea.MouseActionPress || a.busy != nil || a.prompt != nil:
	case msg.Button == tea.MouseButtonWheelUp:
		a.queued = append(a.queued, tea.KeyMsg{Type: tea.KeyUp})
	case msg.Button == tea.MouseButtonWheelDown:
		a.queued = append(a.queued, tea.KeyMsg{Type: tea.KeyDown})
	case msg.Button == tea.MouseButtonLeft:
		for _, z := range slices.Backward(a.zones) {
			if msg.Y == z.y && msg.X >= z.x && msg.X < z.x+z.width {
				a.notice, a.zones = notice{}, nil
				z.click()
				a.course.observe()
				return
			}
		}
	}
}
