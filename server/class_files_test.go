package server

import (
	"fmt"
	"strings"
	"testing"

	"loopscope/analysis"
	"loopscope/server/internal/position"
)

func TestChangedJarsAreNoticed(t *testing.T) {
	emptyJar := "PK\x05\x06" + strings.Repeat("\x00", 18)
	p := startProject(t, position.UTF16, map[string]string{
		"Next.java": overflowing, "a.jar": emptyJar, "b.jar": "?", analysis.ProjectFile: `class-path = ["a.jar"]`,
	})
	p.await("client/registerCapability", "pom.xml")
	p.open(p.uri("Next.java"), overflowing)
	p.awaitStatus(p.uri("Next.java"), isSettled)

	p.changeOnDisk("build.gradle", "dependencies { api files('b.jar') }")
	p.await("window/showMessage", "b.jar")
	p.write("a.jar", "?") // and the client says nothing
	p.await("window/showMessage", "a.jar")
	p.awaitCodes(p.uri("Next.java"), 1, "overflow")
	if messages := p.all("window/showMessage"); len(messages) != 2 {
		t.Errorf("got %s", messages)
	}
}

func TestMissingJDKIsMentionedOnce(t *testing.T) {
	const text = "class A {\n//@ ensures true;\nint m() { return java.time.Year.MAX_VALUE; }\n}"
	e := start(t, `{}`, object{"jdk": analysis.NoJDK})
	for i := range 2 {
		document := fmt.Sprint("untitled:", i)
		e.open(document, text)
		e.awaitCodes(document, 1, "unsupported")
	}
	e.await("window/showMessage", "no JDK")
	if messages := e.all("window/showMessage"); len(messages) != 1 {
		t.Errorf("got %s", messages)
	}
}
