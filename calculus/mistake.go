package calculus

import (
	"fmt"
	"iter"
	"slices"
	"sort"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"

	"github.com/tofro-dev/tofro/calculus/text"
)

type source struct {
	name, text string
	lineStarts []int
	dialect    dialect
	file       *File // the model that it is or belongs to, if it may hold processes
	ascii      bool
	// trailing has the offsets of the bytes that start no character, so that a column is found without reading a very long line.
	trailing []int

	edited     *source // the text that [File.Reparse] made this one from, or nil
	statements statementCache
}

func newSource(d dialect, name, content string) *source {
	s := &source{name: text.Printable(name), text: content, dialect: d, lineStarts: []int{0}, ascii: true}
	for i := range len(content) {
		s.ascii = s.ascii && content[i] < utf8.RuneSelf
		if content[i] == '\n' {
			s.lineStarts = append(s.lineStarts, i+1)
		} else if !utf8.RuneStart(content[i]) {
			s.trailing = append(s.trailing, i)
		}
	}
	return s
}

// A Pos points into the text of a model. It is cheap to keep, and
// [Pos.Place] works out the line and column.
type Pos struct {
	source *source
	offset int
}

// A Place is a line and column of a file, both counted from 1 and 0 if unknown.
type Place struct {
	File         string
	Line, Column int
	Text         string // the whole line
}

// Place returns where p points.
func (p Pos) Place() Place {
	if p.source == nil {
		return Place{}
	}
	line := sort.SearchInts(p.source.lineStarts, p.offset+1)
	start, end := p.source.lineStarts[line-1], len(p.source.text)
	if line < len(p.source.lineStarts) {
		end = p.source.lineStarts[line] - 1
	}
	column := p.offset - start + 1 - (sort.SearchInts(p.source.trailing, p.offset) - sort.SearchInts(p.source.trailing, start))
	return Place{p.source.name, line, column, p.source.text[start:end]}
}

// String returns file:line:column, less the parts that are unknown.
func (p Place) String() string {
	switch {
	case p.Line == 0:
		return p.File
	case p.Column == 0:
		return fmt.Sprintf("%s:%d", p.File, p.Line)
	}
	return fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)
}

// Excerpt returns about width columns of the line, and a line with a caret
// under the place.
func (p Place) Excerpt(width int) (line, caret string) {
	split := 0
	for range p.Column - 1 {
		_, size := utf8.DecodeRuneInString(p.Text[split:])
		split += size
	}
	near := 4 * width // bytes enough for the width, however long the line
	before := []rune(text.Printable(strings.TrimLeft(p.Text[max(0, split-near):split], " \t")))
	after := []rune(text.Printable(p.Text[split:min(len(p.Text), split+near)]))
	if keep := max(width*2/3, width-len(after)); len(before) > keep {
		before = append([]rune("..."), before[min(len(before), len(before)-keep+3):]...)
	}
	if keep := max(width-len(before), 4); len(after) > keep {
		after = append(after[:keep-3], []rune("...")...)
	}
	return string(before) + string(after), strings.Repeat(" ", uniseg.StringWidth(string(before))) + "^"
}

// A Mistake is an error or a warning at a place in a model.
type Mistake struct {
	Place
	Message string
	// Cause is Message without its consequence, if this is a warning that every property holds trivially. Otherwise it is "".
	Cause string `json:"-"`
	// Suggests is set if this is a warning whose Message offers what was probably meant.
	Suggests bool `json:"-"`
	limit    bool
}

// Error returns the place and the message, then the line and a caret.
func (m *Mistake) Error() string {
	text := m.Message
	if m.File != "" {
		text = m.String() + ": " + text
	}
	if m.Text == "" {
		return text
	}
	line, caret := m.Excerpt(100)
	return text + "\n    " + line + "\n    " + caret
}

// Is reports whether target is [ErrLimit] and the model went past a limit.
func (m *Mistake) Is(target error) bool { return m.limit && target == ErrLimit }

func (p Pos) mistake(message string) *Mistake {
	return &Mistake{Place: p.Place(), Message: text.Printable(message)}
}

func (p Pos) pastLimit(message string) *Mistake {
	m := p.mistake(message)
	m.limit = true
	return m
}

// Mistakes are all the mistakes of a file, in the order of their places.
type Mistakes []*Mistake

func (list Mistakes) Error() string {
	lines := make([]string, len(list))
	for i, m := range list {
		lines[i] = m.Error()
	}
	if len(list) >= maxMistakes {
		lines = append(lines, "too many mistakes to list more")
	}
	return strings.Join(lines, "\n")
}

// Unwrap lets [errors.Is] and [errors.As] see each mistake.
func (list Mistakes) Unwrap() []error {
	errs := make([]error, len(list))
	for i, m := range list {
		errs[i] = m
	}
	return errs
}

func (list Mistakes) full() bool { return len(list) >= maxMistakes }

func (list *Mistakes) add(m *Mistake) {
	repeats := func(old *Mistake) bool { return old.Message == m.Message && old.Place == m.Place }
	if m != nil && !list.full() && !slices.ContainsFunc(*list, repeats) {
		*list = append(*list, m)
	}
}

func (list *Mistakes) at(p Pos, message string) {
	if !list.full() {
		list.add(p.mistake(message))
	}
}

func (list Mistakes) sort() {
	slices.SortStableFunc(list, func(a, b *Mistake) int {
		if a.Line != b.Line {
			return a.Line - b.Line
		}
		return a.Column - b.Column
	})
}

func (list Mistakes) err() error {
	if len(list) == 0 {
		return nil
	}
	list.sort()
	return list
}

// shorten keeps a message short however long the name that it quotes.
func shorten(name string) string {
	const most = 60
	if runes := []rune(name[:min(len(name), 4*most+4)]); len(runes) > most {
		return string(runes[:most]) + "..."
	}
	return name
}

// suggesting ends a warning with a hint such as that of didYouMean, which may be empty.
func (m *Mistake) suggesting(hint string) *Mistake {
	m.Message, m.Suggests = m.Message+text.Printable(hint), hint != ""
	return m
}

// didYouMean is empty unless a known name is near.
func didYouMean(name string, known iter.Seq[string]) string {
	if guess := text.Guess(name, known); guess != "" {
		return "; did you mean " + shorten(guess) + "?"
	}
	return ""
}
