package aut

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/tofro-dev/tofro/calculus"
	"github.com/tofro-dev/tofro/semantics"
)

// rewrite reads a file, and writes what its initial state reaches.
func rewrite(ctx context.Context, text string) (string, error) {
	model, err := Read(ctx, Text("m.aut", []byte(text)), calculus.Options{})
	if err != nil {
		return "", err
	}
	p, err := model.System()
	if err != nil {
		return "", err
	}
	g, err := semantics.Explore(ctx, semantics.Limits{}, p)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = Write(&out, g)
	return out.String(), err
}

func ExampleRead() {
	file := Text("coin.aut", []byte("des (0, 1, 3)\n(0, \"flip\", 1 1/3 2)\n"))
	model, _ := Read(context.Background(), file, calculus.Options{})
	start, _ := model.System()
	steps, _ := start.Steps()
	fmt.Println(start, steps[0].Label, steps[0].To)
	g, _ := semantics.Explore(context.Background(), semantics.Limits{}, start)
	_ = Write(os.Stdout, g)
	// Output:
	// S0 flip [1/3] S1 (+) [2/3] S2
	// des (0,1,3)
	// (0,"flip",1 1/3 2)
}

func TestAFileReadsAlikeHoweverItWasSaved(t *testing.T) {
	const clean = "des (0, 3, 3)\n(0, \"clé fin(1, -2)\", 1)\n(1, tau, 2)\n(2, \"b\", 0 1/4 1)\n"
	const want = "des (0,3,3)\n(0,\"clé fin(1, -2)\",1)\n(1,\"tau\",2)\n(2,\"b\",0 1/4 1)\n"
	must := func(text string, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, data := range map[string]string{
		"nothing odd":        clean,
		"a UTF-8 mark":       "\ufeff" + clean,
		"UTF-16LE":           must(utf16.UTF16(utf16.LittleEndian, utf16.UseBOM).NewEncoder().String(clean)),
		"UTF-16BE":           must(utf16.UTF16(utf16.BigEndian, utf16.UseBOM).NewEncoder().String(clean)),
		"Windows-1252":       must(charmap.Windows1252.NewEncoder().String(clean)),
		"CRLF":               strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                 strings.ReplaceAll(clean, "\n", "\r"),
		"no last newline":    strings.TrimSpace(clean),
		"blank lines":        strings.ReplaceAll("\n"+clean, "\n", "\n \t\n"),
		"no-break spaces":    strings.ReplaceAll(clean, " ", "\u00a0"),
		"decomposed accents": norm.NFD.String(clean),
		"pasted from a PDF":  strings.NewReplacer("tau", "τ", "fi", "ﬁ", "-", "−", ` "`, " “", `",`, "”,").Replace(clean),
		"CADP's silent step": strings.ReplaceAll(clean, "tau", "i"),
		"a repeated line":    strings.Replace(clean, "3, 3)\n", "4, 3)\n(1, i, 2)\n", 1),
		"a decimal":          strings.ReplaceAll(clean, "1/4", "0.25"),
	} {
		if got, err := rewrite(t.Context(), data); err != nil || got != want {
			t.Errorf("with %s: got %q, %v", name, got, err)
		}
	}
}

var mistakes = map[string]string{
	"":                                    "m.aut: the file is empty",
	"(0, a, 1)":                           "m.aut:1:1: an .aut file starts with des",
	"des (0, 1000000000000, 2)\n(0,a,1)":  "m.aut:1:1: the header counts 1000000000000 transitions, but the file has 1",
	"des (0, 1, 2)\n(0, a, 1)\n(1, a, 0)": "m.aut:3:1: the header counts 1 transitions, and this is one more",
	"des (0, 1, 2)\n(0, a, 2)":            "m.aut:2:8: there is no state 2",
	"des (5, 0, 2)":                       "m.aut:1:1: there is no state 5",
	"des (0, 1, 2)\n0, a, 1":              "m.aut:2:1: a transition is written",
	"des (0, 1, 3)\n(0, a, 1 3/2 2)":      "at most 1",
	"des (0, 1, 3)\n(0, a, 1 0,5 2)":      "m.aut:2",
	"des (0, 1, 2)\n(0, \"prob 0.5\", 1)": "sum",
	"\x00\x01\x02\x00\x00\x00\x7f":        "binary",
}

func TestMistakesNameTheirLine(t *testing.T) {
	for text, want := range mistakes {
		if _, err := rewrite(t.Context(), text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

// FuzzRead holds that what is read is written so that it reads back alike, and safely.
func FuzzRead(f *testing.F) {
	for text := range mistakes {
		f.Add(text)
	}
	f.Add("des (0 1/2 1, 3, 9999999999)\n(0, \"a\x1b[2J\\\", \"b\", 1)\r\n(1, i, 7 1/3 0 0.5 1)\r(7,\"i\",7)")
	f.Add("des (0, 3, 3)\n(0, \"prob 0.5\", 1)\n(0, \"prob 1/2\", 2)\n(1, G !1, 0)\n")
	f.Fuzz(func(t *testing.T, text string) {
		first, err := rewrite(t.Context(), text)
		if strings.ContainsFunc(fmt.Sprint(first, err), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Fatalf("a control character in %q, %q", first, err)
		}
		if err != nil {
			return
		}
		if second, err := rewrite(t.Context(), first); err != nil || len(second) != len(first) {
			t.Fatalf("%q reads back as %q, %v", first, second, err)
		}
	})
}
