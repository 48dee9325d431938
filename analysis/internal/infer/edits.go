package infer

import (
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/source"
	"loopscope/analysis/internal/translate"
)

// spellings finds the word that the file's loops use for each kind of clause.
func spellings(file *ast.File) map[string]string {
	words := map[string]string{}
	for _, token := range jml.Tokens(file.Text, file.Annotations) {
		if k := jml.Lookup(token.Text, jml.BeforeLoop); k != nil && words[k.Spellings[0]] == "" && slices.Contains(k.Spellings, token.Text) &&
			(jml.Lookup(token.Text, jml.InClass|jml.InContract) == nil || k.Spellings[0] == variantKeyword) {
			words[k.Spellings[0]] = token.Text
		}
	}
	if words[variantKeyword] == "" && strings.HasPrefix(words[invariantKeyword], "maintain") {
		words[variantKeyword] = "decreasing"
	}
	for _, keyword := range []string{invariantKeyword, variantKeyword, frameKeyword} {
		if words[keyword] == "" {
			words[keyword] = keyword
		}
	}
	return words
}

// edits inserts the clauses, a line each: plain bounds before a loop's own annotations, and the rest after them.
// It also mends the faults. The edits are in order, an insertion before a removal at the same place.
func (in *inference) edits(chosen []*candidate) (all []ast.Fix) {
	if len(chosen)+len(in.faults) == 0 {
		return nil
	}
	chosen = slices.DeleteFunc(slices.Clone(chosen), in.replaces)
	words := spellings(in.task.Index.Home())
	for _, l := range in.ownLoops() {
		var before, after []string
		for _, c := range paired(l, chosen) {
			if line := "//@ " + words[c.keyword] + " " + c.text + ";"; translate.GoesFirst(c.clause) {
				before = append(before, line)
			} else {
				after = append(after, line)
			}
		}
		first := l.Labelled
		for _, comment := range l.file.Annotations {
			if ast.Touches(comment.Span, l.Annotated) && l.Annotated < l.Labelled {
				first = comment.Span.Start
			}
		}
		if first == l.Labelled {
			before, after = nil, append(before, after...)
		}
		all = append(all, insertion(l.file.Text, first, before)...)
		all = append(all, insertion(l.file.Text, l.Labelled, after)...)
		all = append(all, in.rewrites(l)...)
	}
	slices.SortStableFunc(all, func(a, b ast.Fix) int { return a.Span.Start - b.Span.Start })
	return all
}

// paired lists a loop's clauses, with a variable's lower and upper bound as one.
func paired(l *loop, chosen []*candidate) (own []*candidate) {
	for _, c := range chosen {
		if c.loop != l {
			continue
		}
		p := parse(c.text)
		i := slices.IndexFunc(own, func(other *candidate) bool {
			q := parse(other.text)
			return c.keyword == invariantKeyword && translate.GoesFirst(c.clause) && p.is("<", "<=") && q.is("<", "<=") &&
				(q.arg(1).String() == p.arg(0).String() && slices.Contains(l.changed, p.arg(0).String()) ||
					p.arg(1).String() == q.arg(0).String() && slices.Contains(l.changed, q.arg(0).String()))
		})
		if i < 0 {
			own = append(own, c)
			continue
		}
		both := *own[i]
		if both.text += " && " + c.text; parse(own[i].text).arg(0).String() == p.arg(1).String() {
			both.text = c.text + " && " + own[i].text
		}
		own[i] = &both
	}
	return own
}

// insertion puts lines before an offset. If code stands before it on its line, they go in place, as block comments.
func insertion(text string, offset int, lines []string) []ast.Fix {
	if len(lines) == 0 {
		return nil
	}
	var b strings.Builder
	margin, alone := source.Margin(text, offset)
	for _, line := range lines {
		if alone {
			b.WriteString(margin + line + source.LineEnd(text))
		} else {
			b.WriteString("/*" + line[len("//"):] + " @*/ ")
		}
	}
	if alone {
		offset -= len(margin)
	}
	return []ast.Fix{{Span: ast.Span{Start: offset, End: offset}, Text: b.String()}}
}
