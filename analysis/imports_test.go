package analysis_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const (
	internal    = "loopscope/analysis/internal/"
	testSupport = internal + "testsupport"
	terms       = "loopscope/rules/term"
)

// folderBans is what the packages under each top-level folder must not import.
var folderBans = map[string][]string{
	"loopscope/rules":    {"loopscope/analysis", "loopscope/server", "github.com", "go.lsp.dev", "os", "io", "net"},
	"loopscope/analysis": {"loopscope/server", "go.lsp.dev", "github.com/spf13", "net"},
	"loopscope/server":   {"loopscope/rules", "github.com/spf13"},
	"loopscope/cmd":      {"loopscope/rules", "go.lsp.dev"},
}

// stage is some packages of analysis/internal, which may import each other and earlier stages, but for the banned.
type stage struct {
	packages, banned string
	hasTerms         bool
}

var stages = []stage{
	{packages: "budget"},
	{packages: "source lex ast jml java"},
	{packages: "stamp catalog classfile classpath buildfile library"},
	{packages: "types", banned: "java jml catalog classpath"},
	{packages: "typecheck", banned: "java catalog classpath"},
	{packages: "index", banned: "java classpath"},
	{packages: "purity observers", banned: "java catalog classfile classpath buildfile"},
	{packages: "assist peel"},
	{packages: "values", banned: "ast types typecheck index", hasTerms: true},
	{packages: "arithmetic memory", banned: "typecheck index assist peel", hasTerms: true},
	{packages: "objects", banned: "java catalog classfile classpath buildfile assist peel", hasTerms: true},
	{packages: "translate", banned: "java catalog classfile classpath buildfile assist peel", hasTerms: true},
	{packages: "smt solver", banned: "ast types typecheck index arithmetic memory translate", hasTerms: true},
	{packages: "countermodel", banned: "ast types typecheck index translate solver", hasTerms: true},
	{packages: "report inputs prove", hasTerms: true},
	{packages: "infer witness", hasTerms: true},
	{packages: "termination", hasTerms: true},
	{packages: "testsupport", hasTerms: true},
}

func isUnder(path, folder string) bool { return strings.HasPrefix(path+"/", folder+"/") }

func isAmong(path, packages string) bool {
	return slices.ContainsFunc(strings.Fields(packages), func(name string) bool { return isUnder(path, internal+name) })
}

func stageOf(path string) int {
	return slices.IndexFunc(stages, func(s stage) bool { return isAmong(path, s.packages) })
}

// importFault says what is wrong with an import, if anything.
func importFault(importer, imported string) string {
	for folder, banned := range folderBans {
		if isUnder(importer, folder) &&
			slices.ContainsFunc(banned, func(b string) bool { return isUnder(imported, b) }) {
			return "its folder must not know it"
		}
	}
	switch own := stageOf(importer); {
	case strings.Contains(imported, "tree-sitter") && importer != internal+"java":
		return "only the Java parser may"
	case isUnder(imported, testSupport) && !isUnder(importer, testSupport):
		return "it is for tests only"
	case own < 0:
	case stageOf(imported) > own:
		return "it is of a later stage"
	case isAmong(imported, stages[own].banned) || imported == terms && !stages[own].hasTerms:
		return "its stage must not know it"
	}
	return ""
}

// TestImportDirections holds the folders and stages of docs/architecture.md.
func TestImportDirections(t *testing.T) {
	listing, err := exec.Command("go", "list", "-f", "{{.ImportPath}} {{join .Imports \" \"}}", "loopscope/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(listing)) {
		importer, imports, _ := strings.Cut(line, " ")
		if strings.HasPrefix(importer, internal) && stageOf(importer) < 0 {
			t.Errorf("%s is in no stage: add it here and to docs/architecture.md", importer)
		}
		for imported := range strings.FieldsSeq(imports) {
			if fault := importFault(importer, imported); fault != "" {
				t.Errorf("%s imports %s, but %s", importer, imported, fault)
			}
		}
	}
}
