package main

import (
	"fmt"
	"io"
	"strings"

	"loopscope/analysis"
)

// auditView is an audit with what is needed to print it.
type auditView struct {
	*analysis.Audit
	path          func(absolute string) string
	files, errors int
}

func (v auditView) place(m *analysis.Audited) string {
	if m.Line == 0 {
		return v.path(m.Path)
	}
	return fmt.Sprint(v.path(m.Path), ":", m.Line)
}

func writeAuditText(out io.Writer, v auditView) error {
	if v.files == 0 {
		return nil // why is said on standard error
	}
	var text strings.Builder
	colours := paletteFor(out)
	section := func(heading string, proofs []analysis.Dependent) {
		text.WriteString(heading + "\n")
		for _, proof := range proofs {
			line := "  " + v.place(proof.Audited) + ": " + proof.Name
			if proof.Through != nil {
				line += ", through " + proof.Through.Name
			}
			text.WriteString(printable(line) + "\n")
		}
		text.WriteString("\n")
	}
	for _, ground := range v.Caveats {
		section(colours.paint(yellow, "caveat: "+ground.Caveat), ground.Proofs)
	}
	for _, ground := range v.Unproved {
		m := ground.Method
		section(colours.paint(red, fmt.Sprintf("not proved: %s (%s, %s)", m.Name, v.place(m), m.Status)), ground.Proofs)
	}
	parts := []string{counted(len(v.Caveats), "caveat")}
	if len(v.Unproved) > 0 {
		parts = append(parts, counted(len(v.Unproved), "method")+" not proved")
	}
	if v.errors > 0 {
		parts = append(parts, counted(v.errors, "error"))
	}
	_, err := fmt.Fprintf(out, "%s%s in %s, %d of them unconditional; %s\n",
		&text, counted(v.Proofs, "proof"), counted(v.files, "file"), v.Clean, strings.Join(parts, ", "))
	return err
}

type jsonAudit struct {
	Proofs        int          `json:"proofs"`
	Unconditional int          `json:"unconditional"`
	Errors        int          `json:"errors"`
	Caveats       []jsonGround `json:"caveats"`
	Unproved      []jsonGround `json:"unproved"`
}

type jsonGround struct {
	Caveat string         `json:"caveat,omitempty"`
	Method *jsonAudited   `json:"method,omitempty"`
	Proofs []*jsonAudited `json:"proofs"`
}

type jsonAudited struct {
	Name    string          `json:"name"`
	Path    string          `json:"path"`
	Line    int             `json:"line,omitempty"`
	Status  analysis.Status `json:"status"`
	Through *jsonAudited    `json:"through,omitempty"`
}

func (v auditView) methodJSON(m *analysis.Audited) *jsonAudited {
	if m == nil {
		return nil
	}
	return &jsonAudited{Name: m.Name, Path: v.path(m.Path), Line: m.Line, Status: m.Status}
}

func (v auditView) groundsJSON(grounds []analysis.Ground) []jsonGround {
	all := []jsonGround{}
	for _, ground := range grounds {
		converted := jsonGround{ground.Caveat, v.methodJSON(ground.Method), []*jsonAudited{}}
		for _, proof := range ground.Proofs {
			method := v.methodJSON(proof.Audited)
			method.Through, converted.Proofs = v.methodJSON(proof.Through), append(converted.Proofs, method)
		}
		all = append(all, converted)
	}
	return all
}

func writeAuditJSON(out io.Writer, v auditView) error {
	return writeJSON(out, jsonAudit{v.Proofs, v.Clean, v.errors, v.groundsJSON(v.Caveats), v.groundsJSON(v.Unproved)})
}
