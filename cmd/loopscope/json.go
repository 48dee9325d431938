package main

import (
	"encoding/json"
	"io"

	"loopscope/analysis"
)

type jsonPrinter struct {
	out   io.Writer
	Files []jsonFile `json:"files"`
}

type jsonFile struct {
	Path     string        `json:"path"`
	Errors   []jsonProblem `json:"errors"`
	Warnings []jsonProblem `json:"warnings"`
	Methods  []jsonMethod  `json:"methods"`
}

type jsonPlace struct {
	Line      int `json:"line"`
	Column    int `json:"column"`
	EndLine   int `json:"endLine"`
	EndColumn int `json:"endColumn"`
}

type jsonProblem struct {
	jsonPlace
	Code    string `json:"code,omitempty"`
	Message string `json:"message"`
}

type jsonMethod struct {
	Class       string           `json:"class"`
	Name        string           `json:"name"`
	Line        int              `json:"line"`
	Status      analysis.Status  `json:"status"`
	Caveats     []string         `json:"caveats,omitempty"`
	Notes       []string         `json:"notes,omitempty"`
	Errors      []jsonProblem    `json:"errors,omitempty"` // they are among the file's too
	Obligations []jsonObligation `json:"obligations"`
	Plain       bool             `json:"plain,omitempty"`
	ClassFacts  []string         `json:"classFacts,omitempty"`
	Loops       []jsonLoop       `json:"loops,omitempty"`
	Requires    *jsonRequires    `json:"requires,omitempty"`
}

type jsonRequires struct {
	Clauses []string     `json:"clauses"`
	Met     bool         `json:"met"`
	Callers []jsonCaller `json:"callers"`
}

type jsonCaller struct {
	Name   string          `json:"name"`
	Path   string          `json:"path"`
	Line   int             `json:"line"`
	Status analysis.Status `json:"status"`
}

func requiresJSON(p *analysis.Precondition) *jsonRequires {
	if p == nil {
		return nil
	}
	converted := &jsonRequires{p.Clauses, p.IsMet, []jsonCaller{}}
	for _, c := range p.Callers {
		converted.Callers = append(converted.Callers, jsonCaller{c.Name, c.Path, c.Line, c.Status})
	}
	return converted
}

type jsonLoop struct {
	Line     int      `json:"line"`
	Inferred []string `json:"inferred,omitempty"`

	Termination analysis.Termination `json:"termination,omitempty"`
	Variant     string               `json:"variant,omitempty"`
	Awaited     []string             `json:"awaited,omitempty"`
}

type jsonObligation struct {
	Kind string `json:"kind"`
	jsonPlace
	Status  analysis.Status   `json:"status"`
	Message string            `json:"message"`
	Inputs  map[string]string `json:"inputs,omitzero"`
	State   map[string]string `json:"state,omitzero"`
	Table   [][]string        `json:"table,omitempty"`
	Related []jsonProblem     `json:"related,omitempty"`
}

func placeOf(f *analysis.File, span analysis.Span) (p jsonPlace) {
	p.Line, p.Column = f.Position(span.Start)
	p.EndLine, p.EndColumn = f.Position(span.End)
	return p
}

func jsonProblems(f *analysis.File, problems []analysis.Problem) []jsonProblem {
	converted := []jsonProblem{}
	for _, p := range problems {
		converted = append(converted, jsonProblem{placeOf(f, p.Span), p.Code, p.Message})
	}
	return converted
}

func byName(values []analysis.Value) map[string]string {
	named := map[string]string{}
	for _, v := range values {
		named[v.Name] = v.Text
	}
	return named
}

// fullMessage is an obligation's message with its details, a line each.
func fullMessage(o analysis.Obligation) string {
	message := o.Message
	for _, detail := range o.Details {
		message += "\n" + detail
	}
	return message
}

func obligationJSON(f *analysis.File, o analysis.Obligation) jsonObligation {
	converted := jsonObligation{Kind: o.Kind, jsonPlace: placeOf(f, o.Span), Status: o.Status, Message: fullMessage(o)}
	if o.Status == analysis.Refuted {
		converted.Inputs = byName(o.Inputs)
	}
	if len(o.State) > 0 {
		converted.State = byName(o.State)
	}
	if o.Table != nil {
		converted.Table = append([][]string{o.Table.Header}, o.Table.Rows...)
	}
	for _, note := range o.Related {
		converted.Related = append(converted.Related, jsonProblem{jsonPlace: placeOf(f, note.Span), Message: note.Message})
	}
	return converted
}

func (p *jsonPrinter) file(c checked) {
	path, r := c.path, c.report
	file := jsonFile{Path: path, Errors: jsonProblems(r.File, r.Errors), Warnings: jsonProblems(r.File, r.Warnings), Methods: []jsonMethod{}}
	for _, m := range r.Methods {
		line, _ := r.File.Position(m.NameSpan.Start)
		method := jsonMethod{Class: m.Class, Name: m.Name, Line: line, Status: m.Status, Caveats: m.Caveats, Obligations: []jsonObligation{}}
		method.Notes, method.Errors = m.Notes, jsonProblems(r.File, m.Errors)
		for _, o := range m.Obligations {
			method.Obligations = append(method.Obligations, obligationJSON(r.File, o))
		}
		method.Plain, method.ClassFacts, method.Requires = m.Plain, m.ClassFacts, requiresJSON(m.Requires)
		for _, l := range m.Loops {
			line, _ := r.File.Position(l.Span.Start)
			method.Loops = append(method.Loops, jsonLoop{
				Line: line, Inferred: l.Inferred, Termination: l.Termination, Variant: l.Variant, Awaited: l.Awaited,
			})
		}
		file.Methods = append(file.Methods, method)
	}
	p.Files = append(p.Files, file)
}

func (p *jsonPrinter) finish() error { return writeJSON(p.out, p) }

func writeJSON(out io.Writer, value any) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
