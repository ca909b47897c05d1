package main

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"
)

// A shape emits a system of about n states on which naive refinement is quadratic.
type shape struct {
	name  string
	edges func(n int, emit emitter)
}

type emitter func(from int, label string, to int)

func (emit emitter) chain(label string, first, end int) {
	for s := first; s < end-1; s++ {
		emit(s, label, s+1)
	}
}

var shapes = []shape{
	{"chain", func(n int, emit emitter) { emit.chain("a", 0, n) }},
	{"stutter", func(n int, emit emitter) {
		for s := range n - 1 {
			emit(s, []string{"a", "tau"}[s%2], s+1)
		}
	}},
	{"fibonacci", func(n int, emit emitter) { // a cycle marked by a Fibonacci word
		before, word := "1", "0"
		for len(word) < n {
			before, word = word, word+before
		}
		for s := range word {
			emit(s, "a", (s+1)%len(word))
		}
		for s, letter := range word {
			if letter == '1' {
				emit(s, "b", s)
			}
		}
	}},
	{"fan", func(n int, emit emitter) {
		for s := 1; s < n; s++ {
			emit(0, "b", s)
		}
		emit.chain("a", 1, n)
	}},
	{"ladder", func(n int, emit emitter) { // a silent chain whose states each lose one option
		rungs := n / 2
		emit.chain("tau", 0, rungs)
		for s := range rungs {
			emit(s, "b", rungs+s)
		}
		emit.chain("a", rungs, 2*rungs)
	}},
	{"grid", func(n int, emit emitter) { // two counters, the first one silent
		side := int(math.Sqrt(float64(n)))
		for s := range side * (side - 1) {
			emit(s, "tau", s+side)
		}
		for x := range side {
			emit.chain("a", x*side, (x+1)*side)
		}
	}},
}

// writeAut goes over the edges twice, so that it need not keep them. A child's
// peak memory is reported as at least that of the process that started it.
func writeAut(w io.Writer, initial int, edges func(emitter)) error {
	count, last := 0, 0
	edges(func(from int, _ string, to int) { count, last = count+1, max(last, from, to) })
	out := bufio.NewWriter(w)
	_, _ = fmt.Fprintf(out, "des (%d,%d,%d)\n", initial, count, last+1) // Flush reports any failure
	edges(func(from int, label string, to int) { _, _ = fmt.Fprintf(out, "(%d,%q,%d)\n", from, label, to) })
	return out.Flush()
}

// A header is the first line of an .aut file.
type header struct{ initial, edges, states int }

func parseHeader(line string) (h header, err error) {
	_, err = fmt.Sscanf(strings.ReplaceAll(line, " ", ""), "des(%d,%d,%d)", &h.initial, &h.edges, &h.states)
	return h, err
}
