package catalog

import (
	"hash/maphash"
	"slices"

	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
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
	words   []uint64 // sorted hashes
}

var seed = maphash.MakeSeed()

func hash(word string) uint64 { return maphash.String(seed, word) }

// Has reports whether the text has all of the words, in its code or its annotations.
func (s *Summary) Has(words ...string) bool {
	for _, word := range words {
		if _, found := slices.BinarySearch(s.words, hash(word)); !found {
			return false
		}
	}
	return true
}

func (s *Summary) declaresAs(other *Summary) bool {
	return s.Package == other.Package && slices.Equal(s.Classes, other.Classes)
}

// Summarize reads a file, or a part of one.
func Summarize(text string) *Summary {
	words := map[uint64]struct{}{}
	code, annotations := &scanner{words: words}, &scanner{words: words}
	lexer, run := lex.Lexer{Text: text, Limit: len(text)}, jml.Run{Text: text}
	for t := lexer.Next(); t.Kind != lex.End; t = lexer.Next() {
		if t.Kind != lex.Comment {
			if code.read(t); t.Text == ";" || t.Text == "{" || t.Text == "}" { // no clause goes on past these
				run = jml.Run{Text: text}
			}
			continue
		}
		body, isJML := run.Add(t)
		if !isJML {
			continue
		}
		code.add(Annotated)
		inner := lex.Lexer{Text: text, At: body.Start, Limit: body.End, JML: true}
		for t := inner.Next(); t.Kind != lex.End; t = inner.Next() {
			annotations.read(t)
		}
	}
	s := &Summary{Package: code.pkg, Classes: code.topLevel, words: make([]uint64, 0, len(words))}
	if code.braces != 0 || len(code.parentheses) > 0 {
		s.Classes = code.classes
	}
	for word := range words {
		s.words = append(s.words, word)
	}
	slices.Sort(s.words)
	return s
}
