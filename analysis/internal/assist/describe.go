package assist

import (
	"cmp"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/resolve"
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
		return description, o.name == "length" && o.qualified && !o.doubtful
	}
	i, _ := d.annotationAt(offset)
	c := d.cursorAt(offset, d.file.Annotations[i])
	if word.Text == `\result` && c.scope.result != nil {
		description.Code = spelt(c.scope.result) + ` \result`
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
		return s.typ.Class.Decl.Kind + " " + s.typ.Class.Name
	}
	words := slices.DeleteFunc(slices.Clone(shownModifiers), func(word string) bool { return !s.modifiers.Has(word) })
	text := strings.Join(append(words, spelt(s.typ), s.name), " ")
	if s.method == nil {
		return text
	}
	var params []string
	for i, t := range s.method.ParamTypes() {
		params = append(params, spelt(t)+" "+s.method.Params[i].Name)
	}
	return text + "(" + strings.Join(params, ", ") + ")"
}

func (s *symbol) origin() string {
	switch {
	case s.kind == Parameter:
		return "A parameter."
	case s.kind == Variable && s.specOnly:
		return "A variable that only annotations see."
	case s.kind == Variable:
		return "A local variable."
	case s.owner == nil:
		return ""
	case s.kind == Field:
		return "A field of " + s.owner.ShortName() + "."
	case !s.method.HasContract():
		return "A method of " + s.owner.ShortName() + ". It has no contract."
	}
	return "A method of " + s.owner.ShortName() + "."
}

// contractOf spells the own and the inherited cases, a clause to a line.
func contractOf(m *resolve.Method) string {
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
