// Package position converts between byte offsets and the lines and characters of LSP.
package position

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

// Encoding is the unit in which a position counts characters.
type Encoding = protocol.PositionEncodingKind

// The encodings.
const (
	UTF8  = protocol.PositionEncodingKindUTF8
	UTF16 = protocol.PositionEncodingKindUTF16
	UTF32 = protocol.PositionEncodingKindUTF32
)

// Negotiate is the first encoding on offer that we know, or else the one that every client has.
func Negotiate(offered []Encoding) Encoding {
	for _, e := range offered {
		if e == UTF8 || e == UTF16 || e == UTF32 {
			return e
		}
	}
	return UTF16
}

// Mapper converts the positions of one text, whose lines end in LF, CRLF or CR. It never changes.
type Mapper struct {
	text       string
	encoding   Encoding
	lineStarts []int
}

// NewMapper indexes a text's lines.
func NewMapper(text string, e Encoding) *Mapper {
	starts := make([]int, 1, 1+strings.Count(text, "\n"))
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n") {
			starts = append(starts, i+1)
		}
	}
	return &Mapper{text, e, starts}
}

// Text is the text that is mapped.
func (m *Mapper) Text() string { return m.text }

// line is a line's text without its end.
func (m *Mapper) line(n int) string {
	end := len(m.text)
	if n+1 < len(m.lineStarts) {
		end = m.lineStarts[n+1]
	}
	return strings.TrimRight(m.text[m.lineStarts[n]:end], "\r\n")
}

// next measures the first character of a text, in bytes and in the encoding's units.
func (m *Mapper) next(text string) (bytes int, units uint32) {
	r, bytes := utf8.DecodeRuneInString(text)
	switch m.encoding {
	case UTF8:
		return bytes, uint32(bytes)
	case UTF32:
		return bytes, 1
	default:
		return bytes, uint32(utf16.RuneLen(r))
	}
}

// Offset is a position's offset. One past the end of its line or of the text, or inside a character, moves back.
func (m *Mapper) Offset(p protocol.Position) int {
	if int64(p.Line) >= int64(len(m.lineStarts)) {
		return len(m.text)
	}
	line, column := m.line(int(p.Line)), 0
	for left := p.Character; column < len(line); {
		bytes, units := m.next(line[column:])
		if units > left {
			break
		}
		column, left = column+bytes, left-units
	}
	return m.lineStarts[p.Line] + column
}

// Position is an offset's position.
func (m *Mapper) Position(offset int) protocol.Position {
	offset = max(0, offset)
	n, startsLine := slices.BinarySearch(m.lineStarts, offset)
	if !startsLine {
		n--
	}
	p := protocol.Position{Line: uint32(n)}
	for line, column := m.line(n), 0; column < len(line); {
		bytes, units := m.next(line[column:])
		if column += bytes; m.lineStarts[n]+column > offset {
			break
		}
		p.Character += units
	}
	return p
}

// Range is the range between two offsets.
func (m *Mapper) Range(start, end int) protocol.Range {
	return protocol.Range{Start: m.Position(start), End: m.Position(max(start, end))}
}

// Offsets are the ends of a range. It may start on the line after the last, where editors append.
func (m *Mapper) Offsets(r protocol.Range) (start, end int, err error) {
	switch {
	case r.End.Line < r.Start.Line || r.End.Line == r.Start.Line && r.End.Character < r.Start.Character:
		return 0, 0, fmt.Errorf("the range on line %d ends before it starts", int64(r.Start.Line)+1)
	case int64(r.Start.Line) > int64(len(m.lineStarts)):
		return 0, 0, fmt.Errorf("there is no line %d", int64(r.Start.Line)+1)
	}
	return m.Offset(r.Start), m.Offset(r.End), nil
}

// Replace maps the text with a range replaced.
func (m *Mapper) Replace(r protocol.Range, text string) (*Mapper, error) {
	start, end, err := m.Offsets(r)
	if err != nil {
		return nil, err
	}
	return NewMapper(m.text[:start]+text+m.text[end:], m.encoding), nil
}
