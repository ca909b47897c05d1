package tui

import (
	"fmt"
	"strings"

	"github.com/tofro-dev/tofro/tui/internal/keys"
)

// A list is a cursor over numbered items, which may be filtered. It holds no
// items itself, and only the visible ones are ever drawn, so it suits 100,000.
type list struct {
	items          int
	cursor, offset int
	page           int
	filter         string
	matches        []int // the items shown, if there is a filter
}

func (l *list) reset(items int) { *l = list{items: items, page: l.page} }

func (l *list) len() int {
	if l.filter != "" {
		return len(l.matches)
	}
	return l.items
}

func (l *list) item(place int) int {
	if l.filter != "" {
		return l.matches[place]
	}
	return place
}

func (l *list) chosen() (item int, ok bool) {
	if l.len() == 0 {
		return 0, false
	}
	return l.item(l.cursor), true
}

func (l *list) move(by int) { l.cursor = max(0, min(l.cursor+by, l.len()-1)) }

// choose puts the cursor on an item, and drops the filter.
func (l *list) choose(item int) {
	l.filter, l.cursor = "", 0
	l.move(item)
}

func (l *list) actions(label string) []action {
	return when(l.len() > 1,
		action{keys.Down, label, func() { l.move(1) }}, action{keys.Up, "", func() { l.move(-1) }},
		action{keys.PageDn, "", func() { l.move(max(l.page, 1)) }}, action{keys.PageUp, "", func() { l.move(-max(l.page, 1)) }},
		action{keys.Top, "", func() { l.move(-l.items) }}, action{keys.Bottom, "", func() { l.move(l.items) }})
}

// filtering offers to keep the items whose text holds every word typed.
func (l *list) filtering(a *app, text func(item int) string) []action {
	var texts []string
	apply := func(filter string) {
		l.filter, l.matches, l.cursor, l.offset = strings.TrimSpace(filter), nil, 0, 0
		for len(texts) < l.items && l.filter != "" {
			texts = append(texts, strings.ReplaceAll(strings.ToLower(text(len(texts))), "τ", "τ tau"))
		}
		words := strings.Fields(strings.ToLower(filter))
		for i, candidate := range texts {
			matches := true
			for _, word := range words {
				matches = matches && strings.Contains(candidate, word)
			}
			if matches {
				l.matches = append(l.matches, i)
			}
		}
	}
	ask := func() {
		a.ask(&prompt{label: "Filter:", changed: apply, cancel: func() { apply("") }, list: l}, l.filter)
	}
	label := ""
	if l.len() > l.page {
		label = "filter"
	}
	return append(when(l.filter != "", action{keys.Back, "show all", func() { apply("") }}), when(l.items > 1, action{keys.Filter, label, ask})...)
}

// window returns the places of the visible items, scrolled to show the cursor.
func (l *list) window(height int) (first, end int) {
	l.page = max(height, 0)
	l.offset = max(0, min(l.offset, l.cursor, l.len()-l.page), l.cursor-l.page+1)
	return l.offset, max(l.offset, min(l.len(), l.offset+l.page))
}

// rows draws the visible items. A click chooses one, and a second click does it.
func (l *list) rows(height int, draw func(item int, chosen bool) string, focus func() (had bool), do func()) []row {
	var rows []row
	for place, end := l.window(height); place < end; place++ {
		rows = append(rows, row{draw(l.item(place), place == l.cursor), func() {
			if had := focus == nil || focus(); had && l.cursor == place {
				do()
			} else {
				l.cursor = place
			}
		}})
	}
	return rows
}

// position says where the cursor is, if not all items show.
func (l *list) position(height int) string {
	switch {
	case l.filter != "":
		return fmt.Sprintf("%d of %d match", l.len(), l.items)
	case l.len() > height:
		return fmt.Sprintf("%d of %d", l.cursor+1, l.len())
	}
	return ""
}
