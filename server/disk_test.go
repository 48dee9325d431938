package server

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"loopscope/analysis"
	"loopscope/server/internal/position"
)

const (
	limits = "class Limits { public static final int MOST = 1; }\n"
	user   = "package app;\nimport lib.*;\nclass User {\n//@ ensures \\result == 1;\n" +
		"static int most() { return Limits.MOST; }\n}\n"
)

func startProvedUser(t *testing.T, other string) (p *project, document string) {
	p = startProject(t, position.UTF16, map[string]string{
		"app/User.java": user, "app/Other.java": other, "lib/Limits.java": "package lib;\npublic " + limits,
	})
	document = p.uri("app/User.java")
	p.open(document, user)
	p.awaitVerdict(document, 1, analysis.Proved)
	return p, document
}

func (p *project) awaitVerdict(document string, version int32, want analysis.Status) {
	p.Helper()
	p.awaitStatus(document, func(s statusParams) bool {
		return s.Version == version && !s.Running && s.Methods[0].Status == want
	})
}

// The file keeps its size and its time, and its folder is not touched.
func TestRewrittenFileThatHidesAnImportEndsAProof(t *testing.T) {
	hiding := "package app;\nclass Other {}\n" + strings.Replace(limits, "1", "2", 1)
	for name, told := range map[string]bool{"the client tells": true, "the next edit finds out": false} {
		t.Run(name, func(t *testing.T) {
			p, document := startProvedUser(t, strings.Replace(hiding, "Limits", "Bounds", 1))
			path := filepath.Join(p.root, "app", "Other.java")
			before, _ := os.Stat(path)
			p.write("app/Other.java", hiding)
			if err := os.Chtimes(path, before.ModTime(), before.ModTime()); err != nil {
				t.Fatal(err)
			}
			if told {
				change := object{"uri": p.uri("app/Other.java"), "type": 2}
				p.notify("workspace/didChangeWatchedFiles", object{"changes": []object{change}})
				p.awaitVerdict(document, 1, analysis.Failed)
			} else {
				p.change(document, 2, object{"text": user})
				p.awaitVerdict(document, 2, analysis.Failed)
			}
		})
	}
}

func TestDeletedFolderEndsAProof(t *testing.T) {
	p, document := startProvedUser(t, "package app;\nclass Other {}\n")
	if err := os.RemoveAll(filepath.Join(p.root, "lib")); err != nil {
		t.Fatal(err)
	}
	p.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": p.uri("lib"), "type": 3}}})
	p.awaitVerdict(document, 1, analysis.Unsupported)
}
