package figure

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rivo/uniseg"
	"golang.org/x/text/unicode/norm"
)

const (
	// texUnit, in points, makes a column as wide as a letter of LaTeX's typewriter font.
	texUnit = 5.25 / columnWidth
	// largestPage, in points, is the 200 inches that PDF readers show. TeX can measure little more.
	largestPage = 14400
)

const tikzPreamble = `\documentclass[tikz]{standalone}
\usepackage{amssymb}
% \glyph{4E}{2D}{the character} shows the code of a character that pdflatex has no font for.
% With an engine and a font that have it, let the definition be {#3}.
\newcommand{\glyph}[3]{\scalebox{0.5}{\setlength{\fboxsep}{0.5pt}\fbox{\shortstack{#1\\#2}}}}
`

var tikzDashes = [...]string{solid: "", dotted: ", dash pattern=on 1.3pt off 2.2pt", dashed: ", dash pattern=on 4.4pt off 2.6pt"}

func (s *scene) tikz() ([]byte, error) {
	if longest := texUnit * max(s.size.x, s.size.y); longest > largestPage {
		return nil, fmt.Errorf("the figure would measure %.0f points, and a page of LaTeX has at most %d; use svg", longest, largestPage)
	}

	var body bytes.Buffer
	var used []colour
	name := func(c colour) string {
		if !slices.Contains(used, c) {
			used = append(used, c)
		}
		return "c" + c.String()
	}
	boxes := func(boxes []box) {
		for _, b := range boxes {
			fmt.Fprintf(&body, "\\draw[draw=%s, fill=%s, rounded corners=%.1fpt] %s rectangle %s;\n",
				name(b.border), name(b.fill), texUnit*b.radius, b.at.tex(), point{b.at.x + b.size.x, b.at.y + b.size.y}.tex())
		}
	}
	boxes(s.frames)
	for _, c := range s.curves {
		fmt.Fprintf(&body, "\\draw[%s, line width=%.1fpt%s] %s", name(c.colour), texUnit*c.width, tikzDashes[c.dashes], c.points[0].tex())
		for piece := range slices.Chunk(c.points[1:], 3) {
			fmt.Fprintf(&body, "\n  .. controls %s and %s .. %s", piece[0].tex(), piece[1].tex(), piece[2].tex())
		}
		body.WriteString(";\n")
	}
	boxes(s.boxes)
	for _, t := range s.triangles {
		fmt.Fprintf(&body, "\\fill[%s] %s -- %s -- %s -- cycle;\n",
			name(t.fill), t.corners[0].tex(), t.corners[1].tex(), t.corners[2].tex())
	}
	for _, c := range s.captions {
		fmt.Fprintf(&body, "\\node[text=%s] at %s {%s};\n", name(c.colour), c.at.tex(), texText(c.text))
	}

	out := []byte(tikzPreamble)
	for _, c := range used {
		out = fmt.Appendf(out, "\\definecolor{c%v}{HTML}{%s}\n", c, strings.ToUpper(c.String()))
	}
	return fmt.Appendf(out, `\begin{document}
\begin{tikzpicture}[x=%[1]gpt, y=-%[1]gpt, line width=0.7pt, every node/.style={anchor=mid west, inner sep=0, font=\ttfamily}]
\useasboundingbox (0,0) rectangle %[2]s;
%[3]s\end{tikzpicture}
\end{document}
`, texUnit, s.size.tex(), body.Bytes()), nil
}

func (p point) tex() string { return fmt.Sprintf("(%.1f,%.1f)", p.x, p.y) }

// texSigns has the signs of the screens and the Greek letters, as mathematics.
var texSigns = func() map[string]string {
	signs := map[string]string{}
	for pair := range slices.Chunk(strings.Fields(`▲ blacktriangle ◆ blacklozenge ● bullet · cdot → rightarrow ← leftarrow × times
		α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma
		ς varsigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega
		≤ leq ≥ geq ≠ neq ¬ neg ∧ wedge ∨ vee ⊕ oplus ✓ checkmark`), 2) {
		signs[pair[0]] = `$\` + pair[1] + `$`
	}
	for pair := range slices.Chunk(strings.Fields(`ß ss ø o Ø O æ ae Æ AE œ oe Œ OE ı i`), 2) {
		signs[pair[0]] = `\` + pair[1]
	}
	signs["…"], signs["ł"], signs["Ł"] = `\scalebox{0.4}[1]{...}`, `\textrm{\l}`, `\textrm{\L}`
	return signs
}()

// texAccents has the combining marks that the typewriter font has.
var texAccents = map[string]string{
	"\u0300": "\\`", "\u0301": `\'`, "\u0302": `\^`, "\u0303": `\~`, "\u0304": `\=`, "\u0305": `\=`,
	"\u0308": `\"`, "\u030c": `\v`, "\u0327": `\c`, "\u030a": `\r`, "\u0306": `\u`,
}

// texText spells a text so that TeX reads nothing in it as a command, and each character keeps its columns.
func texText(words string) string {
	var out strings.Builder
	for clusters := uniseg.NewGraphemes(words); clusters.Next(); {
		character := clusters.Str()
		switch {
		case character == " ":
			out.WriteString(`\ `)
		case character == "'":
			out.WriteString(`{\char13}`) // the upright quote
		case character == "`":
			out.WriteString(`{\char18}`) // the grave accent, and no opening quote
		case len(character) > 1:
			fmt.Fprintf(&out, `\makebox[%gpt]{%s}`, texUnit*textWidth(character), texCharacter(character))
		case strings.ContainsAny(character, "\\{}$&#^_%~\""):
			fmt.Fprintf(&out, `{\char%d}`, character[0])
		default:
			out.WriteString(character)
		}
	}
	return out.String()
}

// texCharacter spells a character beyond ASCII.
func texCharacter(character string) string {
	if sign, ok := texSigns[character]; ok {
		return sign
	}
	parts := norm.NFD.String(character)
	if letter := parts[0] | 0x20; 'a' <= letter && letter <= 'z' && texAccents[parts[1:]] != "" {
		return texAccents[parts[1:]] + "{" + strings.Replace(parts[:1], "i", `\i`, 1) + "}"
	}

	var out strings.Builder
	for _, r := range character {
		if r < utf8.RuneSelf {
			out.WriteString(texText(string(r)))
		} else {
			fmt.Fprintf(&out, `\glyph{%02X}{%02X}{%c}`, r>>8, r&0xff, r)
		}
	}
	return out.String()
}
