package java

import (
	"loopscope/analysis/internal/jml"
	"loopscope/analysis/internal/lex"
)

// withoutAnnotations takes Java's annotations out, since the grammar has no room for them in some places.
func (r *reduced) withoutAnnotations(tokens []lex.Token) []token {
	kept := make([]token, 0, len(tokens))
	var dropped *prefix
	unclosed := false // it keeps the search for parentheses linear
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		if t.Text == "@" && !unclosed {
			name, end := annotationAt(tokens, i)
			if unclosed = end == len(tokens); name != "" && !unclosed && !endsDeclarations(tokens[end], kept) {
				if dropped == nil {
					dropped = &prefix{start: t.Start}
				}
				if modifier := jml.ModifierFor(name); modifier != "" {
					dropped.modifiers = append(dropped.modifiers, modifier)
				}
				i = end - 1
				continue
			}
		}
		if dropped != nil {
			r.prefixes[t.Start], dropped = *dropped, nil
		}
		kept = append(kept, token{Token: t, spelling: t.Text})
	}
	return kept
}

// endsDeclarations reports whether an annotation before a token has nothing to annotate, which is left to be an error.
func endsDeclarations(t lex.Token, before []token) bool {
	return t.Text == "}" && len(before) > 0 && (before[len(before)-1].Text == ";" || before[len(before)-1].Text == "}")
}

// annotationAt reads the simple name of the annotation whose @ is at i, and finds the token after it.
func annotationAt(tokens []lex.Token, i int) (name string, end int) {
	for end = i; end+1 < len(tokens) && isName(tokens[end+1]); {
		name, end = tokens[end+1].Text, end+2
		if end == len(tokens) || tokens[end].Text != "." {
			break
		}
	}
	if end == len(tokens) || tokens[end].Text != "(" {
		return name, end
	}
	for depth := 0; end < len(tokens); {
		depth += nesting(tokens[end])
		if end++; depth == 0 {
			break
		}
	}
	return name, end
}
