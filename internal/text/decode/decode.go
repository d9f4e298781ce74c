// Package decode turns a text file into a string, however it was saved.
package decode

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const byteOrderMark = "\uFEFF"

var lineEnds = strings.NewReplacer(
	"\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u0085", "\n", "\u2028", "\n", "\u2029", "\n",
)

// documents are the files that start as text but are not. TextEdit saves rich text unasked.
var documents = map[string]string{"%PDF-": "a PDF file", `{\rtf`: "rich text (RTF)"}

// garbled finds a Greek letter or a minus sign whose UTF-8 was read as
// Windows-1252 and saved again. Read as it stands, γ would be Î cubed.
var garbled = regexp.MustCompile(`^([ÎÏ][\x{80}-\x{bf}€‚ƒ„…†‡ˆ‰‘’“”•˜™]|âˆ’)`)

// Text decodes UTF-8, UTF-16 or Windows-1252, with or without a byte-order
// mark. In the result every line ends in "\n" alone.
func Text(data []byte) (string, error) {
	for start, kind := range documents {
		if bytes.HasPrefix(data, []byte(start)) {
			return "", fmt.Errorf("this is %s; copy what it says into a file of plain text", kind)
		}
	}
	text, err := characters(data)
	if err != nil {
		return "", err
	}
	if strings.ContainsRune(text, 0) {
		return "", errors.New("this is not a text file; save it as plain text in UTF-8")
	}
	for i, r := range text {
		if r != 'Î' && r != 'Ï' && r != 'â' {
			continue
		}
		if found := garbled.FindString(text[i:]); found != "" {
			return "", fmt.Errorf("line %d has %q, where a character was garbled when the file was saved; "+
				"type it again",
				1+strings.Count(text[:i], "\n"), found)
		}
	}
	// Old Windows tools end a file with Ctrl-Z.
	return lineEnds.Replace(strings.TrimSuffix(strings.TrimLeft(text, byteOrderMark), "\x1a")), nil
}

// IsLegacy reports whether Text takes data for Windows-1252, which is a guess
// among the code pages.
func IsLegacy(data []byte) bool { return !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 }

func characters(data []byte) (string, error) {
	if wide := wideEncoding(data); wide != nil {
		text, err := wide.NewDecoder().Bytes(data)
		if err != nil || bytes.ContainsRune(text, utf8.RuneError) {
			return "", errors.New("the file is cut off or is not text; save it as plain text in UTF-8")
		}
		return string(text), nil
	}
	if !IsLegacy(data) {
		return string(data), nil
	}
	if line, mixed := firstStrayByte(data); mixed {
		return "", fmt.Errorf("line %d is not UTF-8, though other parts of the file are; "+
			"retype it and save the file as UTF-8", line)
	}
	return charmap.Windows1252.NewDecoder().String(string(data))
}

// wideEncoding recognises UTF-16 and UTF-32 by their marks. Without a mark,
// UTF-16 shows in the zero byte of each ASCII character.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	for i, b := range data {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(side int) bool { return 4*zeros[side] > len(data) && 8*zeros[1-side] < zeros[side] }
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xff\xfe")), mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte("\xfe\xff")), mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// firstStrayByte returns the line of the first byte that is not UTF-8, and
// whether the data also holds UTF-8 that Windows-1252 would garble.
func firstStrayByte(data []byte) (line int, mixed bool) {
	for i := 0; i < len(data); {
		r, size := utf8.DecodeRune(data[i:])
		if size > 1 {
			mixed = true
		} else if r == utf8.RuneError && line == 0 {
			line = 1 + bytes.Count(data[:i], []byte("\n"))
		}
		i += size
	}
	return line, mixed
}
