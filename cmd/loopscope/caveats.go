package main

import (
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis"
)

// sharedCaveat is a caveat with the proofs of one file that have it.
type sharedCaveat struct {
	text    string
	methods []*analysis.Method
}

func sharedCaveats(r *analysis.Report) (shared []sharedCaveat) {
	places := map[string]int{}
	for _, m := range r.Methods {
		if !m.HasCaveats() {
			continue
		}
		for _, text := range m.Caveats {
			if _, known := places[text]; !known {
				places[text], shared = len(shared), append(shared, sharedCaveat{text: text})
			}
			shared[places[text]].methods = append(shared[places[text]].methods, m)
		}
	}
	return shared
}

func (s sharedCaveat) String() string {
	const mostNames = 12
	class := s.methods[0].Class
	manyClasses := slices.ContainsFunc(s.methods, func(m *analysis.Method) bool { return m.Class != class })
	var names []string
	for _, m := range s.methods {
		if manyClasses {
			names = append(names, "`"+m.Class+"."+m.Name+"`")
		} else {
			names = append(names, "`"+m.Name+"`")
		}
	}
	if len(names) == 1 {
		return names[0] + " is proved, but: " + s.text
	} else if len(names) > mostNames+1 {
		names = append(names[:mostNames], fmt.Sprint(len(names)-mostNames, " more"))
	}
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " and " + names[last] + " are proved, but: " + s.text
}

// caveatFindings has one for each caveat of each proof.
func caveatFindings(c checked) (findings []finding) {
	for _, shared := range sharedCaveats(c.report) {
		for _, m := range shared.methods {
			message := sharedCaveat{shared.text, []*analysis.Method{m}}.String()
			caveat := analysis.Obligation{Kind: "caveat", Span: m.NameSpan, Status: m.Status, Message: message}
			findings = append(findings, finding{caveat, c.caveatLevel()})
		}
	}
	return findings
}
