package jml

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"loopscope/analysis/internal/lex"
)

var annotationModifiers = map[string]string{
	"Pure": "pure", "Helper": "helper", "Nullable": "nullable", "NonNull": "non_null", "SpecPublic": "spec_public",
	"NullableByDefault": "nullable_by_default", "NonNullByDefault": "non_null_by_default", "SkipEsc": "skipesc",
	"CodeJavaMath": "code_java_math", "CodeSafeMath": "code_safe_math", "CodeBigintMath": "code_bigint_math",
	"SpecJavaMath": "spec_java_math", "SpecSafeMath": "spec_safe_math", "SpecBigintMath": "spec_bigint_math",
	"SpecPure": "spec_pure", "StrictlyPure": "strictly_pure", "NoState": "no_state", "SpecProtected": "spec_protected",
}

// ModifierFor is the JML modifier that a Java annotation stands for, by its simple name, or "".
func ModifierFor(annotation string) string { return annotationModifiers[annotation] }

// javaAnnotationName looks ahead over a name such as @a.B, and returns the distance to its last part, or -1.
func (p *parser) javaAnnotationName() int {
	if t := p.peek(); t.Kind != lex.Word || !strings.HasSuffix(p.text[:t.Start], "@") {
		return -1
	}
	ahead := 0
	for p.qualifies(ahead + 1) {
		ahead += 2
	}
	if initial, _ := utf8.DecodeRuneInString(p.peekAt(ahead).Text); !unicode.IsUpper(initial) {
		return -1
	}
	return ahead
}

// javaAnnotationEnd looks ahead over a Java annotation, and returns the distance to the token after it, or -1.
func (p *parser) javaAnnotationEnd() int {
	ahead := p.javaAnnotationName() + 1
	if ahead == 0 {
		return -1
	}
	for open := 0; open > 0 || p.peekAt(ahead).Text == "("; ahead++ {
		switch t := p.peekAt(ahead); {
		case t.Text == "(":
			open++
		case t.Text == ")":
			open--
		case t.Text == ";", t.Kind == lex.End:
			return -1
		}
	}
	return ahead
}

// skipToolAnnotation passes over a Java annotation between clauses that means nothing in JML. What might be a misspelt
// clause is left to be an error.
func (p *parser) skipToolAnnotation() bool {
	end := p.javaAnnotationEnd()
	if end < 0 || p.peekAt(end).Kind == lex.Operator {
		return false
	}
	if name := p.peekAt(p.javaAnnotationName()).Text; ModifierFor(name) != "" || IsKeyword(strings.ToLower(name)) {
		return false
	}
	p.at += end
	return true
}

// annotationModifier is the modifier that the Java annotation ahead stands for, or "".
func (p *parser) annotationModifier() string {
	if p.javaAnnotationEnd() < 0 {
		return ""
	}
	return ModifierFor(p.peekAt(p.javaAnnotationName()).Text)
}
