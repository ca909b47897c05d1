package calculus

import "slices"

// markKeywords finds each let, fun and enum that is a keyword. None of them is reserved,
// so it is one only where it could not be the name of an action or a constant.
func markKeywords(tokens []token) {
	defer markDowngrades(tokens)

	depth, letIsConstant := 0, false
	for i := 1; i < len(tokens) && !letIsConstant; i++ {
		letIsConstant = tokens[i].is("let") && tokens[i-1].is("const")
	}

	for i, t := range tokens {
		depth = t.depthAfter(depth)
		switch {
		case t.kind != wordToken || t.text != "let" && t.text != "fun" && t.text != "enum" || i+2 >= len(tokens):
		case tokens[i+1].kind != wordToken && tokens[i+1].kind != nameToken || !startsDefinition(tokens[i+1:]):
		case tokens[i+1].kind == wordToken, depth > 0, !mayEndStatement(tokens, i, letIsConstant):
			tokens[i].kind = keywordToken
		}
	}
}

// mayEndStatement reports whether a word before "Name =" may be the last of a statement, with a definition after it.
func mayEndStatement(tokens []token, at int, letIsConstant bool) bool {
	if at == 0 || at+3 < len(tokens) && tokens[at+3].is("{") {
		return false
	}

	before := tokens[at-1]
	if before.is(",") || before.is("high") && (at < 2 || !slices.ContainsFunc([]string{`\`, "/"}, tokens[at-2].is)) {
		return true // a high action
	}
	if tokens[at].is("let") {
		return letIsConstant
	}
	return before.kind == symbolToken && !before.closes() && !before.is(";") || slices.ContainsFunc(innerKeywords, before.is)
}

// depthAfter returns how many brackets are open after a token, given how many were before it.
func (t token) depthAfter(depth int) int {
	switch {
	case t.kind == symbolToken && t.opens():
		return depth + 1
	case t.kind == symbolToken && t.closes():
		return max(0, depth-1)
	}
	return depth
}

func (t token) isKeyword(text string) bool { return t.kind == keywordToken && t.text == text }

// declaresData reports whether t starts an enum or a function.
func (t token) declaresData() bool { return t.kind == keywordToken && t.text != "let" }
