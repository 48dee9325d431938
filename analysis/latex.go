package analysis

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

var latexSymbols = map[rune]string{
	'⟹': `$\Longrightarrow$`, '↺': `$\circlearrowleft$`, 'φ': `$\varphi$`, '∧': `$\wedge$`, '→': `$\rightarrow$`, '≡': `$\equiv$`,
	'≥': `$\geq$`, '≤': `$\leq$`, '…': `\ldots{}`, '✓': `$\checkmark$`, '✗': `$\times$`, '│': `$\mid$`, '▸': `$\triangleright$`, '↻': `$\circlearrowright$`,
	' ': `\ `, '\t': `\ \ \ \ `,
}

var scopeOpening = regexp.MustCompile(`\$\\circlearrowright\$(x\d*)`)

// LaTeX turns a preview or a proof's text into a document for pdflatex. No character of the user's can act as a command.
func LaTeX(text string) string {
	var b strings.Builder
	for line := range strings.Lines(text) {
		b.WriteString(`\mbox{}`)
		for _, r := range strings.TrimRight(line, "\r\n") {
			switch {
			case latexSymbols[r] != "":
				b.WriteString(latexSymbols[r])
			case r > unicode.MaxASCII || unicode.IsControl(r):
				fmt.Fprintf(&b, `\char92{}u%04x`, r)
			case strings.ContainsRune("\\{}$&#^_%~`", r):
				fmt.Fprintf(&b, `\char%d{}`, r)
			default:
				b.WriteRune(r)
			}
		}
		b.WriteString("\\par\n")
	}
	return `\documentclass{article}
\usepackage{amssymb}
\addtolength{\textwidth}{6cm}\addtolength{\hoffset}{-3cm}
\begin{document}
\ttfamily\small\raggedright\frenchspacing
` + scopeOpening.ReplaceAllString(b.String(), `$$\circlearrowright_{\mathtt{$1}}$$`) + "\\end{document}\n"
}
