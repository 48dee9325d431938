package analysis

import (
	"cmp"
	"crypto/sha256"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/encoding"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/catalog"
	"loopscope/analysis/internal/index"
	"loopscope/analysis/internal/java"
	"loopscope/analysis/internal/source"
)

// File is a snapshot of a source file. It never changes.
type File struct {
	workspace  *Workspace
	path, text string
	encoding   encoding.Encoding // on disk; nil for a buffer
	memo       *memo

	syntax  func() *ast.File
	lines   func() source.Lines
	members func() []member
	digest  func() digest
	outline func() digest // of all but the bodies
	summary func() *catalog.Summary
	units   func() []*index.Unit
}

func newFile(w *Workspace, path, text string) *File {
	f := &File{workspace: w, path: path, text: text, memo: &memo{}}
	f.syntax = sync.OnceValue(f.parse)
	f.lines = sync.OnceValue(func() source.Lines { return source.LinesOf(text) })
	f.members = sync.OnceValue(func() []member { return membersOf(f.syntax()) })
	f.digest = sync.OnceValue(func() digest { return sha256.Sum256([]byte(text)) })
	f.outline = sync.OnceValue(f.digestOutline)
	f.summary = sync.OnceValue(func() *catalog.Summary { return catalog.Summarize(text) })
	f.units = sync.OnceValue(func() []*index.Unit { return index.UnitsOf(f.syntax()) })
	return f
}

func (f *File) isBuffer() bool { return f.encoding == nil }

func (f *File) parse() *ast.File {
	if f.isBuffer() {
		return f.memo.parser.Parse(f.path, f.text)
	}
	return java.Parse(f.path, f.text)
}

func (f *File) digestOutline() digest {
	var outline []byte
	at := 0
	for _, m := range f.members() {
		if body := m.decl.BodySpan; body != (Span{}) && body.Start >= at {
			outline, at = append(append(outline, f.text[at:body.Start]...), "{}"...), body.End
		}
	}
	return sha256.Sum256(append(outline, f.text[at:]...))
}

func membersOf(file *ast.File) (all []member) {
	var add func(prefix string, classes []*ast.Class)
	add = func(prefix string, classes []*ast.Class) {
		for _, class := range classes {
			for _, decl := range class.Methods {
				all = append(all, member{class: class, className: prefix + class.Name, decl: decl})
			}
			add(prefix+class.Name+".", class.Classes)
		}
	}
	add("", file.Classes)
	slices.SortStableFunc(all, func(a, b member) int { return cmp.Compare(a.decl.NameSpan.Start, b.decl.NameSpan.Start) })
	return all
}

// memberAt is the member whose contract, header or body holds an offset.
func (f *File) memberAt(offset int) (member, bool) {
	for _, m := range f.members() {
		if ast.Touches(m.decl.Span, offset) && !m.decl.Implicit {
			return m, true
		}
	}
	return member{}, false
}

// Path is the file's absolute path, or its buffer's key.
func (f *File) Path() string { return f.path }

// Text is the file's content, in UTF-8.
func (f *File) Text() string { return f.text }

// Annotated reports whether the file holds any JML.
func (f *File) Annotated() bool { return len(f.syntax().Annotations) > 0 }

// Position is an offset's line and column, from 1. The column counts characters.
func (f *File) Position(offset int) (line, column int) {
	offset = max(0, min(offset, len(f.text)))
	line = f.lines().Of(offset)
	return line, 1 + utf8.RuneCountInString(f.text[f.lines()[line-1]:offset])
}

// Line is the span of a line, from 1, without its end. It is empty if there is no such line.
func (f *File) Line(n int) Span {
	lines := f.lines()
	if n < 1 || n > len(lines) {
		return Span{Start: len(f.text), End: len(f.text)}
	}
	span := Span{Start: lines[n-1], End: len(f.text)}
	if length := strings.IndexAny(f.text[span.Start:], "\r\n"); length >= 0 {
		span.End = span.Start + length
	}
	return span
}
