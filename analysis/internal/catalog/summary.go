package catalog

import (
	"hash/maphash"
	"slices"
)

// Beside its names, its keywords and the operators "->", "::" and "+", a text has these words.
const (
	// Annotated is a word of a text with JML in it.
	Annotated = "@jml"
	// Function is a word of a text that may hold a lambda or a method reference.
	Function = "@function"
	// Class is a word of a text that may declare a class, with a name or without.
	Class = "@class"
)

// Extending is a word of a text that may declare a direct subtype of a class with a simple name. Functions don't count.
func Extending(class string) string { return "<:" + class }

// Method is a word of a text that may declare a method.
func Method(name string) string { return name + "(" }

// Summary is what the lexer tells of a text.
type Summary struct {
	Package string
	Classes []string // the top-level ones; all of them if the brackets don't balance
	pieces  []piece  // one, unless the text is a buffer's
	text    string   // of a buffer
}

var seed = maphash.MakeSeed()

func hash(word string) uint64 { return maphash.String(seed, word) }

// Has reports whether the text has all of the words, in its code or its annotations.
func (s *Summary) Has(words ...string) bool {
	for _, word := range words {
		wanted := hash(word)
		if !slices.ContainsFunc(s.pieces, func(p piece) bool { return p.has(wanted) }) {
			return false
		}
	}
	return true
}

func (s *Summary) declaresAs(other *Summary) bool {
	return s.Package == other.Package && slices.Equal(s.Classes, other.Classes)
}

// Summarize reads a file, or a part of one.
func Summarize(text string) *Summary { return summarize(text, len(text)+1) }

func summarize(text string, pieceSize int) *Summary {
	s, code := &Summary{}, &scanner{}
	for at := 0; at < len(text) || at == 0; at = max(1, s.pieces[len(s.pieces)-1].end) {
		s.pieces = append(s.pieces, readPiece(code, text, at, at+pieceSize))
	}
	if s.Package, s.Classes = code.pkg, code.topLevel; code.braces != 0 || len(code.parentheses) > 0 {
		s.Classes = code.classes
	}
	return s
}
