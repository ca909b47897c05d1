package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/tofro-dev/tofro/calculus"
)

type sizes struct {
	transactions, ring, pipeline, lotteries, shape, hugeRing, hugePipeline int
	// Of the systems that are too large to build.
	manyTransactions, manyLotteries, manyCells, independent int
	walk, queue, maxStates                                  int
	voters                                                  int
	studies                                                 studySizes
}

var (
	fullSizes = sizes{transactions: 9, ring: 13, pipeline: 12, lotteries: 7, shape: 1_000_000, hugeRing: 100, hugePipeline: 16,
		manyTransactions: 100, manyLotteries: 50, manyCells: 40, independent: 40, walk: 1000, queue: 17, maxStates: 10_000_000, voters: 10,
		studies: fullStudies}
	smallSizes = sizes{transactions: 3, ring: 4, pipeline: 5, lotteries: 2, shape: 1000, hugeRing: 12, hugePipeline: 7,
		manyTransactions: 4, manyLotteries: 3, manyCells: 6, independent: 4, walk: 10, queue: 4, maxStates: 20_000, voters: 3,
		studies: smallStudies}
)

type table struct {
	name string
	run  func(*bench)
}

var tables = []table{
	{"generate", (*bench).generate}, {"reduce", (*bench).reduce}, {"check", (*bench).check},
	{"shapes", (*bench).shapes}, {"coins", (*bench).coins}, {"parts", (*bench).parts},
	{"simulation", (*bench).simulation}, {"data", (*bench).data},
	{"weak", (*bench).weakShapes}, {"large", (*bench).large}, {"leaks", (*bench).leaks},
	{"walk", (*bench).walk}, {"formulas", (*bench).formulas}, {"explain", (*bench).explain},
	{"secrets", (*bench).secrets}, {"realistic", (*bench).realistic},
	// These work in this process, and come last, as the peak memory of a child is never below that of its parent.
	{"downgrades", (*bench).downgrades}, {"health", (*bench).health}, {"mends", (*bench).mends},
}

func (b *bench) models() []model {
	return []model{transactions(b.sizes.transactions), ring(b.sizes.ring), pipeline(b.sizes.pipeline)}
}

func (m model) file(suffix string) string { return strings.ReplaceAll(m.name, " ", "-") + suffix }

func (b *bench) proc(m model) string { return b.text(m.file(".proc"), m.proc()) }

func (b *bench) lps(m model) string {
	if b.hasPeer && !b.has(m.file(".lps")) {
		b.once("mcrl22lps", b.text(m.file(".mcrl2"), m.mcrl2()), m.file(".lps"))
	}
	return m.file(".lps")
}

// aut returns the model's .aut file: the peer's own, if there is a peer.
func (b *bench) aut(m model) string {
	switch name := m.file(".aut"); {
	case b.has(name):
	case b.hasPeer:
		b.once("lps2lts", "--cached", b.lps(m), name)
	default:
		b.once(b.tofro, "export", b.proc(m), "--format", "aut", "-o", name)
	}
	return m.file(".aut")
}

const ourResult, peersResult = "ours.aut", "peers.aut"

// size returns the size of our last result, having checked it against the peer's.
func (b *bench) size(what string) string {
	words := func(name string) string {
		h := b.readAut(name, nil)
		return fmt.Sprintf("%d states, %d edges", h.states, h.edges)
	}
	if b.hasPeer {
		b.agree(what, words(ourResult), words(peersResult))
	}
	return words(ourResult)
}

func (b *bench) generate() {
	b.table("Generate the `.aut` file from the model", "Model", "Size", "tofro", "`lps2lts --cached`", "Speed (target 3×)")
	for _, m := range b.models() {
		ours := b.ours("export", b.proc(m), "--format", "aut", "-o", ourResult)
		peers := b.peers("lps2lts", "--cached", b.lps(m), peersResult)
		b.row(m.name, b.size(m.name), ours.String(), peers.String(), b.atLeast(3, peers.seconds, ours.seconds))
	}
}

var peersEquivalence = map[string]string{"strong": "-ebisim", "branching": "-ebranching-bisim", "weak": "-eweak-bisim"}

func (b *bench) ourReduction(file, under string) cost {
	return b.ours("export", file, "--format", "aut", "--reduce", under, "-o", ourResult)
}

func (b *bench) reduce() {
	b.table("Reduce the `.aut` file by branching", "Model", "Quotient", "tofro", "`ltsconvert`",
		"Speed (target 3×)", "Less memory (target 2×)")
	for _, m := range b.autFiles() {
		ours, peers := b.ourReduction(m.file, "branching"), b.peers("ltsconvert", peersEquivalence["branching"], m.file, peersResult)
		b.row(m.name, b.size(m.name), ours.String(), peers.String(), b.atLeast(3, peers.seconds, ours.seconds),
			b.atLeast(2, peers.megabytes, ours.megabytes))
	}
}

// view writes what a user of the peer would make by hand: the system with its high steps renamed, or dropped.
func (b *bench) view(m autFile, name, instead string) string {
	whole, isHigh := m.file, map[string]bool{}
	return b.file(strings.TrimSuffix(whole, ".aut")+"-"+name+".aut", func(w io.Writer) error {
		return writeAut(w, b.readAut(whole, nil).initial, func(emit emitter) {
			b.readAut(whole, func(from int, label string, to int) {
				if _, known := isHigh[label]; !known {
					isHigh[label] = calculus.Matches(m.high, label)
				}
				if !isHigh[label] {
					emit(from, label, to)
				} else if instead != "" {
					emit(from, instead, to)
				}
			})
		})
	})
}

// verdict reads one verdict from the JSON of check.
func (b *bench) verdict(check cost, property, under string) (verdict, reason string) {
	for _, v := range b.verdicts(check) {
		if v.Property == property && v.Under == under {
			return v.Verdict, v.Reason
		}
	}
	return "", ""
}

func (b *bench) check() {
	b.table("Check the `.aut` file: ten verdicts against BSNNI alone", "Model", "BSNNI branching, weak", "tofro, all ten",
		"`ltscompare` branching", "`ltscompare` weak", "Speed against branching (target 1×)",
		"Speed against the sum (target 5×)")
	for _, m := range b.autFiles() {
		ours := b.ours("check", m.file, "--high", strings.Join(m.high, ","), "--json")
		var verdicts []string
		var peers [2]cost
		for j, under := range []string{"branching", "weak"} {
			verdict, _ := b.verdict(ours, "BSNNI", under)
			verdicts = append(verdicts, verdict)
			if b.hasPeer && (j == 0 || m.peersWeak) {
				peers[j] = b.peers("ltscompare", peersEquivalence[under], b.view(m, "prevented", ""), b.view(m, "hidden", "tau"))
				b.agree(m.name+" under "+under, verdict,
					map[string]string{"true": "holds", "false": "fails"}[strings.TrimSpace(peers[j].output)])
			}
		}
		againstSum := "-"
		if m.peersWeak {
			againstSum = b.atLeast(5, peers[0].seconds+peers[1].seconds, ours.seconds)
		}
		b.row(m.name, strings.Join(verdicts, ", "), b.judge(ours.String(), ours.megabytes < 1024), peers[0].String(), peers[1].String(),
			b.atLeast(1, peers[0].seconds, ours.seconds), againstSum)
	}
}

func (b *bench) shapeFile(s shape, states int) string {
	return b.file(fmt.Sprintf("%s-%d.aut", s.name, states), func(w io.Writer) error {
		return writeAut(w, 0, func(emit emitter) { s.edges(states, emit) })
	})
}

// weakShapes has no peer, which does not finish fan or ladder. On these shapes
// weak merges just what branching does, so that is the check.
func (b *bench) weakShapes() {
	b.table("Reduce the hard shapes by weak", "Shape", "Classes", fmt.Sprint(b.sizes.shape/10, " states"),
		fmt.Sprint(b.sizes.shape, " states"),
		"Time grows (target 25×)", "Memory (target 1 GB)")
	for _, s := range shapes {
		file := b.shapeFile(s, b.sizes.shape)
		b.once(b.tofro, "export", file, "--format", "aut", "--reduce", "branching", "-o", ourResult)
		expected := b.readAut(ourResult, nil).states
		tenth, ours := b.ourReduction(b.shapeFile(s, b.sizes.shape/10), "weak"), b.ourReduction(file, "weak")
		classes := fmt.Sprint(b.readAut(ourResult, nil).states)
		b.agree("the classes of "+s.name+" by weak", classes, fmt.Sprint(expected))
		b.row(s.name, classes, tenth.String(), ours.String(), b.below(25, ours.seconds/tenth.seconds, "×"),
			b.below(1, ours.megabytes/1024, " GB"))
	}
}

func (b *bench) shapes() {
	b.table(fmt.Sprintf("Reduce the hard shapes, at %d states and at a tenth of that", b.sizes.shape),
		"Shape", "By", "tofro", "`ltsconvert`",
		"Speed (target 1×)", "Time grows (target 25×)", "Memory grows (target 12×)")
	for _, s := range shapes {
		for _, under := range []string{"strong", "branching"} {
			tenth, ours := b.ourReduction(b.shapeFile(s, b.sizes.shape/10), under), b.ourReduction(b.shapeFile(s, b.sizes.shape), under)
			peers := b.peers("ltsconvert", peersEquivalence[under], b.shapeFile(s, b.sizes.shape), peersResult)
			b.size(s.name + " by " + under)
			b.row(s.name, under, ours.String(), peers.String(), b.atLeast(1, peers.seconds, ours.seconds),
				b.below(25, ours.seconds/tenth.seconds, "×"), b.below(12, ours.megabytes/tenth.megabytes, "×"))
		}
	}
}

func (b *bench) coins() {
	plain, tossing := ring(b.sizes.ring), lotteries(b.sizes.lotteries)
	b.table("The cost of coins, for each edge", "Work, from the `.proc` file", tossing.name, plain.name, "Ratio (target 5×)")
	edges := map[string]float64{}
	for _, m := range []model{plain, tossing} {
		var size struct{ Transitions float64 }
		whole := b.once(b.tofro, "check", b.proc(m), "--method", "whole", "--property", "BSNNI", "--under", "branching", "--json")
		b.fail(json.Unmarshal([]byte(whole.output), &size))
		edges[m.name] = size.Transitions
	}
	for _, work := range []string{"export --format aut -o " + ourResult + " --reduce", "check --method whole --under"} {
		for _, under := range []string{"branching", "weak"} {
			perEdge := func(m model) (float64, string) {
				c := b.ours(append(strings.Fields(work), under, b.proc(m))...)
				nanoseconds := 1e9 * c.seconds / edges[m.name]
				return nanoseconds, fmt.Sprintf("%v, %.0f ns", c, nanoseconds)
			}
			with, withText := perEdge(tossing)
			without, withoutText := perEdge(plain)
			what := map[bool]string{true: "reduce by ", false: "five verdicts under "}[strings.HasPrefix(work, "export")]
			b.row(what+under, withText, withoutText, b.below(5, with/without, "×"))
		}
	}
}

func (b *bench) parts() {
	b.table("Verdicts from the parts, under branching", "Model", "BSNNI", "tofro", "Target")
	for _, c := range []struct {
		model
		verdict string
		seconds float64
	}{{ring(b.sizes.hugeRing), "holds", 1}, {pipeline(b.sizes.hugePipeline), "fails", 20}} {
		ours := b.ours("check", b.proc(c.model), "--under", "branching", "--json")
		verdict, reason := b.verdict(ours, "BSNNI", "branching")
		b.agree(c.name, verdict, c.verdict)
		b.row(c.name, verdict+": "+reason, ours.String(), b.judge(fmt.Sprintf("%.0f s", c.seconds), ours.seconds < c.seconds))
	}
}
