package main

import (
	"io"
	"maps"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis"
)

type object = map[string]any

// sarifPrinter writes SARIF 2.1.0.
type sarifPrinter struct {
	out     io.Writer
	results []object
	rules   map[string]bool
}

// sarifText escapes what viewers would read as a link or a placeholder.
func sarifText(text string) object {
	return object{"text": strings.NewReplacer("[", `\[`, "]", `\]`, "{", "{{", "}", "}}").Replace(text)}
}

func sarifLocation(path string, file *analysis.File, span analysis.Span) object {
	address := url.URL{Path: filepath.ToSlash(filepath.Clean(path))}
	if filepath.IsAbs(path) {
		address.Scheme, address.Path = "file", "/"+strings.TrimPrefix(address.Path, "/")
	}
	place := placeOf(file, span)
	return object{"physicalLocation": object{
		"artifactLocation": object{"uri": address.String()},
		"region":           object{"startLine": place.Line, "startColumn": place.Column, "endLine": place.EndLine, "endColumn": place.EndColumn},
	}}
}

func (p *sarifPrinter) file(c checked) {
	path, r := c.path, c.report
	for _, f := range append(findingsOf(r), caveatFindings(c)...) {
		result := object{
			"ruleId": f.Kind, "level": f.level, "message": sarifText(fullMessage(f.Obligation)),
			"locations": []object{sarifLocation(path, r.File, f.Span)},
		}
		var related []object
		for i, note := range f.Related {
			place := sarifLocation(path, r.File, note.Span)
			place["id"], place["message"] = i, sarifText(note.Message)
			related = append(related, place)
		}
		if related != nil {
			result["relatedLocations"] = related
		}
		if f.Status != "" {
			result["properties"] = object{"status": f.Status}
		}
		p.results, p.rules[f.Kind] = append(p.results, result), true
	}
}

func (p *sarifPrinter) finish() error {
	rules := []object{}
	for _, id := range slices.Sorted(maps.Keys(p.rules)) {
		rules = append(rules, object{"id": id})
	}
	return writeJSON(p.out, object{"version": "2.1.0", "runs": []object{{
		"tool":       object{"driver": object{"name": "loopscope", "version": version, "rules": rules}},
		"columnKind": "unicodeCodePoints",
		"results":    p.results,
	}}})
}
