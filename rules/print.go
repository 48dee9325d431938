package rules

import "strings"

var jumpWords = [...]string{Break: "break", Continue: "continue", Return: "return", Throw: "throw"}

// programPrinter prints what the user wrote and what the rules added; the steps in between stay hidden.
type programPrinter struct {
	lines  []string
	depth  int
	joined bool // the next text goes on the last line
}

func printProgram(s Statement) []string {
	p := &programPrinter{lines: []string{}}
	p.statement(s)
	return p.lines
}

func (p *programPrinter) line(text string) {
	for part := range strings.SplitSeq(text, "\n") {
		if p.joined {
			p.lines[len(p.lines)-1] += " " + part
			p.joined = false
		} else {
			p.lines = append(p.lines, strings.Repeat("    ", p.depth)+part)
		}
	}
}

// headed prints a statement on the line of its head.
func (p *programPrinter) headed(head string, body Statement) {
	p.line(head)
	p.joined = true
	if b, ok := body.(*Block); ok && b.Bare {
		body = &Block{Body: b.Body}
	}
	p.statement(body)
	if p.joined {
		p.line(";")
	}
}

func (p *programPrinter) nested(open string, body []Statement, end string) {
	p.line(open)
	before := len(p.lines)
	p.depth++
	for _, s := range body {
		p.statement(s)
	}
	p.depth--
	if end != "" {
		p.joined = len(p.lines) == before
		p.line(end)
	}
}

// after continues the line of a closing brace, as in "} else".
func (p *programPrinter) after() {
	p.joined = strings.HasSuffix(p.lines[len(p.lines)-1], "}")
}

func (p *programPrinter) statement(s Statement) {
	switch s := s.(type) {
	case *Source:
		if s.Text != "" {
			p.line(s.Text)
		}
	case *Block:
		if !s.Bare {
			p.nested("{", s.Body, "}")
			return
		}
		for _, inner := range s.Body {
			p.statement(inner)
		}
	case *Call:
		p.statement(s.Body)
	case *Assign:
		p.line(s.Variable.String() + " = " + s.Value.String() + ";")
	case *Jump:
		p.jump(s)
	case *If:
		p.headed("if ("+s.Condition.Text+")", s.Then)
		if s.Else != nil {
			p.after()
			p.headed("else", s.Else)
		}
	case *Labeled:
		p.headed(strings.Join(s.Labels, ": ")+":", s.Body)
	case *Scope:
		p.nested("↻"+s.Index.String(), s.Body, "↺")
	case *Try:
		p.try(s)
	case *Switch:
		p.line("switch (" + s.Selector.Text + ") {")
		p.depth++
		for _, c := range s.Cases {
			p.nested(c.Text, c.Body, "")
		}
		p.depth--
		p.line("}")
	case *Loop:
		p.loop(s)
	case *Contracted:
		p.statement(s.program(s.Loop))
	case *resumption:
		p.loop(s.run.loop)
	}
}

func (p *programPrinter) jump(j *Jump) {
	text := jumpWords[j.Kind]
	if j.Label != "" {
		text += " " + j.Label
	} else if j.Value != nil {
		text += " " + j.Value.String()
	}
	p.line(text + ";")
}

func (p *programPrinter) try(t *Try) {
	if len(t.Catches) == 0 && t.Finally == nil {
		p.statement(t.Body)
		return
	}
	p.headed("try", t.Body)
	for _, c := range t.Catches {
		p.after()
		p.headed(c.Text, c.Body)
	}
	if t.Finally != nil {
		p.after()
		p.headed("finally", t.Finally)
	}
}

func (p *programPrinter) loop(l *Loop) {
	labels := ""
	for _, label := range l.Labels {
		labels += label + ": "
	}
	switch l.Kind {
	case While:
		p.headed(labels+"while ("+l.Guard.Text+")", l.Body)
	case Do:
		p.headed(labels+"do", l.Body)
		p.after()
		p.line("while (" + l.Guard.Text + ");")
	case For:
		init := strings.TrimSuffix(strings.ReplaceAll(strings.Join(printProgram(Sequence(l.Init...)), " "), "; ", ", "), ";")
		p.headed(labels+"for ("+init+l.Header+")", l.Body)
	case ForEach:
		p.headed(labels+"for ("+l.Header+")", l.Body)
	}
}
