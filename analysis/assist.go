package analysis

import (
	"context"
	"iter"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/assist"
)

type (
	// WordKind is what a word of an annotation, or a proposal for one, is.
	WordKind = assist.Kind
	// Location is a span in some file.
	Location = assist.Location
	// Description says what a word is.
	Description = assist.Description
	// Proposal is something that may be written.
	Proposal = assist.Proposal
	// Highlight is a token of an annotation, and what it is.
	Highlight = assist.Highlight
)

// The kinds of word.
const (
	KeywordWord   = assist.Keyword
	ModifierWord  = assist.Modifier
	TypeWord      = assist.Type
	ParameterWord = assist.Parameter
	VariableWord  = assist.Variable
	FieldWord     = assist.Field
	MethodWord    = assist.Method
	NumberWord    = assist.Number
	StringWord    = assist.String
	OperatorWord  = assist.Operator
	SnippetWord   = assist.Snippet
)

// ErrNoName says that an offset is not on a name in an annotation.
var ErrNoName = assist.ErrNoName

// Assistant answers an editor's questions about a file's annotations, and none about the Java around them.
// It needs no solver, and is safe for concurrent use.
type Assistant struct {
	file     *File
	settings Settings
}

// Assistant is cheap to make.
func (f *File) Assistant(s Settings) Assistant { return Assistant{f, s} }

// document sees the other files as they are now.
func (a Assistant) document() *assist.Document {
	return assist.New(newLookup(a.file, a.settings), a.file.syntax())
}

// Describe explains the keyword or name at an offset.
func (a Assistant) Describe(offset int) (Description, bool) { return a.document().Describe(offset) }

// Complete lists what may replace the word that ends at an offset, the likeliest first.
func (a Assistant) Complete(offset int) (replaced Span, _ []Proposal) {
	return a.document().Complete(offset)
}

// Highlights lists the tokens of all annotations, in order.
func (a Assistant) Highlights() []Highlight { return a.document().Highlights() }

// Definition is where the name at an offset is declared.
func (a Assistant) Definition(offset int) (Location, bool) { return a.document().Definition(offset) }

// References lists the uses of the name at an offset: in buffers, under the source roots, and under some folders.
func (a Assistant) References(ctx context.Context, offset int, withDeclaration bool, folders []string) []Location {
	return a.document().References(ctx, offset, withDeclaration, a.search(ctx, folders))
}

// Renamable is the name at an offset, or why it cannot be renamed.
func (a Assistant) Renamable(offset int) (Span, error) { return a.document().Renamable(offset) }

// Rename lists the places, in Java too, where a new name replaces the one at an offset, or says why it cannot.
func (a Assistant) Rename(ctx context.Context, offset int, name string, folders []string) ([]Location, error) {
	return a.document().Rename(ctx, offset, name, a.search(ctx, folders))
}

func (a Assistant) search(ctx context.Context, folders []string) assist.Search {
	return func(words ...string) iter.Seq[*assist.Document] {
		return func(yield func(*assist.Document) bool) {
			for _, path := range a.neighbours(folders) {
				if ctx.Err() != nil {
					return
				}
				f, err := a.file.workspace.Load(path)
				if err != nil || !slices.ContainsFunc(words, func(word string) bool { return strings.Contains(f.text, word) }) {
					continue
				}
				files := newLookup(f, a.settings)
				files.files[a.file.path] = usedFile{file: a.file} // the version that was asked about
				if !yield(assist.New(files, f.syntax())) {
					return
				}
			}
		}
	}
}

// neighbours lists the other files that may use this one.
func (a Assistant) neighbours(folders []string) []string {
	if !filepath.IsAbs(a.file.path) {
		return nil
	}
	w := a.file.workspace
	paths, _ := JavaFiles(slices.Concat(folders, newLookup(a.file, Settings{}).Roots(a.file.syntax()), a.settings.SourceRoots)) // what cannot be read is not found
	w.mu.Lock()
	paths = slices.AppendSeq(paths, maps.Keys(w.buffers))
	w.mu.Unlock()
	slices.Sort(paths)
	return slices.DeleteFunc(slices.Compact(paths), func(path string) bool { return path == a.file.path })
}
