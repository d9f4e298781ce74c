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

// splitTimes rewrites each undeclared name like x_n, rx_ny_n or the bN of bN(t)
// as the factors that the printed page shows: r x_{n} y_{n}, and b N(t).
func (v vocabulary) splitTimes(tokens []token) []token {
	if v.index == "" {
		return tokens
	}
	split := make([]token, 0, len(tokens))
	for i, t := range tokens {
		var parts []token
		if t.kind == nameToken && len(t.text) <= maxRunTogether && !slices.Contains(latexFunctions, t.text) {
			parts = v.factors(t, t.text, v.startsTime(tokens[i+1:]))
		}
		if parts == nil {
			split = append(split, t)
			continue
		}
		parts[0].indent = t.indent
		split = append(split, parts...)
	}
	return split
}

// startsTime reports whether tokens start with a time, such as _{n-1} or (t).
func (v vocabulary) startsTime(tokens []token) bool {
	if tokens[0].is("_") {
		return true
	}
	return len(tokens) > 2 && tokens[0].opens() && tokens[1].kind == nameToken && tokens[1].text == v.index && !v.declared[v.index] &&
		(tokens[2].closes() || tokens[2].is("+") || tokens[2].is("-"))
}

// factors splits text, the end of the name t, or returns nil. If timed, a time follows it.
func (v vocabulary) factors(t token, text string, timed bool) []token {
	piece := func(k kind, s string, from, to int) token {
		part := token{Span: t.Span, kind: k, text: s, indent: -1}
		if t.Raw() == t.text {
			part.start, part.end = t.end-len(text)+from, t.end-len(text)+to
		}
		return part
	}
	names := func(from, to int) (parts []token, ok bool) {
		words, ok := v.coefficients(text[from:to])
		for _, word := range words {
			parts = append(parts, piece(nameToken, word, from, from+len(word)))
			from += len(word)
		}
		return parts, ok
	}
	if v.declared[keyOf(text)] {
		return []token{piece(nameToken, text, 0, len(text))}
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

// letterPattern finds a letter with its accent and its subscript.
var letterPattern = regexp.MustCompile(`^(` + strings.Join(greek, "|") + `|\pL\pM*)(_?\d+|_\pL)?`)

// coefficients splits text into declared names and letters, each as long as it can be.
func (v vocabulary) coefficients(text string) (names []string, ok bool) {
	for guessed := 0; text != ""; {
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
		// A state without its time, as in xx(t), is likelier a slip.
		if name == "" || guessed > maxGuessed || v.states[keyOf(name)] {
			return nil, false
		}
		names, text = append(names, name), text[len(name):]
	}
	return names, true
}
