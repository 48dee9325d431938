package assist

import (
	"maps"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
	"loopscope/analysis/internal/typecheck"
	"loopscope/analysis/internal/types"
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
	if k := jml.Lookup(clause.keyword(), c.places); k != nil && k.Place == jml.InClass {
		offset = c.class.Span.End - 1 // the method that follows has no part in it
	}
	visible := d.info.VisibleAt(d.file, offset)
	switch {
	case visible.Scope.Class == nil:
		return replaced, proposals
	case clause.tokens[len(clause.tokens)-1].Text == ".":
		return replaced, d.membersAfter(offset, visible.Scope.Class, clause)
	}
	words := expressionOpeners(clause.keyword(), c.places, visible)
	return replaced, slices.Concat(d.namesAt(offset, visible, clause), words, proposals)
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

func expressionOpeners(keyword string, places jml.Place, visible typecheck.Visible) (proposals []Proposal) {
	if k := jml.Lookup(keyword, places); k != nil {
		keyword = k.Spellings[0]
	}
	isFrame := slices.Contains([]string{"assignable", "accessible", "loop_writes"}, keyword)
	fits := map[string]bool{
		`\result`:    keyword == "ensures" && visible.Method != nil && visible.Method.ResultType().Kind != types.Void,
		`\exception`: keyword == "signals",
		`\count`:     places&jml.InBody != 0, `\index`: places&jml.InBody != 0,
		`\nothing`: isFrame || keyword == "signals_only", `\strictly_nothing`: isFrame, `\everything`: isFrame,
		`\bigint`: false, // it comes with the types
		"this":    !visible.Static, "super": !visible.Static,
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
