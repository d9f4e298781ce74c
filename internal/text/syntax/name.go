package syntax

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// greek lists the letters' names in the order of the alphabet, from α and from Α.
var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron
	pi rho sigma sigma tau upsilon phi chi psi omega`)

// accents names the marks that papers put on letters: b̂ is bhat.
var accents = map[rune]string{'\u0302': "hat", '\u0303': "tilde", '\u0304': "bar", '\u0305': "bar"}

// greekName returns the name of a Greek letter, or "".
func greekName(r rune) string {
	switch {
	case 'α' <= r && r <= 'ω':
		return greek[r-'α']
	case 'Α' <= r && r <= 'Ω':
		name := greek[r-'Α']
		return strings.ToUpper(name[:1]) + name[1:]
	}
	return ""
}

// greekLetters maps the names of the letters back to them.
var greekLetters = func() map[string]rune {
	letters := map[string]rune{}
	for i := range rune(len(greek)) {
		letters[greekName('α'+i)], letters[greekName('Α'+i)] = 'α'+i, 'Α'+i
	}
	return letters
}()

// Canonical returns the key that all spellings of a name share: γ₁, γ_1,
// \gamma_{1} and gamma1 all give "gamma1". Other text comes back unchanged.
func Canonical(name string) string {
	if n, err := ParseExpr("", name); err == nil {
		if n, ok := n.(*Name); ok && n.Primes == 0 {
			return n.Key
		}
	}
	return name
}

// keyOf spells out Greek letters and accents, and drops the underscore between
// a letter and a digit.
func keyOf(spelling string) string {
	var key strings.Builder
	runes := []rune(norm.NFD.String(spelling))
	for i, r := range runes {
		switch {
		case r == '_' && i > 0 && i+1 < len(runes) && isDigit(runes[i+1]) && !isDigit(runes[i-1]):
		case greekName(r) != "":
			key.WriteString(greekName(r))
		case accents[r] != "":
			key.WriteString(accents[r])
		default:
			key.WriteRune(r)
		}
	}
	return norm.NFC.String(key.String())
}

// A Symbol is a name taken apart for typesetting: R0hat is R, "hat" and 0.
type Symbol struct {
	// Base is a letter or a word. Greek is the name of its letter, if it is one.
	Base, Greek string
	// Accent is "hat", "bar", "tilde", "star" or "".
	Accent    string
	Subscript string
}

// Typeset takes a name apart.
func Typeset(name string) Symbol {
	var s Symbol
	s.Base, s.Subscript, _ = strings.Cut(keyOf(name), "_")
	digits := func() {
		if stem := strings.TrimRightFunc(s.Base, isDigit); stem != s.Base && stem != "" {
			s.Base, s.Subscript = stem, strings.TrimSuffix(s.Base[len(stem):]+","+s.Subscript, ",")
		}
	}
	digits()
	for _, accent := range []string{"hat", "bar", "tilde", "star"} {
		stem, ok := strings.CutSuffix(s.Base, accent)
		if ok && s.Accent == "" && isOneLetter(strings.TrimRightFunc(stem, isDigit)) {
			s.Base, s.Accent = stem, accent
			digits()
		}
	}
	if s.Base == "" {
		return Symbol{Base: name}
	}
	word := Word(s.Base)
	s.Base, s.Greek = word.Base, word.Greek
	return s
}

// Word returns a word as a Symbol, which is a Greek letter if the word names one.
func Word(text string) Symbol {
	if letter, ok := greekLetters[text]; ok {
		return Symbol{Base: string(letter), Greek: text}
	}
	return Symbol{Base: text}
}

// isOneLetter reports whether a key stands for a single letter.
func isOneLetter(key string) bool {
	runes := []rune(key)
	return len(runes) == 1 && isLetter(runes[0]) || greekLetters[key] != 0
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isLetter(r rune) bool {
	return (unicode.IsLetter(r) || r == '∆') && !isSubscript(r) && !isSuperscript(r) && r != 'ˆ' && r != 'ʹ' && r != 'ʼ'
}

func isSubscript(r rune) bool {
	return '₀' <= r && r <= 'ₜ' || 'ᵢ' <= r && r <= 'ᵪ' || r == 'ⱼ'
}

func isSuperscript(r rune) bool {
	return r > unicode.MaxASCII &&
		strings.ContainsRune("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻᵅᵝᵞᵟᶿᴬᴮᴰᴱᴳᴴᴵᴶᴷᴸᴹᴺᴼᴾᴿᵀᵁⱽᵂ", r)
}

// plain undoes typography: ligatures, italic and bold letters, raised and
// lowered characters, and the variant forms of Greek letters.
func plain(text string) string { return norm.NFKC.String(strings.ReplaceAll(text, "∆", "Δ")) }
