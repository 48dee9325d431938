package server

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/rogpeppe/go-internal/txtar"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"loopscope/server/internal/position"
)

var update = flag.Bool("update", false, "rewrite the exact answers in testdata/markers")

const fullCapabilities = `{
	"general": {"positionEncodings": ["ENCODING"]},
	"window": {"workDoneProgress": true},
	"workspace": {"applyEdit": true, 
		"workspaceEdit": {"documentChanges": true}, "didChangeWatchedFiles": {"dynamicRegistration": true},
		"codeLens": {"refreshSupport": true}, "inlayHint": {"refreshSupport": true}},
	"textDocument": {
		"codeAction": {"codeActionLiteralSupport": {}},
		"completion": {"completionItem": {"snippetSupport": true}},
		"rename": {"prepareSupport": true},
		"semanticTokens": {
			"tokenTypes": ["keyword", "method", "modifier", "number", "parameter", "property", "type", "variable"],
			"tokenModifiers": ["declaration"]}}}`

var markerSyntax = regexp.MustCompile(`«(\w+)»`)

// project is an editor on a folder, whose files have named places.
type project struct {
	*editor
	root     string
	encoding position.Encoding
	markers  map[string]marker
	legend   protocol.SemanticTokensLegend
}

type marker struct {
	file   string
	offset int
}

func startProject(t *testing.T, encoding position.Encoding, files map[string]string) *project {
	p := &project{root: t.TempDir(), encoding: encoding, markers: map[string]marker{}, editor: connect(t)}
	for name, text := range files {
		for at := markerSyntax.FindStringSubmatchIndex(text); at != nil; at = markerSyntax.FindStringSubmatchIndex(text) {
			p.markers[text[at[2]:at[3]]] = marker{name, at[0]}
			text = text[:at[0]] + text[at[1]:]
		}
		p.write(name, text)
	}
	var result struct {
		Capabilities struct {
			SemanticTokensProvider struct{ Legend protocol.SemanticTokensLegend }
		}
	}
	p.call("initialize", object{
		"rootUri": uri.File(p.root), "capabilities": jsonValue(strings.Replace(fullCapabilities, "ENCODING", string(encoding), 1)),
		"initializationOptions": object{"wantsStatus": true, "showsPreviews": true},
	}, &result)
	p.legend = result.Capabilities.SemanticTokensProvider.Legend
	p.notify("initialized", object{})
	return p
}

func (p *project) uri(name string) string { return string(uri.File(filepath.Join(p.root, name))) }

func (p *project) write(name, text string) {
	path := filepath.Join(p.root, name)
	_ = os.MkdirAll(filepath.Dir(path), 0o700)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		p.Fatal(err)
	}
}

func (p *project) read(document string) *position.Mapper {
	content, err := os.ReadFile(uri.URI(document).FsPath())
	if err != nil {
		p.Fatal(err)
	}
	return position.NewMapper(string(content), p.encoding)
}

// at is the parameters of any request on a marker, or on a whole file.
func (p *project) at(name string) object {
	m, found := p.markers[name]
	if !found {
		return object{"textDocument": object{"uri": p.uri(name)}}
	}
	r := p.read(p.uri(m.file)).Range(m.offset, m.offset)
	return object{"textDocument": object{"uri": p.uri(m.file)}, "position": r.Start, "range": r, "context": object{"includeDeclaration": true}}
}

func (e *editor) awaitStatus(document string, wanted func(statusParams) bool) (latest statusParams) {
	e.Helper()
	e.until(func() (any, bool) {
		for _, raw := range slices.Backward(e.all(methodStatus)) {
			if latest = decodeWhatFits[statusParams](raw); string(latest.URI) == document {
				return latest, wanted(latest)
			}
		}
		return "no status", false
	})
	return latest
}

func isSettled(s statusParams) bool { return !s.Running }

// In each archive the first file is open, and «name» marks a place. A section named "? question place arguments"
// holds the exact answer, or else lines that start with + or - for what the answer has or lacks.
func TestMarkers(t *testing.T) {
	paths, _ := filepath.Glob("testdata/markers/*.txtar")
	for _, path := range paths {
		for _, encoding := range []position.Encoding{position.UTF16, position.UTF8} {
			t.Run(filepath.Base(path)+"/"+string(encoding), func(t *testing.T) { askArchive(t, path, encoding) })
		}
	}
}

func askArchive(t *testing.T, path string, encoding position.Encoding) {
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	files := map[string]string{}
	for _, file := range archive.Files {
		if !strings.HasPrefix(file.Name, "? ") {
			files[file.Name] = string(file.Data)
		}
	}
	p := startProject(t, encoding, files)
	document := p.uri(archive.Files[0].Name)
	p.open(document, p.read(document).Text())
	p.awaitStatus(document, isSettled)
	for i, section := range archive.Files {
		words, want := strings.Fields(section.Name), string(section.Data)
		if words[0] != "?" {
			continue
		}
		got := questions[words[1]](p, words[2], strings.Join(words[3:], " "))
		switch {
		case strings.HasPrefix(want, "+ ") || strings.HasPrefix(want, "- "):
			for line := range strings.Lines(want) {
				if part := strings.TrimSpace(line[1:]); strings.Contains(got, part) != (line[0] == '+') {
					t.Errorf("%s: want %s in:\n%s", section.Name, strings.TrimSpace(line), got)
				}
			}
		case *update:
			archive.Files[i].Data = []byte(got)
		case got != want:
			t.Errorf("%s (-want +got):\n%s", section.Name, cmp.Diff(want, got))
		}
	}
	if *update {
		if err := os.WriteFile(path, txtar.Format(archive), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}
