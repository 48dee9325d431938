package jml

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// A slip is punctuation that other tools forgive, and whose meaning is plain. It is a warning with a fix.

// semicolon ends a clause, which may as well end where the annotation does or the next clause begins.
func (p *parser) semicolon() {
	if p.accept(";") {
		return
	}
	if !p.atClauseEnd() {
		p.unexpected("`;`")
	}
	last := p.tokens[p.at-1]
	p.slips = append(p.slips, ast.Error{
		Span: spanOf(last), Message: "this clause needs a `;` at its end", Warning: "missing-semicolon",
		Fix: ast.Fix{Title: "Add the missing `;`", Span: ast.Span{Start: last.End, End: last.End}, Text: ";"},
	})
}

func (p *parser) atClauseEnd() bool {
	return p.done() || p.opensClause(0) || p.is(Modifiers...) && isSeparator(p.peekAt(1))
}

func isSeparator(t lex.Token) bool { return t.Text == ";" || t.Text == "," }

// stray passes over a `;` or a `,` that means nothing.
func (p *parser) stray(where string) {
	t := p.next()
	fix := ast.Fix{Title: "Remove the `" + t.Text + "`", Span: spanOf(t)}
	if after := p.peek(); after.Kind == lex.Word && after.Start == t.End {
		fix.Text = " "
	}
	p.slips = append(p.slips, ast.Error{
		Span: spanOf(t), Message: "no `" + t.Text + "` belongs " + where, Warning: "stray-separator", Fix: fix,
	})
}

// separatedModifiers reads modifiers that no declaration in the annotation follows, up to any `;` after them.
func (p *parser) separatedModifiers() (found ast.Modifiers, ended bool) {
	for found = p.modifiers(); p.is(Modifiers...) && isSeparator(p.peekAt(1)); found = append(found, p.modifiers()...) {
		found, ended = append(found, p.next().Text), p.is(";")
		if p.stray("after a modifier"); ended {
			break
		}
	}
	return found, ended
}

// skipForeignWord passes over a lone word that is like no keyword, such as a course's own modifier. It hides nothing.
func (p *parser) skipForeignWord() bool {
	word := p.peek()
	if word.Kind != lex.Word || IsKeyword(word.Text) || isNearKeyword(word.Text) {
		return false
	}
	if p.peekAt(1).Kind != lex.End && !p.opensClause(1) {
		return false
	}
	p.errors = append(p.errors, ast.Error{
		Span: spanOf(p.next()), Message: "`" + word.Text + "` is not a JML keyword", Contained: true,
	})
	return true
}
