package assist

import (
	"maps"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/resolve"
)

// Proposal is something that may be written. Only a Snippet has a Pattern, in TextMate's syntax.
type Proposal struct {
	Label, Detail, Help, Pattern string
	Kind                         Kind
}

// Complete lists what may replace the word that ends at an offset in an annotation, the likeliest first.
func (d *Document) Complete(offset int) (replaced ast.Span, proposals []Proposal) {
	i, inside := d.annotationAt(offset)
	if !inside || d.inProse(d.file.Annotations[i], offset) {
		return replaced, nil
	}
	start := len(strings.TrimSuffix(strings.TrimRightFunc(d.file.Text[:offset], lex.IsWordPart), `\`))
	replaced = ast.Span{Start: start, End: offset}
	c, clause := d.cursorAt(offset, d.file.Annotations[i]), draftOf(d.file.Text, d.tokensBefore(i, start))
	// A new line may go on with an unfinished clause, or leave it for later.
	if n := len(clause.tokens); n == 0 || clause.mayEnd || strings.ContainsAny(d.file.Text[clause.tokens[n-1].End:start], "\r\n") {
		proposals = clauseOpeners(c.places)
	}
	if len(clause.tokens) == 0 || c.places == 0 {
		return replaced, proposals
	}
	sc := c.scope
	if k := jml.Lookup(clause.keyword(), c.places); k != nil && k.Place == jml.InClass {
		sc = c.classScope
	}
	for _, v := range slices.Concat(clause.bound...) {
		sc = sc.with(&symbol{name: v.Name, kind: Variable, typ: sc.typeOf(v.Type), specOnly: true})
	}
	if clause.tokens[len(clause.tokens)-1].Text == "." {
		return replaced, d.membersAfter(clause.receiver(), sc)
	}
	return replaced, slices.Concat(d.namesIn(sc), expressionOpeners(clause.keyword(), c), proposals)
}

// inProse recognises a comment, a literal or a number inside an annotation.
func (d *Document) inProse(annotation ast.Comment, offset int) bool {
	l := lex.Lexer{Text: d.file.Text, At: annotation.Body.Start, Limit: offset, JML: true}
	for t := l.Next(); t.Kind != lex.End; t = l.Next() {
		if t.End == offset {
			return t.Kind == lex.Comment || t.Kind == lex.Number || t.Kind == lex.Invalid && t.Text != `\`
		}
	}
	return false
}

func clauseOpeners(places jml.Place) (proposals []Proposal) {
	for _, place := range []jml.Place{jml.BeforeLoop, jml.InBody, jml.InContract, jml.InClass} {
		for _, k := range jml.Keywords {
			for i, word := range k.Spellings {
				// The other spellings are understood, but would crowd the list.
				if common := i == 0 || word == "maintaining" || word == "assignable"; common && k.Place == place&places {
					proposals = append(proposals, Proposal{Label: word, Help: k.Help, Kind: Keyword})
				}
			}
		}
	}
	for _, word := range slices.Sorted(maps.Keys(wordHelp)) {
		kind, fits := Modifier, places&jml.InBody == 0 || slices.Contains([]string{"ghost", "nullable", "non_null"}, word)
		if !slices.Contains(jml.Modifiers, word) {
			kind, fits = Keyword, places&jml.InContract != 0
		}
		if fits {
			proposals = append(proposals, Proposal{Label: word, Help: wordHelp[word], Kind: kind})
		}
	}
	return append(proposals, snippetsFor(func(place jml.Place) bool { return place&places != 0 })...)
}

func snippetsFor(fits func(jml.Place) bool) (proposals []Proposal) {
	for _, s := range snippets {
		if fits(s.place) {
			proposals = append(proposals, Proposal{Label: s.label, Pattern: s.text, Kind: Snippet})
		}
	}
	return proposals
}

func expressionOpeners(keyword string, c *cursor) (proposals []Proposal) {
	if k := jml.Lookup(keyword, c.places); k != nil {
		keyword = k.Spellings[0]
	}
	isFrame := slices.Contains([]string{"assignable", "accessible", "loop_writes"}, keyword)
	fits := map[string]bool{
		`\result`:    keyword == "ensures" && c.scope.result != nil && c.scope.result.Kind != resolve.Void,
		`\exception`: keyword == "signals",
		`\count`:     c.places&jml.InBody != 0, `\index`: c.places&jml.InBody != 0,
		`\nothing`: isFrame || keyword == "signals_only", `\strictly_nothing`: isFrame, `\everything`: isFrame,
		`\bigint`: false, // it comes with the types
		"this":    !c.scope.static, "super": !c.scope.static,
	}
	for _, word := range slices.Concat(slices.Sorted(maps.Keys(jml.Builtins)), expressionWords) {
		if fit, restricted := fits[word]; fit || !restricted {
			proposals = append(proposals, Proposal{Label: word, Help: jml.Builtins[word], Kind: Keyword})
		}
	}
	for _, word := range primitiveTypes {
		proposals = append(proposals, Proposal{Label: word, Help: jml.Builtins[word], Kind: Type})
	}
	return append(proposals, snippetsFor(func(place jml.Place) bool { return place == 0 })...)
}
