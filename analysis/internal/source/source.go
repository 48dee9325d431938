// Package source decodes files, and maps offsets to lines.
package source

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// Encoding finds an encoding by its name.
func Encoding(name string) (encoding.Encoding, error) {
	found, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("the encoding %q is not known", name)
	}
	return found, nil
}

// Detect takes a byte-order mark at its word, then the chosen encoding if there is one.
// Otherwise text is UTF-16 if its first character is, UTF-8 if it can be, and else Windows-1252.
func Detect(content []byte, chosen encoding.Encoding) encoding.Encoding {
	switch {
	case bytes.HasPrefix(content, []byte("\xef\xbb\xbf")):
		return unicode.UTF8BOM
	case bytes.HasPrefix(content, []byte("\xff\xfe")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(content, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case chosen != nil:
		return chosen
	case len(content) > 1 && content[0] != 0 && content[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(content) > 1 && content[0] == 0 && content[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(content):
		return encoding.Nop
	}
	return charmap.Windows1252
}

// Lines holds the offsets at which a text's lines start. A line ends with LF, CRLF or CR.
type Lines []int

// LinesOf indexes a text.
func LinesOf(text string) Lines {
	lines := Lines{0}
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			lines = append(lines, i+1)
		}
	}
	return lines
}

// Of is the line of an offset, from 1.
func (l Lines) Of(offset int) int {
	line, _ := slices.BinarySearch(l, offset+1)
	return max(1, line)
}

// LineEnd is the line end that a text uses.
func LineEnd(text string) string {
	switch i := strings.IndexAny(text, "\r\n"); {
	case i < 0 || text[i] == '\n':
		return "\n"
	case strings.HasPrefix(text[i:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}

// Margin is the blanks at the start of an offset's line, and whether only they stand before the offset.
func Margin(text string, offset int) (margin string, alone bool) {
	line := text[strings.LastIndexAny(text[:offset], "\r\n")+1 : offset]
	rest := strings.TrimLeft(line, " \t\f")
	return line[:len(line)-len(rest)], rest == ""
}
