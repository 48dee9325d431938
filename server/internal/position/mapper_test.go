package position

import (
	"regexp"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
)

func at(line, character uint32) protocol.Position {
	return protocol.Position{Line: line, Character: character}
}

func TestOffset(t *testing.T) {
	const text = "é😀x\r\nb\rc\n"
	for _, c := range []struct {
		name     string
		encoding Encoding
		position protocol.Position
		want     int
	}{
		{"bytes", UTF8, at(0, 6), 6},
		{"code units", UTF16, at(0, 3), 6},
		{"code points", UTF32, at(0, 2), 6},
		{"inside a surrogate pair", UTF16, at(0, 2), 2},
		{"inside a character", UTF8, at(0, 1), 0},
		{"past the line", UTF16, at(0, 99), 7},
		{"after CRLF", UTF16, at(1, 0), 9},
		{"after CR", UTF16, at(2, 0), 11},
		{"past the text", UTF16, at(9, 0), len(text)},
	} {
		if got := NewMapper(text, c.encoding).Offset(c.position); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

var lineEnd = regexp.MustCompile(`\r\n|\r|\n`)

// slowOffset is the specification of Offset.
func slowOffset(text string, e Encoding, p protocol.Position) int {
	start := 0
	for line, ending := range append(lineEnd.FindAllStringIndex(text, -1), []int{len(text), len(text)}) {
		if uint32(line) != p.Line {
			start = ending[1]
			continue
		}
		for prefix := []rune(text[start:ending[0]]); ; prefix = prefix[:len(prefix)-1] {
			if units := map[Encoding]int{UTF8: len(string(prefix)), UTF16: len(utf16.Encode(prefix)), UTF32: len(prefix)}; uint32(units[e]) <= p.Character {
				return start + len(string(prefix))
			}
		}
	}
	return len(text)
}

func FuzzReplace(f *testing.F) {
	f.Add("a😀b\r\nc\rd\n", "é\n", uint32(0), uint32(2), uint32(2), uint32(1))
	f.Add("a\rb", "\n", uint32(1), uint32(0), uint32(1), uint32(0))
	f.Add("a", "b", uint32(1), uint32(0), uint32(1<<32-1), uint32(1<<32-1))
	f.Add("ab", "", uint32(0), uint32(2), uint32(0), uint32(1))
	f.Fuzz(func(t *testing.T, text, inserted string, line, character, endLine, endCharacter uint32) {
		if !utf8.ValidString(text) || !utf8.ValidString(inserted) {
			t.Skip("JSON carries only valid text")
		}
		r := protocol.Range{Start: at(line, character), End: at(endLine, endCharacter)}
		reversed := endLine < line || endLine == line && endCharacter < character
		invalid := reversed || line > uint32(len(lineEnd.Split(text, -1)))
		for _, e := range []Encoding{UTF8, UTF16, UTF32} {
			edited, err := NewMapper(text, e).Replace(r, inserted)
			if (err != nil) != invalid {
				t.Fatalf("%s: the error is %v", e, err)
			} else if invalid {
				continue
			}
			want := text[:slowOffset(text, e, r.Start)] + inserted + text[slowOffset(text, e, r.End):]
			if edited.Text() != want {
				t.Fatalf("%s: got %q, want %q", e, edited.Text(), want)
			}
			for offset, next := range want {
				insideCRLF := next == '\n' && offset > 0 && want[offset-1] == '\r'
				if back := edited.Offset(edited.Position(offset)); back != offset && !insideCRLF {
					t.Fatalf("%s: offset %d of %q comes back as %d", e, offset, want, back)
				}
			}
		}
	})
}
