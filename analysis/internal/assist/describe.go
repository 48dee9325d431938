package assist

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/types"
)

// Description says what a word is.
type Description struct {
	Span ast.Span
	Code string // a declaration, with its contract
	Help string // plain text
}

// Describe explains the keyword or name of an annotation at an offset.
func (d *Document) Describe(offset int) (Description, bool) {
	word, found := d.wordAt(offset)
	if !found {
		return Description{}, false
	}
	description := Description{Span: spanOf(word), Code: word.Text}
	if o, isName := d.occurrenceAt(offset); isName && o.symbol != nil {
		description.Code, description.Help = contractOf(o.symbol.method)+o.symbol.declaration(), o.symbol.origin()
		return description, true
	} else if isName {
		description.Code, description.Help = "int length", "The number of the array's elements."
		return description, o.isLength
	}
	i, _ := d.annotationAt(offset)
	c := d.cursorAt(offset, d.file.Annotations[i])
	if word.Text == `\result` {
		if m := d.info.VisibleAt(d.file, offset).Method; m != nil && !m.IsConstructor() {
			description.Code = spelt(m.ResultType()) + ` \result`
		}
	}
	description.Help = helpOn(word, c.places)
	return description, description.Help != ""
}

func helpOn(word lex.Token, places jml.Place) string {
	if k := cmp.Or(jml.Lookup(word.Text, places), jml.Lookup(word.Text, jml.Anywhere)); k != nil {
		return k.Help
	}
	return cmp.Or(jml.Builtins[word.Text], wordHelp[strings.Replace(word.Text, "behaviour", "behavior", 1)])
}

var shownModifiers = strings.Fields("ghost model static final pure strictly_pure spec_pure helper nullable non_null")

func (s *symbol) declaration() string {
	if s.kind == Type {
		class := s.typ.Class
		if class.Site != nil {
			return class.Decl.Kind + " " + s.name
		}
		return class.Decl.Kind + " " + class.Name
	}
	words := slices.DeleteFunc(slices.Clone(shownModifiers), func(word string) bool { return !s.modifiers.Has(word) })
	text := strings.Join(append(words, spelt(s.typ), s.name), " ")
	if s.method == nil {
		return text
	}
	var params []string
	for i, param := range written(s.method).Params {
		of := spelt(s.params[i])
		if param.Variadic {
			of = strings.TrimSuffix(of, "[]") + "..."
		}
		if s.file != nil || param.Name != "arg"+strconv.Itoa(i) { // a class file may not have kept the name
			of += " " + param.Name
		}
		params = append(params, of)
	}
	return text + "(" + strings.Join(params, ", ") + ")"
}

// spelt is a type with its arguments.
func spelt(t *types.Type) string {
	switch {
	case t.Kind == types.Unknown && t.Name == "":
		return "var"
	case t.Kind == types.Array:
		return spelt(t.Elem) + "[]"
	case t.Kind == types.Table:
		return t.Name + "<" + spelt(t.Elem) + ">"
	case t.Kind == types.Variable && t.Var.Captured != nil:
		return spelt(t.Var.Captured.Elem)
	case t.Kind == types.Wildcard && t.Lower != nil:
		return "? super " + spelt(t.Lower)
	case t.Kind == types.Wildcard && t.Elem.Is("java.lang.Object"):
		return "?"
	case t.Kind == types.Wildcard:
		return "? extends " + spelt(t.Elem)
	case len(t.Args) == 0:
		return t.String()
	}
	var args []string
	for _, arg := range t.Args {
		if arg.Kind == types.Variable && arg.Var.Captured != nil {
			arg = arg.Var.Captured
		}
		args = append(args, spelt(arg))
	}
	if t.Kind == types.Intersection {
		return strings.Join(args, " & ")
	}
	return t.String() + "<" + strings.Join(args, ", ") + ">"
}

func (s *symbol) origin() string {
	switch {
	case s.kind == Parameter:
		return "A parameter."
	case s.kind == Variable && s.specOnly:
		return "A variable that only annotations see."
	case s.kind == Variable:
		return "A local variable."
	case s.kind == Type:
		return ""
	case s.kind == Field:
		return "A field of " + s.owner.ShortName() + "."
	case !s.method.HasContract():
		return "A method of " + s.owner.ShortName() + ". It has no contract."
	}
	return "A method of " + s.owner.ShortName() + "."
}

// contractOf spells the own and the inherited cases, a clause to a line.
func contractOf(m *types.Method) string {
	if m == nil {
		return ""
	}
	var cases []string
	for _, declaration := range m.Contracts() {
		for _, c := range declaration.Cases {
			var text strings.Builder
			if declaration.Owner != m {
				text.WriteString("// from " + declaration.Owner.Class.ShortName() + "\n")
			}
			if c.Behavior != "" {
				text.WriteString("//@ " + c.Behavior + "\n")
			}
			for _, clause := range c.Clauses {
				text.WriteString("//@ " + declaration.Scope.File.OneLine(clause.Span) + "\n")
			}
			cases = append(cases, text.String())
		}
	}
	return strings.Join(cases, "//@ also\n")
}
