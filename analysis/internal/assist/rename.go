package assist

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/source"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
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
	case o.isLength:
		reason = "it belongs to every array"
	case s == nil:
		reason = "its declaration is not known"
	case s.file == nil || locate(s.file, s.span).BuiltIn || s.owner != nil && s.owner.IsLibrary():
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
	classes := s.file.All()
	if s.owner != nil {
		classes = []*ast.Class{s.owner.Decl}
	}
	return slices.ContainsFunc(classes, func(class *ast.Class) bool {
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
		names := doc.mentions(region, origin.name, name)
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
		case o.symbol.is(r.symbol) && r.isTakenAt(d, o):
			return o.span.Start, "the new name already means something else"
		case o.name == r.name && r.captures(d, o):
			return o.span.Start, "it would clash with the `" + r.name + "` that is there"
		}
	}
	return 0, ""
}

// isUnsure reports whether an occurrence of the old name may be the symbol or not, for all that is known.
func (r renaming) isUnsure(o occurrence) bool {
	if o.qualified {
		return o.faulty && !r.symbol.isLocal()
	}
	return o.faulty && (o.symbol.is(r.symbol) || r.role == Method)
}

func (r renaming) isOverriddenBy(other *symbol) bool {
	return other != nil && other.method != nil && slices.ContainsFunc(other.method.Overridden(), r.isOf)
}

// meaningAt checks a simple name, or a call by it without arguments, in place of an occurrence.
func (d *Document) meaningAt(o occurrence, kind ast.ExprKind, name string) *typecheck.Expr {
	whole := ast.Span{End: len(name)}
	e := &ast.Expr{Kind: kind, Name: name, Span: whole, NameSpan: whole}
	return cmp.Or(d.info.Detached(d.file, o.span.Start, e, name), &typecheck.Expr{})
}

func (d *Document) variableAt(o occurrence, name string) *symbol {
	return d.variableOf(d.meaningAt(o, ast.Name, name))
}

// methodAt is some method that a name would call in place of an occurrence, or nil.
func (d *Document) methodAt(o occurrence, name string) *types.Method {
	switch meaning := d.meaningAt(o, ast.Call, name); {
	case meaning.Call != nil:
		return meaning.Call.Method
	case meaning.Guess != nil && len(meaning.Guess.Overloads) > 0:
		return meaning.Guess.Overloads[0]
	}
	return nil
}

// isTakenAt reports whether the new name, written at an occurrence of the symbol, would meet another.
func (r renaming) isTakenAt(d *Document, o occurrence) bool {
	switch {
	case o.qualified:
		return false
	case r.role == Method:
		return d.methodAt(o, r.name) != nil
	}
	// A local may hide a field, unless the field is used in its scope, which captures finds.
	other := d.variableAt(o, r.name)
	return other != nil && (other.isLocal() || !r.symbol.isLocal() || other.owner.Site != nil)
}

// captures reports whether the symbol, once renamed, would hide or collide with an occurrence of the new name.
func (r renaming) captures(d *Document, o occurrence) bool {
	switch {
	case o.symbol != nil && r.isInheritedBy(o.symbol.owner):
		return true
	case o.qualified:
		return false
	case r.role == Method:
		overload := d.methodAt(o, r.symbol.name)
		return overload != nil && (r.isInheritedBy(overload.Class) || r.symbol.owner.Inherits(overload.Class))
	case !r.symbol.isLocal() && o.symbol != nil && o.symbol.isLocal():
		return false // the local goes on hiding the field
	}
	return d.variableAt(o, r.symbol.name).is(r.symbol)
}

func (r renaming) isOf(m *types.Method) bool { return methodSymbol(m).is(r.symbol) }

// isInheritedBy compares by place, as the class may be another Document's.
func (r renaming) isInheritedBy(class *types.Class) bool {
	isOwner := func(ancestor *types.Class) bool { return classSymbol(ancestor).is(classSymbol(r.symbol.owner)) }
	return class != nil && r.symbol.owner != nil && slices.ContainsFunc(class.Ancestors(), isOwner)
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
