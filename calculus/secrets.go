package calculus

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// This file reads and checks the statements secret and release. The worlds that they give are in worlds.go.

type secretSyntax struct {
	Name identifier        `parser:"@@ 'in'"`
	From *expressionSyntax `parser:"@@"`
	To   *expressionSyntax `parser:"('..' @@)?"`
}

// A secret is a constant with a domain in place of a value.
type secret struct {
	name    string
	pos     Pos
	written []*expression // the two ends of a range, or a list
	values  domain
	fixed   bool // by --set, so that it is a constant like any other
}

// A release is an expression whose value low may learn.
type release struct {
	text    string
	written *expression
}

// markSecrecyKeywords finds each secret and release that starts a statement. Neither word is reserved,
// so it is a keyword only where the statement before it is complete, and an action or a constant could not stand.
func markSecrecyKeywords(tokens []token) {
	depth := 0
	for i, t := range tokens {
		depth = t.depthAfter(depth)
		switch {
		case depth > 0 || t.kind != wordToken || t.text != "secret" && t.text != "release" || i+1 == len(tokens):
		case tokens[i+1].kind == symbolToken && !slices.ContainsFunc([]string{"(", "[", "-"}, tokens[i+1].is):
		case tokens[i+1].is("in"): // the variable of par{a}
		case endsStatement(tokens[:i]):
			tokens[i].kind = keywordToken
		}
	}
}

// endsStatement reports whether nothing needs to follow some tokens.
func endsStatement(tokens []token) bool {
	if len(tokens) == 0 {
		return true
	}
	last, before := tokens[len(tokens)-1], token{kind: brokenToken}
	if len(tokens) > 1 {
		before = tokens[len(tokens)-2]
	}

	switch {
	case last.kind == symbolToken:
		return last.closes() || last.is(";")
	case last.kind != wordToken:
		return last.kind != keywordToken
	case last.is("high"):
		return before.is(`\`) || before.is("/")
	case before.is("high") && !endsStatement(tokens[:len(tokens)-1]):
		return true // a high action, whatever its name
	}
	return !slices.ContainsFunc(slices.Concat(statementKeywords, innerKeywords, []string{"xor", "div", "downgrade"}), last.is)
}

func (c *checker) declareSecrets(list []*secretSyntax) {
	for _, syntax := range list {
		name := syntax.Name.Token
		if k := c.declareConstant(name, nil); k != nil {
			k.secret = &secret{name: name.Value, pos: k.pos, written: c.domain(syntax.From, syntax.To)}
			c.file.secrets = append(c.file.secrets, k.secret)
		}
	}
}

// declareBrokenSecrets keeps the names of a statement that did not parse, so that their uses are not reported as well.
func (c *checker) declareBrokenSecrets(tokens []token) {
	for i := 1; i < len(tokens); i++ {
		if (i == 1 || tokens[i-1].is(",")) && tokens[i].kind != symbolToken && c.file.constants[tokens[i].text] == nil {
			c.declareConstant(lexerToken(tokens[i]), nil)
		}
	}
}

// declareReleases takes the tokens of the statement too, for the text of each expression.
func (c *checker) declareReleases(list []*expressionSyntax, tokens []token) {
	start, depth := 1, 0
	for i := 1; i <= len(tokens); i++ {
		switch {
		case i == len(tokens) || depth == 0 && tokens[i].is(","):
			written := oneLine(blankComments(c.source.text[tokens[start].offset:tokens[i-1].end]))
			c.file.releases = append(c.file.releases, release{written, c.expression(list[0])})
			start, list = i+1, list[1:]
		case tokens[i].kind == symbolToken && tokens[i].opens():
			depth++
		case tokens[i].kind == symbolToken && tokens[i].closes():
			depth--
		}
	}
}

// resolveDomain works out the values of a secret, and reports whether it has any.
func (c *checker) resolveDomain(s *secret) bool {
	for _, e := range s.written {
		if used := c.file.secretsIn(e); len(used) > 0 && !s.fixed {
			c.mistakes.at(e.start(), fmt.Sprintf("the values of %s cannot depend on the secret %s", shorten(s.name), shorten(used[0])))
			return false
		}
		c.checkNames(e, nil)
		c.resolveThroughCalls(e)
	}
	c.typeOfDomain(s.written, typing{})

	var m *Mistake
	if s.values, m = c.file.evaluator().domain(s.written, nil); !c.passes(m) {
		return false
	}
	if s.values.items != nil {
		seen := map[string]bool{}
		s.values.items = slices.DeleteFunc(slices.Clone(s.values.items), func(d Datum) bool {
			defer func() { seen[d.String()] = true }()
			return seen[d.String()]
		})
		s.values.size = len(s.values.items)
	}
	if s.values.size == 0 {
		c.mistakes.at(s.written[0].start(), "this leaves the secret "+shorten(s.name)+" no value to take")
	}
	return s.values.size > 0
}

// checkSecrets counts the worlds, and checks the releases in the first.
func (c *checker) checkSecrets() {
	worlds := 1
	for _, s := range c.file.secrets {
		if s.fixed {
			c.resolveDomain(s)
		} else if worlds <= MaxWorlds {
			if worlds *= min(s.values.size, MaxWorlds+1); worlds > MaxWorlds {
				c.mistakes.add(s.pos.pastLimit(fmt.Sprintf("with %s the secrets have more than %d worlds, which are too many to check; "+
					"give them fewer values, or fix some with --set", shorten(s.name), MaxWorlds)))
			}
		}
	}

	for _, r := range c.file.releases {
		if c.isStrayName(r.written) {
			c.mistakes.at(r.written.pos, fmt.Sprintf("unknown constant %[1]s; a release is an expression over the secrets. "+
				"If %[1]s is an action that may tell what came before, write downgrade %[1]s", shorten(r.written.name)))
			continue
		}
		c.checkNames(r.written, nil)
		c.typeOf(r.written, typing{})
		_, m := c.file.evaluate(r.written, nil)
		c.passes(m)
	}
}

// isStrayName reports whether an expression is a lone name that is not declared, nor near a constant's.
func (c *checker) isStrayName(e *expression) bool {
	f := c.file
	return e.operator == "name" && f.constants[e.name] == nil && predefined[e.name].of == nil && f.functions[e.name] == nil &&
		didYouMean(e.name, maps.Keys(f.constants)) == ""
}

// A usage collects the constants that some expressions use, through other constants and functions too.
type usage struct {
	file      *File
	constants map[string]bool
	functions map[string]bool
}

func (f *File) newUsage() usage { return usage{f, map[string]bool{}, map[string]bool{}} }

func (u usage) inExpression(e *expression, bound *scope) {
	e.visit(bound, func(e *expression) {
		if f := u.file.functions[e.name]; e.operator == "call" && f != nil && !u.functions[e.name] {
			u.functions[e.name] = true
			u.inExpression(f.body, bindAll(f.parameters, nil))
		} else if k := u.file.constants[e.name]; e.operator == "name" && k != nil && !u.constants[e.name] {
			u.constants[e.name] = true
			u.inExpression(k.written, nil)
		}
	})
}

func (u usage) inMembers(members []member, bound *scope) {
	for _, m := range members {
		for _, e := range m.arguments {
			u.inExpression(e, bound)
		}
	}
}

func (u usage) inTemplate(t *template, bound *scope) {
	for ; ; t = t.parts[0] {
		for _, e := range t.numbers {
			u.inExpression(e, bound)
		}
		if t.op != Prefix {
			break
		}
	}

	u.inMembers(t.set, bound)
	if slices.Contains([]Op{opSumRange, opCoinRange, opParRange, opLet}, t.op) {
		bound = bound.withOpen(t.name, anyType)
	}
	for _, part := range t.parts {
		u.inTemplate(part, bound)
	}
}

// secretsIn returns the open secrets on which an expression depends.
func (f *File) secretsIn(e *expression) []string {
	u := f.newUsage()
	u.inExpression(e, nil)
	return slices.DeleteFunc(f.Secrets(), func(name string) bool { return !u.constants[name] })
}

// checkSecrets warns of secrets and releases that leave nothing to check.
func (s *linter) checkSecrets(roots []*template) {
	f := s.file
	if at := slices.IndexFunc(f.Assertions, func(a Assertion) bool { return a.Property == secrecy }); at >= 0 && len(f.secrets) == 0 {
		s.warnings.at(f.Assertions[at].Pos, "the model declares no secret, so secrecy holds trivially")
	}
	if len(f.secrets) == 0 && len(f.releases) == 0 {
		return
	}

	used := f.newUsage()
	for _, d := range f.order {
		used.inTemplate(d.body, bindAll(d.parameters, nil))
	}
	for _, t := range roots {
		used.inTemplate(t, nil)
	}
	for _, set := range f.sets {
		used.inMembers(set.written, nil)
	}
	used.inMembers(f.highMembers, nil)

	for _, k := range f.secrets {
		if value := f.constants[k.name].value; k.fixed && k.values.index(value) < 0 {
			s.warnings.at(k.pos, fmt.Sprintf("--set gives %s the value %s, which is not among those of the secret",
				shorten(k.name), shorten(value.String())))
		} else if !k.fixed && !used.constants[k.name] {
			s.warnings.at(k.pos, "no process uses the secret "+shorten(k.name)+", so it cannot leak")
		}
	}

	for _, r := range f.releases {
		named := f.newUsage()
		named.inExpression(r.written, nil)
		if !slices.ContainsFunc(f.secrets, func(k *secret) bool { return named.constants[k.name] }) {
			s.warnings.at(r.written.start(), shorten(r.text)+" names no secret, so releasing it tells nothing")
		}
	}
	if f.releasesAll() {
		s.warnings.at(f.releases[0].written.start(), fmt.Sprintf("releasing %s gives every secret away, so secrecy holds trivially",
			shorten(strings.Join(f.Releases(), ", "))))
	}
}

// releasesAll reports whether there are several worlds, and no two agree on what is released.
func (f *File) releasesAll() bool {
	seen := map[string]bool{}
	for i := range f.countWorlds() {
		w, err := f.worldAt(i)
		if err != nil || seen[w.ReleasedKey()] {
			return false
		}
		seen[w.ReleasedKey()] = true
	}
	return len(seen) > 1
}

// yieldSecretsTo drops what a model declares under the name of a specification's secret, so that its text uses that secret.
func (f *File) yieldSecretsTo(spec *File) {
	for _, theirs := range spec.secrets {
		if k := f.constants[theirs.name]; k != nil && k.enum == nil {
			delete(f.constants, theirs.name)
			f.secrets = slices.DeleteFunc(f.secrets, func(ours *secret) bool { return ours == k.secret })
		}
	}
}
