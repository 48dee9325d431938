package analysis_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"loopscope/analysis"
)

func TestDiskCache(t *testing.T) {
	const (
		caller = "class Caller {\n//@ requires n < 5;\n//@ ensures \\result < 10;\nint m(int n) { return Callee.next(n); }\n}"
		callee = "class Callee {\n//@ ensures \\result <= n + 1;\nstatic int next(int n) { return n; }\n}"
	)
	project, cache, starts := t.TempDir(), t.TempDir(), filepath.Join(t.TempDir(), "starts")
	solver := "#!/bin/sh\necho >>'" + starts + "'\nexec z3 \"$@\"\n"
	z3 := writeFile(t, filepath.Join(t.TempDir(), "z3"), solver, 0o700)
	path := writeFile(t, filepath.Join(project, "Caller.java"), caller, 0o600)
	settings := analysis.DefaultSettings()
	damage := func(change func([]byte) []byte) func() {
		return func() {
			entries, _ := filepath.Glob(filepath.Join(cache, "*", "*"))
			for _, entry := range entries {
				content, _ := os.ReadFile(entry)
				writeFile(t, entry, string(change(content)), 0o600)
			}
		}
	}
	save := func(name, text string) func() {
		return func() { writeFile(t, filepath.Join(project, name), text, 0o600) }
	}
	emptyJar, jdk := "PK\x05\x06"+strings.Repeat("\x00", 18), filepath.Join(project, "jdk")
	if err := os.MkdirAll(filepath.Join(jdk, "lib"), 0o700); err != nil {
		t.Fatal(err)
	}
	save("jdk/lib/rt.jar", emptyJar)()
	settings.ClassPath = []string{t.TempDir()} // with which all jars are opened, though no class may be needed
	for _, step := range []struct {
		name   string
		change func()
		want   analysis.Status
		cached bool
	}{
		{"first run", save("Callee.java", callee), analysis.Proved, false},
		{"nothing changed", func() {}, analysis.Proved, true},
		{"an unrelated file", save("Other.java", "class Other {}"), analysis.Proved, true},
		{"a truncated entry", damage(func(b []byte) []byte { return b[:len(b)/2] }), analysis.Proved, false},
		{"a flipped bit", damage(func(b []byte) []byte { b[len(b)-9] ^= 1; return b }), analysis.Proved, false},
		{"another solver", func() { writeFile(t, z3, solver+"\n", 0o700) }, analysis.Proved, false},
		{"another setting", func() { settings.Int = "java" }, analysis.Proved, false},
		{"another JDK", func() { t.Setenv("JAVA_HOME", jdk) }, analysis.Proved, false},
		{"an updated JDK", save("jdk/lib/rt.jar", emptyJar+" "), analysis.Proved, false},
		{"a new build", save("build.gradle", "dependencies { api files('a.jar') }"), analysis.Proved, false},
		{"its jar", save("a.jar", emptyJar), analysis.Proved, false},
		{"the same jar", func() {}, analysis.Proved, true},
		{"a damaged jar", save("a.jar", "?"), analysis.Proved, false},
		{"which is reported each time", func() {}, analysis.Proved, false},
		{"a mended jar", save("a.jar", emptyJar), analysis.Proved, false},
		{"a new .jml file", save("Callee.jml", "class Callee {\n//@ requires n > 0;\n//@ signals (Exception e) true;\nstatic int next(int n);\n}"), analysis.Proved, false},
		{"a weaker callee", save("Callee.java", strings.Replace(callee, "n + 1", "n + 9", 1)), analysis.Failed, false},
		{"a failure is kept too", func() {}, analysis.Failed, true},
	} {
		step.change()
		_ = os.Remove(starts)
		prover, err := analysis.NewProver(analysis.SolverOptions{Z3: z3, Cache: cache})
		if err != nil {
			t.Fatal(err)
		}
		report, err := prover.Check(t.Context(), load(t, path), analysis.CheckOptions{Settings: settings})
		if prover.Close(); err != nil {
			t.Fatal(err)
		}
		if _, unused := os.Stat(starts); report.Methods[0].Status != step.want || (unused != nil) != step.cached {
			t.Errorf("%s: %s; cached: %t", step.name, describe(report.Methods[0]), unused != nil)
		}
	}
}
