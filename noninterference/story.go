package noninterference

import (
	"fmt"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/equiv/game"
	"github.com/tofro-dev/tofro/semantics"
)

// A Line is one line of an explanation. The first of each section has a heading.
type Line struct{ Heading, Text string }

// HeadingWidth is the margin that [Explanation.Lines] leaves for headings.
const HeadingWidth = 12

// A page collects lines of a given width.
type page struct {
	lines   []Line
	heading string
	width   int
	respell func(string) string
}

func (p *page) line(text string) {
	p.lines, p.heading = append(p.lines, Line{p.heading, strings.ReplaceAll(text, tie, " ")}), ""
}

func (p *page) section(heading, paragraph string) {
	p.heading = heading
	p.paragraph(paragraph)
}

func (p *page) paragraph(text string) {
	text = p.respell(text)
	line, width := "", 0
	for word := range strings.SplitSeq(text, " ") {
		size := uniseg.StringWidth(word)
		if line != "" && width+1+size > p.width {
			p.line(line)
			line, width = "", 0
		}
		if line != "" {
			line, width = line+" ", width+1
		}
		line, width = line+word, width+size
	}
	p.line(line)
}

// Title says what was asked, and the verdict.
func (x *Explanation) Title() string {
	if x.Property != "" {
		verdict := string(x.Verdict)
		if x.Verdict == Unknown {
			verdict = "is unknown"
		}
		return fmt.Sprintf("%s %s under %s", x.Property, verdict, x.Under)
	}
	return map[Verdict]string{Holds: "Equivalent", Fails: "Not equivalent", Unknown: "Equivalence unknown"}[x.Verdict] + " under " + string(x.Under)
}

// Lines tells the explanation in words, for a page of the given width. Only
// definitions, which are meant to be pasted, and very long words run over. If
// respell is not nil, it may replace symbols such as τ before lines are measured.
func (x *Explanation) Lines(width int, respell func(string) string) []Line {
	p := &page{width: max(20, width-HeadingWidth), respell: respell}
	if respell == nil {
		p.respell = strings.Clone
	}
	if x.Formula == nil {
		if x.Property != "" {
			p.section("Meaning", x.Property.Meaning())
		}
		p.section("Why", sentence(x.Reason))
		return p.lines
	}
	x.tellFault(p)
	x.tellExperiment(p)
	if x.Attacker != "" {
		p.heading = "Attacker"
		for definition := range strings.SplitSeq(x.Attacker, "\n") {
			p.line(definition)
		}
		p.paragraph("Paste that into the model, and check " + x.Attacked.Syntax().String() + ".")
	}
	p.section("Formula", x.Formula.String())
	p.paragraph(fmt.Sprintf("is true of %s, and false of %s.", unbroken(x.Left), unbroken(x.Right)))
	if x.note != "" {
		p.section("Note", x.note)
	}
	return p.lines
}

func sentence(text string) string { return strings.ToUpper(text[:1]) + text[1:] + "." }

func briefly(p semantics.Process) string {
	const terms = 12
	return p.Brief(terms)
}

// unbroken keeps a view's operator on one line with its set.
func unbroken(p semantics.Process) string { return strings.ReplaceAll(briefly(p), " high", tie+"high") }

// tie is a space at which no line breaks. No label can hold it.
const tie = "\u00a0"

func (x *Explanation) tellFault(p *page) {
	if x.High == nil {
		return
	}
	p.section("High action", fmt.Sprintf("%s, at %v", calculus.Action(x.High.Action), x.High.Place))
	if x.High.Place.Text != "" {
		line, caret := x.High.Place.Excerpt(p.width)
		p.line(line)
		p.line(caret)
	}
	switch run := x.High.Run; {
	case x.note != "":
	case len(run) == 0:
		p.section("Run", "None is needed: the views part at the start.")
	default:
		p.section("Run", spellRun(run)+" leads to "+briefly(run[len(run)-1].To)+", where the views part.")
	}
}

func spellRun(run []semantics.Step) string {
	const ends = 10
	var labels []string
	for i, step := range run {
		switch {
		case i == ends && len(run) > 2*ends:
			labels = append(labels, fmt.Sprintf("(%d more steps)", len(run)-2*ends))
		case i >= ends && i < len(run)-ends:
		case step.Probability != nil:
			labels = append(labels, "["+step.Probability.RatString()+"]")
		case step.IsSilent():
			labels = append(labels, "τ")
		default:
			labels = append(labels, calculus.Action(step.Label))
		}
	}
	return strings.Join(labels, " ")
}

// sides returns a title for each side, and the words for "on that side".
func (x *Explanation) sides() (titles, where [2]string) {
	if x.High == nil {
		return [2]string{"left", "right"}, [2]string{"on the left", "on the right"}
	}
	const longest = 16 // so that the table keeps to its width
	h := calculus.Action(x.High.Action)
	if uniseg.StringWidth(h) > longest {
		h = "the high action"
	}
	switch x.Property {
	case SBNDC:
		return [2]string{"before " + h, "after " + h}, [2]string{"before " + h, "after " + h}
	case BNDC:
		return [2]string{"alone", "beside the attacker"}, [2]string{"without the attacker", "beside the attacker"}
	default:
		return [2]string{h + " prevented", h + " hidden"}, [2]string{"if " + h + " did not happen", "if " + h + " happened"}
	}
}

func (x *Explanation) tellExperiment(p *page) {
	titles, where := x.sides()
	if x.Experiment == nil {
		p.section("Experiment", fmt.Sprintf("Both sides have the same paths, but one needs luck with a coin where the other can be sure. "+
			"Only the first (%s) %s.", titles[game.Left], x.Formula.Words()))
		return
	}
	advice := x.Experiment.advice(where)
	if len(x.Path) > 0 {
		advice = "after " + spellRun(x.Path) + ", " + advice
	}
	p.section("Experiment", sentence(advice))
	x.Experiment.table(p, titles)
	if odds := x.Experiment.Odds; odds != nil {
		p.section("Odds", fmt.Sprintf("The coin lands on %s with probability %s %s, and %s %s.", odds.Outcome,
			odds.Of[game.Left].RatString(), where[game.Left], odds.Of[game.Right].RatString(), where[game.Right]))
	}
}

// advice puts the attacker's moves into the words of an observer, who has no sides to choose from.
func (x *Experiment) advice(where [2]string) string {
	var deeds []string
	ending, last := "and so on", semantics.Certain
	for i := 0; i < x.Game.Len() && ending == "and so on"; i++ {
		move, before := x.Game.Move(i), x.Game.Before(i)
		_, wins := x.Game.Before(i + 1).Lost()
		switch {
		case x.Odds != nil && x.Odds.Move == i:
			ending = "count over many tries how the coin falls"
		case wins && move.Path[0].Label.IsSilent():
			ending = "wait for a silent step: one comes only " + where[move.Side]
		case wins:
			ending = fmt.Sprintf("try %s: that works only %s", calculus.Action(before.Graph().Name(move.Path[0].Label)), where[move.Side])
		case before.Expects() == "":
			deeds = append(deeds, deed(before, move, last))
			if last = semantics.Certain; move.Kind == game.Step {
				last = move.Path[0].Label
			}
		}
	}
	const most = 10
	if deeds = counted(deeds); len(deeds) > most {
		deeds = append(deeds[:most], "go on in this way")
	}
	if len(deeds) > 0 && ending != "and so on" {
		ending = "then " + ending
	}
	return strings.Join(append(deeds, ending), ", ")
}

// counted says a deed once, with how often it is done in a row.
func counted(deeds []string) []string {
	var said []string
	for len(deeds) > 0 {
		times := 1
		for times < len(deeds) && deeds[times] == deeds[0] {
			times++
		}
		switch {
		case times == 1:
			said = append(said, deeds[0])
		case strings.HasSuffix(deeds[0], "a silent step"):
			said = append(said, fmt.Sprintf("%s%d silent steps", strings.TrimSuffix(deeds[0], "a silent step"), times))
		default:
			said = append(said, fmt.Sprintf("%s %d times", deeds[0], times))
		}
		deeds = deeds[times:]
	}
	return said
}

// deed words a move that follows a step with the label last.
func deed(before game.Position, move game.Move, last semantics.Label) string {
	if path := before.Run(move.Side).Path; move.Kind == game.Undo {
		switch undone := path[len(path)-1].Label; {
		case undone == last:
			return "undo it"
		case undone.IsSilent():
			return "undo a silent step"
		default:
			return "undo " + calculus.Action(before.Graph().Name(undone))
		}
	}
	switch {
	case move.Kind == game.Weigh || move.Path[0].Label.IsToss():
		return "let the coin fall"
	case move.Path[0].Label.IsSilent():
		return "wait for a silent step"
	}
	return "do " + calculus.Action(before.Graph().Name(move.Path[0].Label))
}

// table shows what each side does in each round. Opening rounds in which both do the same share a row.
func (x *Experiment) table(p *page, titles [2]string) {
	const most = 20
	var rows [][2]string
	for start, end := 0, 0; start < x.Game.Len(); start = end {
		for end++; end < x.Game.Len() && x.Game.Before(end).Expects() != ""; {
			end++
		}
		row := x.row(start, end)
		row = [2]string{p.respell(row[0]), p.respell(row[1])}
		if len(rows) == 1 && row[0] == row[1] && rows[0][0] == rows[0][1] && len(rows[0][0])+len(row[0]) < p.width/2-4 &&
			x.Game.Move(start).Kind == game.Step {
			rows[0] = [2]string{rows[0][0] + " " + row[0], rows[0][1] + " " + row[1]}
		} else {
			rows = append(rows, row)
		}
		if x.Odds != nil && x.Odds.Move == start {
			break
		}
	}
	if len(rows) > most {
		rows = append(rows[:most], [2]string{"…", "…"})
	}
	column := uniseg.StringWidth(titles[0])
	for _, row := range rows {
		column = max(column, uniseg.StringWidth(row[0]))
	}
	for _, row := range append([][2]string{titles}, rows...) {
		p.line("  " + row[0] + strings.Repeat(" ", column-uniseg.StringWidth(row[0])) + "  │  " + row[1])
	}
}

func (x *Experiment) row(start, end int) (cells [2]string) {
	before, after := x.Game.Before(start), x.Game.Before(end)
	_, lost := after.Lost()
	for _, side := range []game.Side{game.Left, game.Right} {
		old, now := before.Run(side), after.Run(side)
		switch {
		case x.Odds != nil && x.Odds.Move == start:
			cells[side] = "odds " + x.Odds.Of[side].RatString()
		case len(now.Path) > len(old.Path):
			cells[side] = before.Spell(old.Current(), now.Path[len(old.Path):])
		case len(now.Path) < len(old.Path):
			cells[side] = "undo " + before.Spell(now.Current(), old.Path[len(now.Path):])
		case lost:
			cells[side] = "cannot follow"
		default:
			cells[side] = "stays put"
		}
	}
	return cells
}
