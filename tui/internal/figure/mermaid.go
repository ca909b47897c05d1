package figure

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tofro-dev/tofro/calculus/text"
	"github.com/tofro-dev/tofro/semantics/chart"
)

// mermaidLimit is the most characters that Mermaid draws, unless the page around it says otherwise.
const mermaidLimit = 50_000

// A diagram is the text of a Mermaid sequence diagram.
type diagram struct {
	bytes.Buffer
	depth int
}

func (d *diagram) line(line string) { d.WriteString(strings.Repeat("  ", d.depth) + line + "\n") }

func (d *diagram) open(block string) {
	d.line(block)
	d.depth++
}

func (d *diagram) end() {
	d.depth--
	d.line("end")
}

func participant(side, column int) string { return fmt.Sprintf("%c%d", "LR"[side], column+1) }

// mermaid gives each side a box of participants, and tells one side after the other.
func mermaid(histories []history) ([]byte, error) {
	d := &diagram{}
	d.open("sequenceDiagram")
	if key := legend(histories); key != "" {
		d.line("title " + key)
	}
	for side, h := range histories {
		d.open("box transparent " + mermaidText(h.title))
		for i, c := range h.columns {
			d.line("participant " + participant(side, i) + " as " + mermaidText(c.Name))
		}
		d.end()
	}

	for side, h := range histories {
		all := participant(side, 0) + "," + participant(side, len(h.columns)-1)
		for _, s := range h.stretches {
			for _, row := range s.Rows[s.kept:] {
				var who []string
				for _, part := range row.Parts {
					who = append(who, participant(side, h.column(s, part)))
				}
				d.step(row, who, all)
			}
			if s.undone > 0 {
				d.line("Note over " + all + ": " + s.undoing())
			}
		}

		// After undoing, the last note on a lifeline may no longer be true.
		for i, c := range h.columns {
			if len(h.stretches) > 1 && c.State != "" {
				d.line("Note over " + participant(side, i) + ": ends at " + mermaidText(c.State))
			}
		}
	}

	if size := utf8.RuneCount(d.Bytes()); size > mermaidLimit {
		return nil, fmt.Errorf("the diagram would have %d characters, and Mermaid draws at most %d; use svg", size, mermaidLimit)
	}
	return d.Bytes(), nil
}

// step joins those who take part by lines without arrowheads, as a synchronisation has no sender.
// A lone step is a note, as Mermaid draws the lifeline through the label of a message to oneself.
func (d *diagram) step(row chart.Row, who []string, all string) {
	label, line := mermaidText(strings.TrimSpace(row.Sign()+" "+row.Label)), "-->"
	if row.Seen || row.High {
		line = "->"
	}
	if row.High {
		d.open("rect rgb(239, 223, 204)") // a tint of the secret's colour
		defer d.end()
	}

	switch len(who) {
	case 0:
		d.line("Note over " + all + ": " + label)
	case 1:
		d.line("Note over " + who[0] + ": " + label)
	case 2:
		d.line(who[0] + line + who[1] + ": " + label)
	default:
		d.open("par one step")
		for i, next := range who[1:] {
			d.line(who[i] + line + next + ": " + label)
		}
		d.end()
	}

	for i, part := range row.Parts {
		if part.State != "" {
			d.line("Note over " + who[i] + ": → " + mermaidText(part.State))
		}
	}
}

// mermaidText writes as an entity each character that Mermaid, or the page around it, could read as more than text.
func mermaidText(words string) string {
	var out strings.Builder
	for _, r := range text.Printable(words) {
		if r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(` ()[]{},._/\=+-|'"`, r) {
			out.WriteRune(r)
		} else {
			fmt.Fprintf(&out, "#%d;", r)
		}
	}
	if strings.TrimSpace(out.String()) == "" {
		return "#32;"
	}
	return out.String()
}
