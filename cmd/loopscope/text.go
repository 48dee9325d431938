package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"
	"unicode/utf8"

	"golang.org/x/text/width"

	"loopscope/analysis"
)

type textPrinter struct {
	out *bufio.Writer
	palette
	files, errors, warnings int
	withCaveats             int // of the proved methods
	methods                 map[analysis.Status]int
	failing                 []string // a line for each plain method that fails on a real run
}

// These statuses of plain methods are only for the summary.
const (
	notProved    analysis.Status = "not proved"
	safeAsCalled analysis.Status = "safe as called"
)

func countedAs(m *analysis.Method) analysis.Status {
	switch {
	case m.Requires != nil && m.Requires.IsMet:
		return safeAsCalled
	case m.Plain && m.Shown() == analysis.Unknown:
		return notProved
	}
	return m.Status
}

// gist sums up a plain method that fails.
func gist(m *analysis.Method) string {
	if m.Requires == nil {
		return "fails on a real run"
	}
	return printable("fails on a real run, but not if `" + strings.Join(m.Requires.Clauses, " && ") + "`")
}

func newTextPrinter(out io.Writer) *textPrinter {
	return &textPrinter{out: bufio.NewWriter(out), palette: paletteFor(out), methods: map[analysis.Status]int{}}
}

var levelColours = map[string]string{"error": red, "warning": yellow}

func (p *textPrinter) printf(format string, args ...any) {
	_, _ = fmt.Fprintf(p.out, format, args...) // finish reports a failed write
}

func (p *textPrinter) file(c checked) {
	path, r := c.path, c.report
	place := func(span analysis.Span) string {
		line, column := r.File.Position(span.Start)
		return p.paint(bold, fmt.Sprintf("%s:%d:%d:", path, line, column))
	}
	for _, f := range findingsOf(r) {
		if f.Status == "" || f.level == "note" {
			f.Message = f.level + ": " + f.Message
		}
		p.printf("%s %s\n", place(f.Span), p.paint(levelColours[f.level], f.Message))
		p.excerpt(r.File, f)
		for _, detail := range f.Details {
			p.printf("  %s\n", printable(detail))
		}
		p.table(f.Table)
		for _, note := range f.Related {
			if !strings.HasPrefix(note.Message, "by way of") { // which the details have said
				line, _ := r.File.Position(note.Span.Start)
				p.printf("  line %d, %s\n", line, printable(note.Message))
			}
		}
		p.printf("\n")
	}
	for _, m := range r.Methods {
		if p.methods[countedAs(m)]++; m.HasCaveats() {
			p.withCaveats++
		}
		if m.Plain && m.Shown() == analysis.Failed {
			p.failing = append(p.failing, fmt.Sprintf("%s `%s` %s", place(m.NameSpan), printable(m.Name), gist(m)))
		}
	}
	for _, caveat := range sharedCaveats(r) {
		p.printf("%s %s: %s\n", place(caveat.methods[0].NameSpan), c.caveatLevel(), printable(caveat.String()))
	}
	p.files, p.errors, p.warnings = p.files+1, p.errors+len(r.Errors), p.warnings+len(r.Warnings)
	_ = p.out.Flush() // finish reports a failed write
}

// underline is as wide on a terminal as the text: tabs stay tabs.
func underline(text, mark string) string {
	var b strings.Builder
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case r == '\t':
			b.WriteRune(r)
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			b.WriteString(mark + mark)
		default:
			b.WriteString(mark)
		}
	}
	return b.String()
}

func (p *textPrinter) excerpt(file *analysis.File, f finding) {
	const context = 160 // bytes around the start, for a file of one long line
	number, _ := file.Position(f.Span.Start)
	line, text := file.Line(number), file.Text()
	start := min(f.Span.Start, line.End)
	from, to := max(line.Start, start-context), min(line.End, start+context)
	for from < start && !utf8.RuneStart(text[from]) {
		from++
	}
	for to < line.End && !utf8.RuneStart(text[to]) {
		to++
	}
	marks := cmp.Or(underline(text[start:max(start, min(f.Span.End, to))], "^"), "^")
	gutter := fmt.Sprintf("%5d |", number)
	p.printf("%s %s\n", p.paint(faint, gutter), printable(text[from:to]))
	p.printf("%s %s%s\n", p.paint(faint, fmt.Sprintf("%*s", len(gutter), "|")), underline(text[from:start], " "), p.paint(levelColours[f.level], marks))
}

func (p *textPrinter) table(t *analysis.Table) {
	if t == nil {
		return
	}
	columns := tabwriter.NewWriter(p.out, 0, 0, 2, ' ', 0)
	for _, row := range append([][]string{t.Header}, t.Rows...) {
		_, _ = fmt.Fprintf(columns, "    %s\n", printable(strings.Join(row, "\t")))
	}
	_ = columns.Flush() // finish reports a failed write
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func (p *textPrinter) finish() error {
	if p.files == 0 {
		return nil // why is said on standard error
	}
	for _, line := range p.failing {
		p.printf("%s\n", line)
	}
	var parts []string
	for _, each := range []struct {
		status analysis.Status
		colour string
	}{
		{analysis.Proved, green}, {safeAsCalled, green}, {analysis.Failed, red}, {notProved, yellow},
		{analysis.Unknown, yellow}, {analysis.Unsupported, yellow},
	} {
		switch n := p.methods[each.status]; {
		case n > 0 && len(parts) == 0:
			parts = append(parts, p.paint(each.colour, counted(n, "method")+" "+string(each.status)))
		case n > 0:
			parts = append(parts, p.paint(each.colour, fmt.Sprint(n, " ", each.status)))
		}
	}
	if len(parts) == 0 {
		parts = append(parts, "no annotated method")
	}
	if p.errors > 0 {
		parts = append(parts, p.paint(red, counted(p.errors, "error")))
	}
	if p.warnings > 0 {
		parts = append(parts, p.paint(yellow, counted(p.warnings, "warning")))
	}
	if p.printf("%s in %s", strings.Join(parts, ", "), counted(p.files, "file")); p.withCaveats > 0 {
		p.printf("; %s", p.paint(yellow, counted(p.withCaveats, "proof")+" with caveats"))
	}
	p.printf("\n")
	return p.out.Flush()
}
