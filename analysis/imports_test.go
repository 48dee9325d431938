package analysis_test

import (
	"os/exec"
	"strings"
	"testing"
)

const testSupport = "loopscope/analysis/internal/testsupport/"

// TestImportDirections holds the layers of docs/architecture.md.
func TestImportDirections(t *testing.T) {
	forbidden := map[string][]string{
		"loopscope/rules":    {"loopscope/analysis", "loopscope/server", "github.com/", "go.lsp.dev/", "os", "io", "net"},
		"loopscope/analysis": {"loopscope/server", "go.lsp.dev/", "github.com/spf13/", "net"},
		"loopscope/server":   {"loopscope/rules", "github.com/spf13/"},
		"loopscope/cmd":      {"loopscope/rules", "go.lsp.dev/"},
	}
	listing, err := exec.Command("go", "list", "-f", "{{.ImportPath}} {{join .Imports \" \"}}", "loopscope/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		importer, imports, _ := strings.Cut(line, " ")
		for imported := range strings.FieldsSeq(imports) {
			if strings.Contains(imported, "tree-sitter") && importer != "loopscope/analysis/internal/java" {
				t.Errorf("%s imports tree-sitter", importer)
			}
			if strings.HasPrefix(imported, testSupport) && !strings.HasPrefix(importer, testSupport) {
				t.Errorf("%s imports %s, which is for tests only", importer, imported)
			}
			for layer, prefixes := range forbidden {
				for _, prefix := range prefixes {
					if strings.HasPrefix(importer, layer) && strings.HasPrefix(imported+"/", strings.TrimSuffix(prefix, "/")+"/") {
						t.Errorf("%s imports %s", importer, imported)
					}
				}
			}
		}
	}
}
