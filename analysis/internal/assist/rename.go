package assist

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/resolve"
	"loopscope/analysis/internal/source"
)

// ErrNoName says that an offset is not on a name in an annotation.
var ErrNoName = errors.New("there is no name of an annotation here")

// Renamable is the name at an offset, or why it cannot be renamed.
func (d *Document) Renamable(offset int) (ast.Span, error) {
	o, err := d.renamable(offset)
	return o.span, err
}

func (d *Document) renamable(offset int) (occurrence, error) {
	o, found := d.occurrenceAt(offset)
	if !found {
		return o, ErrNoName
	}
	var reason string
	switch s := o.symbol; {
	case s == nil && o.qualified && !o.doubtful:
		reason = "it belongs to every array"
	case s == nil:
		reason = "its declaration is not known"
	case locate(s.file, s.span).BuiltIn || s.owner != nil && s.owner.IsLibrary():
		reason = "it belongs to a library"
	case s.kind == Type:
		reason = "a class is better renamed by the Java server, which also moves its file"
	case s.hasOtherParts():
		reason = "its class also has a .jml file"
	case s.isComponent():
		reason = "it is a component of a record"
	case s.method != nil && len(s.method.Overridden()) > 0:
		reason = "it overrides a method of " + s.method.Overridden()[0].Class.ShortName()
	case s.method != nil && !s.modifiers.Has("static", "private", "model") && s.owner.IsPartial():
		reason = "it may override a method of a class that is not known"
	default:
		return o, nil
	}
	return o, fmt.Errorf("cannot rename `%s`: %s", o.name, reason)
}

func (s *symbol) isComponent() bool {
	return slices.ContainsFunc(s.file.All(), func(class *ast.Class) bool {
		return slices.ContainsFunc(class.Components, func(v *ast.Variable) bool { return v.NameSpan == s.span })
	})
}

// Rename lists the places, in Java and JML, where a new name replaces the one at an offset.
// It refuses unless each word of that spelling is understood, and every name keeps its meaning.
func (d *Document) Rename(ctx context.Context, offset int, name string, search Search) (edits []Location, err error) {
	origin, err := d.renamable(offset)
	switch {
	case err != nil:
		return nil, err
	case name == origin.name:
		return nil, nil
	case !isName(name):
		return nil, fmt.Errorf("`%s` is not a Java name", name)
	case jml.IsKeyword(name):
		return nil, fmt.Errorf("`%s` is a keyword of JML", name)
	}
	r := renaming{origin.symbol, origin.role, name}
	declared := false
	for doc, region := range d.reach(ctx, r.symbol, search(origin.name, name)) {
		names := doc.bindMentions(region, origin.name, name)
		if at, reason := r.obstacle(doc, region, names); reason != "" {
			line := source.LinesOf(doc.file.Text).Of(at)
			return nil, fmt.Errorf("cannot rename `%s` to `%s`: at %s:%d, %s", origin.name, name, filepath.Base(doc.file.Path), line, reason)
		}
		for _, o := range names {
			if o.symbol.is(r.symbol) {
				edits, declared = append(edits, locate(doc.file, o.span)), declared || o.declares
			}
		}
	}
	if !declared && ctx.Err() == nil {
		return nil, fmt.Errorf("cannot rename `%s`: it is declared outside the workspace", origin.name)
	}
	return edits, ctx.Err()
}

func isName(text string) bool {
	l := lex.Lexer{Text: text, Limit: len(text)}
	t := l.Next()
	return t.Kind == lex.Word && t.Text == text && !slices.Contains(slices.Concat(primitiveTypes, expressionWords, reservedWords), text)
}

type renaming struct {
	symbol *symbol
	role   Kind
	name   string // the new one
}

// obstacle is the first reason not to rename, and its offset.
func (r renaming) obstacle(d *Document, region ast.Span, names occurrences) (offset int, reason string) {
	for _, word := range d.wordsSpelt(r.symbol.name, region) {
		if _, understood := names.at(word.Start); !understood {
			return word.Start, "the name stands in code that has an error or is not understood"
		}
	}
	for _, o := range names {
		switch {
		case !ast.Within(o.span, region) || o.role != r.role && (r.role != Variable || o.role != Type):
		case o.role == r.role && o.name == r.symbol.name && r.isUnsure(o):
			return o.span.Start, "it is not certain what the name means"
		case o.name == r.symbol.name && o.declares && r.isOverriddenBy(o.symbol):
			return o.span.Start, "a method overrides it"
		case o.symbol.is(r.symbol) && r.isTakenAt(o):
			return o.span.Start, "the new name already means something else"
		case o.name == r.name && r.captures(o):
			return o.span.Start, "it would clash with the `" + r.name + "` that is there"
		}
	}
	return 0, ""
}

func (r renaming) isUnsure(o occurrence) bool {
	if r.symbol.isLocal() {
		return o.doubtful && !o.qualified
	}
	return o.doubtful
}

func (r renaming) isOverriddenBy(other *symbol) bool {
	return other != nil && other.method != nil &&
		slices.ContainsFunc(other.method.Overridden(), func(m *resolve.Method) bool { return methodSymbol(m).is(r.symbol) })
}

// isTakenAt reports whether the new name, written at an occurrence of the symbol, would meet another.
func (r renaming) isTakenAt(o occurrence) bool {
	if r.role == Method {
		if o.qualified {
			return false
		}
		overloads, hidden := o.scope.methods(r.name, true)
		return len(overloads) > 0 || hidden
	}
	// A local may hide a field, unless the field is used in its scope, which captures finds.
	other, _ := o.scope.variable(r.name, true)
	if r.symbol.isLocal() {
		return other != nil && (other.isLocal() || other.owner == nil)
	}
	return other != nil && !o.qualified
}

// captures reports whether the symbol, once renamed, would hide or collide with an occurrence of the new name.
func (r renaming) captures(o occurrence) bool {
	if o.symbol != nil && r.isInheritedBy(o.symbol.owner) {
		return true
	}
	if o.qualified || o.scope.types.Class == nil {
		return false
	}
	if r.role == Method {
		overloads, _ := o.scope.methods(r.symbol.name, true)
		return slices.ContainsFunc(overloads, func(m *resolve.Method) bool { return methodSymbol(m).is(r.symbol) })
	}
	if !r.symbol.isLocal() && o.symbol != nil && o.symbol.isLocal() {
		return false // the local goes on hiding the field
	}
	visible, _ := o.scope.variable(r.symbol.name, true)
	return visible.is(r.symbol)
}

// isInheritedBy compares by place, as the class may be another Document's.
func (r renaming) isInheritedBy(class *resolve.Class) bool {
	return class != nil && r.symbol.owner != nil &&
		slices.ContainsFunc(class.Ancestors(), func(ancestor *resolve.Class) bool { return classSymbol(ancestor).is(classSymbol(r.symbol.owner)) })
}

// wordsSpelt finds a word in the Java and the annotations of a region.
func (d *Document) wordsSpelt(word string, region ast.Span) (found []lex.Token) {
	whole := region
	var annotations []ast.Comment
	if i, inside := d.annotationAt(region.Start); inside { // a method starts inside its first annotation
		first := d.file.Annotations[i]
		annotations, region.Start = append(annotations, first), first.Span.End
	}
	tokens := jml.Tokens(d.file.Text, append(annotations, d.file.AnnotationsIn(region)...))
	l := lex.Lexer{Text: d.file.Text, At: region.Start, Limit: max(region.Start, region.End)}
	for t := l.Next(); t.Kind != lex.End; t = l.Next() {
		tokens = append(tokens, t)
	}
	return slices.DeleteFunc(tokens, func(t lex.Token) bool { return t.Kind != lex.Word || t.Text != word || !ast.Within(spanOf(t), whole) })
}
