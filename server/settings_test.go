package server

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"loopscope/analysis"
	"loopscope/server/internal/position"
)

func TestDialectGivesTheDefaultForIntegers(t *testing.T) {
	const document, text = "untitled:Next", "class Next { /*@ pure @*/ int next(int n) { return n + 1; } }"
	e := start(t, `{}`, object{"all": true, "int": ""})
	e.open(document, text)
	e.awaitCodes(document, 1, "overflow")

	section := object{"dialect": "key", "int": ""}
	e.notify("workspace/didChangeConfiguration", object{"settings": object{"loopscope": section}})
	e.awaitCodes(document, 1)
}

func TestSettingsChangeWithoutRestart(t *testing.T) {
	const document, text = "untitled:Next", "class Next { /*@ pure @*/ int next(int n) { return n + 1; } }"
	e := start(t, `{"workspace": {"configuration": true}}`, object{"all": true})
	e.open(document, text)
	e.awaitCodes(document, 1, "overflow")

	e.notify("workspace/didChangeConfiguration", object{"settings": object{"loopscope": object{"int": "java"}}})
	e.awaitCodes(document, 1)

	e.mu.Lock()
	e.settings = object{"int": "checked", "dialect": "key"}
	e.mu.Unlock()
	e.notify("workspace/didChangeConfiguration", object{"settings": nil})
	e.awaitCodes(document, 1, "overflow")

	e.notify("workspace/didChangeConfiguration", object{"settings": object{"loopscope": object{"int": "huge"}}})
	e.await("window/showMessage", "huge")
}

func TestStrictShowsCaveats(t *testing.T) {
	const text = "class A { void m(int n) { /*@ assume n > 0; @*/ } }"
	p := startProject(t, position.UTF16, map[string]string{
		"lax/A.java": text, "strict/A.java": text, "strict/" + analysis.ProjectFile: "strict = true",
	})
	if got, want := p.verifyWorkspace().Message, "2 files: 2 methods proved (2 with caveats)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	p.awaitCodes(p.uri("strict/A.java"), 0, "caveat")

	p.open(p.uri("lax/A.java"), text)
	p.awaitCodes(p.uri("lax/A.java"), 1)
	p.notify("workspace/didChangeConfiguration", object{"settings": object{"loopscope": object{"strict": true}}})
	p.awaitCodes(p.uri("lax/A.java"), 1, "caveat")
}

func TestBadSettingsAreNamed(t *testing.T) {
	for section, want := range map[string]string{
		`{"unwind": "many"}`:       "`unwind`",
		`{"timeout": 0}`:           "timeout",
		`{"z3": "tools/z3"}`:       "absolute",
		`{"sourceRoots": ["src"]}`: "no workspace folder",
		`{"classPath": ["a.jar"]}`: "no workspace folder",
		`{"jdk": "tools/jdk"}`:     "absolute",
		`{"jdk": "/no/jdk"}`:       "not a JDK",
		`7`:                        "`loopscope`",
	} {
		if _, err := parseSettings(analysis.SolverOptions{}, "", []byte(section)); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", section, err, want)
		}
	}
}

func TestWithoutSolver(t *testing.T) {
	e := start(t, richCapabilities, object{"z3": filepath.Join(t.TempDir(), "z3")})
	e.open(twiceURI, twice)
	e.awaitCodes(twiceURI, 1)
	e.change(twiceURI, 2, object{"text": twice})
	e.awaitCodes(twiceURI, 2)
	e.expectText(e.hover(twiceURI, twice, "for"), "loopInvariantFor", "no solver")
	e.call("workspace/executeCommand", previewCommand("loopscope.showSequent", "for"), nil)
	if messages := e.all("window/showMessage"); len(messages) != 1 || !strings.Contains(string(messages[0]), "install") {
		t.Errorf("got the messages %s", messages)
	}

	e.notify("workspace/didChangeConfiguration", object{"settings": object{"loopscope": object{"z3": ""}}})
	e.awaitCodes(twiceURI, 2, "invariant-preserved")
}
