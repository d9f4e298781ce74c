package command

import (
	"strings"
	"unicode"
)

// ShellWords joins words into a command line for a POSIX shell. It prefers
// double quotes, which the shells of Windows read in the same way.
func ShellWords(words []string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r) && !strings.ContainsRune("-+=,./_:", r)
	}
	quoted := make([]string, len(words))
	for i, word := range words {
		switch {
		case word != "" && word[0] != '=' && !strings.ContainsFunc(word, special):
			quoted[i] = word
		case !strings.ContainsAny(word, "\"$`\\!"):
			quoted[i] = `"` + word + `"`
		default:
			quoted[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// CommandWords returns the start of a command line that runs the named command on the input.
func (in *Input) CommandWords(name string) []string {
	if in.Operand != StandardInput && strings.HasPrefix(in.Operand, "-") {
		return []string{"verdict", name, "./" + in.Operand} // lest it be read as a flag
	}
	return []string{"verdict", name, in.Operand}
}

// SplitAtCommas splits a list at the commas outside brackets.
func SplitAtCommas(text string) (parts []string) {
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth == 0:
			parts, start = append(parts, text[start:i]), i+1
		}
	}
	return append(parts, text[start:])
}

// SettingFlags spells --use and --set.
func SettingFlags(use, set []string) []string {
	var words []string
	if len(use) > 0 {
		words = append(words, "--use", strings.Join(use, ","))
	}
	if len(set) > 0 {
		words = append(words, "--set", strings.Join(set, ","))
	}
	return words
}
