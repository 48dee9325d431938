package catalog

import (
	"maps"
	"slices"
	"strings"

	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
)

// A buffer is read in pieces that end between the members of a top-level class, so that an edit reads only one again.

const bufferPieceSize = 4096

type piece struct {
	end      int
	words    []uint64 // sorted hashes
	declares bool     // a package or a class
	isLast   bool
}

func (p piece) has(word uint64) bool {
	_, found := slices.BinarySearch(p.words, word)
	return found
}

// readPiece reads on to the first end of a member that is not before an offset.
func readPiece(code *scanner, text string, start, soonest int) piece {
	code.words = map[uint64]struct{}{}
	annotations, classes, pkg := &scanner{words: code.words}, len(code.classes), code.pkg
	p := piece{end: len(text), isLast: true}
	lexer, run := lex.Lexer{Text: text, At: start, Limit: len(text)}, jml.Run{Text: text}
	for t := lexer.Next(); t.Kind != lex.End; t = lexer.Next() {
		if t.Kind != lex.Comment {
			if code.read(t); t.Text == ";" || t.Text == "{" || t.Text == "}" { // no clause goes on past these
				run = jml.Run{Text: text}
			}
			if t.End >= soonest && code.isBetweenMembers() {
				p.end, p.isLast = t.End, false
				break
			}
		} else if body, isJML := run.Add(t); isJML {
			code.add(Annotated)
			inner := lex.Lexer{Text: text, At: body.Start, Limit: body.End, JML: true}
			for t := inner.Next(); t.Kind != lex.End; t = inner.Next() {
				annotations.read(t)
			}
		}
	}
	p.words, p.declares = slices.Sorted(maps.Keys(code.words)), len(code.classes) > classes || code.pkg != pkg
	return p
}

func (s *scanner) isBetweenMembers() bool {
	isAtRest := len(s.parentheses) == 0 && !s.inSupertypes && s.creating == nil && !s.inPackage
	return s.last.Text == "}" && s.braces == 1 && isAtRest
}

// summarizeBuffer reads a buffer's text, given the summary of an earlier one or nil.
func summarizeBuffer(text string, earlier *Summary) *Summary {
	if s := earlier.edited(text); s != nil {
		return s
	}
	s := summarize(text, bufferPieceSize)
	s.text = text
	return s
}

// edited is the summary of a text that differs in one piece, which declares nothing. Otherwise it is nil.
func (s *Summary) edited(text string) *Summary {
	if s == nil {
		return nil
	}
	i, start, growth := 0, 0, len(text)-len(s.text)
	for i < len(s.pieces)-1 && strings.HasPrefix(text[start:], s.text[start:s.pieces[i].end]) {
		i, start = i+1, s.pieces[i].end
	}
	old := s.pieces[i]
	if i == 0 || old.isLast || old.declares || old.end+growth <= start || !strings.HasSuffix(text, s.text[old.end:]) {
		return nil
	}
	code := &scanner{braces: 1, last: lex.Token{Kind: lex.Operator, Text: "}"}}
	again := readPiece(code, text, start, old.end+growth)
	if again.isLast || again.declares || again.end != old.end+growth {
		return nil
	}
	next := &Summary{Package: s.Package, Classes: s.Classes, pieces: slices.Clone(s.pieces), text: text}
	for later := i + 1; later < len(next.pieces); later++ {
		next.pieces[later].end += growth
	}
	next.pieces[i] = again
	return next
}
