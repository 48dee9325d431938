package server

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"loopscope/server/internal/position"
)

func TestTypingTheExamplesWithRequestsInBetween(t *testing.T) {
	requests := []string{"hover", "codeAction", "completion", "definition", "codeLens", "inlayHint", "semanticTokens/full"}
	paths, _ := filepath.Glob("../testdata/examples/*.java")
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			content, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			text, version := string(content), 1
			e, whole := start(t, strings.Replace(fullCapabilities, "ENCODING", "utf-16", 1), nil), position.NewMapper(text, position.UTF16)
			e.open(twiceURI, "")
			for i, character := range text {
				version++
				at := whole.Range(i, i)
				e.change(twiceURI, version, object{"range": at, "text": string(character)})
				e.call("textDocument/"+requests[version%len(requests)], object{"textDocument": object{"uri": twiceURI}, "position": at.Start, "range": at}, nil)
			}
			e.awaitPublished(twiceURI, func(p published) bool {
				return p.Version == version && (len(p.Diagnostics) > 0) == strings.Contains(path, "Faulty")
			})
			newest := 0
			for _, raw := range e.all("textDocument/publishDiagnostics") {
				p := decodeWhatFits[published](raw)
				if p.Version < newest || strings.Contains(string(raw), "internal error") {
					t.Errorf("after version %d came %s", newest, raw)
				}
				newest = p.Version
			}
		})
	}
}
