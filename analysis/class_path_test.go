package analysis

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestLookupGivesCompiledClasses(t *testing.T) {
	const guava = "/usr/share/java/guava.jar"
	if _, err := os.Stat(guava); err != nil {
		t.Skip(err)
	}
	project, w := t.TempDir(), NewWorkspace()
	build := func(script string) {
		if err := os.WriteFile(filepath.Join(project, "build.gradle"), []byte(script), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	f := w.Open(filepath.Join(project, "A.java"), "class A {}")
	hasGuava := func(l *lookup) bool { return l.Compiled("com.google.common.primitives", "Ints") != nil }

	build("dependencies { api files('" + guava + "') }")
	l := newLookup(f, Settings{})
	if !hasGuava(l) || l.Compiled("java.time", "Year") == nil ||
		!slices.Contains(l.ModulePackages("java.sql"), "java.sql") {
		t.Error("the build's jar or the JDK is not read")
	}
	if !l.classes.fingerprint().holds() {
		t.Error("nothing has changed yet")
	}
	if build(""); l.classes.fingerprint().holds() || hasGuava(newLookup(f, Settings{})) {
		t.Error("the changed build is not noticed")
	}
	l = newLookup(f, Settings{JDK: NoJDK, ClassPath: []string{guava}})
	if !hasGuava(l) || l.Compiled("java.time", "Year") != nil {
		t.Error("the settings are not followed")
	}
}
