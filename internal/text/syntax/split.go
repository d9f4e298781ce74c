package syntax

import (
	"regexp"
	"slices"
	"strings"
)

const (
	// maxRunTogether is the longest name that may be several factors.
	maxRunTogether = 32
	// maxGuessed is the most undeclared letters that may stand before a state.
	// More of them are likelier a word.
	maxGuessed = 2
)

// split rewrites each undeclared name like x_n or rx_ny_n, or in bN(t) or re^{-x},
// as the factors that the printed page shows: r x_{n} y_{n}, b N(t), r e^{-x}.
func (v vocabulary) split(tokens []token) []token {
	if v.declared == nil {
		return tokens
	}
	split := make([]token, 0, len(tokens))
	for i, t := range tokens {
		var parts []token
		if t.kind == nameToken && len(t.text) <= maxRunTogether && !slices.Contains(latexFunctions, t.text) {
			parts = v.factors(t, t.text, v.startsTime(tokens[i+1:]))
			if parts == nil && strings.HasSuffix(t.text, "e") && tokens[i+1].is("^") && tokens[i+2].is("{") {
				parts = v.exponential(t)
			}
		}
		if parts == nil {
			split = append(split, t)
			continue
		}
		parts[0].indent = t.indent
		if split = append(split, parts...); len(split) > maxTokens {
			panic(tooLong(t.Span))
		}
	}
	return split
}

// startsTime reports whether tokens start with a time, such as _{n-1} or (t).
func (v vocabulary) startsTime(tokens []token) bool {
	if tokens[0].is("_") {
		return true
	}
	return len(tokens) > 2 && tokens[0].opens() && tokens[1].isWord(v.index) && !v.declared[v.index] &&
		(tokens[2].closes() || tokens[2].is("+") || tokens[2].is("-"))
}

// factors splits text, the end of the name t, or returns nil. If timed, a time follows it.
func (v vocabulary) factors(t token, text string, timed bool) []token {
	skipped := len(t.text) - len(text)
	piece := func(k kind, s string, from, to int) token { return t.piece(k, s, skipped+from, skipped+to) }
	// A state without its time, as in xx(t), is likelier a slip.
	names := func(from, to int) ([]token, bool) {
		parts, ok := v.coefficients(t, skipped+from, skipped+to)
		return parts, ok && !slices.ContainsFunc(parts, func(t token) bool { return v.states[keyOf(t.text)] })
	}
	if v.declared[keyOf(text)] {
		return []token{piece(nameToken, text, 0, len(text))}
	}
	if v.index == "" {
		return nil
	}
	end := strings.Index(text, "_"+v.index)
	if end < 0 && timed {
		end = len(text)
	}
	for start := range text[:max(end, 0)] {
		if !v.timed[keyOf(text[start:end])] {
			continue
		}
		parts, ok := names(0, start)
		if !ok {
			continue
		}
		if parts = append(parts, piece(nameToken, text[start:end], start, end)); end == len(text) {
			return parts
		}
		parts = append(parts, piece(symbolToken, "_", end, end+1), piece(symbolToken, "{", end+1, end+1),
			piece(nameToken, v.index, end+1, end+2), piece(symbolToken, "}", end+2, end+2))
		if more := v.factors(t, text[end+2:], timed); more != nil {
			return append(parts, more...)
		}
		// The rest of x_new is no product.
		if more, ok := names(end+2, len(text)); ok && len(more) <= 1 {
			return append(parts, more...)
		}
	}
	return nil
}

// exponential splits the e off the end of a name, or returns nil.
func (v vocabulary) exponential(t token) []token {
	end := len(t.text) - 1
	parts, ok := v.coefficients(t, 0, end)
	// An undeclared x_e is one name.
	if !ok || letterPattern.FindString(t.text) == t.text {
		return nil
	}
	return append(parts, t.piece(nameToken, "e", end, end+1))
}

// piece returns a token that stands for a stretch of the name t.
func (t token) piece(k kind, text string, from, to int) token {
	part := token{Span: t.Span, kind: k, text: text, indent: -1}
	if t.Raw() == t.text {
		part.start, part.end = t.start+from, t.start+to
	}
	return part
}

// letterPattern finds a letter with its accent and its subscript.
var letterPattern = regexp.MustCompile(`^(` + strings.Join(greek, "|") + `|\pL\pM*)(_?\d+|_\pL)?`)

// coefficients splits a stretch of the name t into declared names and letters,
// each as long as it can be.
func (v vocabulary) coefficients(t token, from, to int) (names []token, ok bool) {
	for guessed := 0; from < to; {
		text := t.text[from:to]
		name := letterPattern.FindString(text)
		if isOneLetter(strings.TrimRightFunc(keyOf(text), isDigit)) {
			name = text
		}
		for end := range text + " " {
			if end > len(name) && v.declared[keyOf(text[:end])] {
				name = text[:end]
			}
		}
		if !v.declared[keyOf(name)] {
			guessed++
		}
		if name == "" || guessed > maxGuessed {
			return nil, false
		}
		names, from = append(names, t.piece(nameToken, name, from, from+len(name))), from+len(name)
	}
	return names, true
}
