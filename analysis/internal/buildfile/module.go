// Package buildfile finds the jars of a Maven or Gradle module, from its build files and the local repositories.
// It runs nothing and downloads nothing. It guesses no version: a class from the wrong jar could give a false proof.
package buildfile

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/stamp"
)

// Module is the part of a build that compiles a source file. It is zero if there is none.
type Module struct {
	File       string // its pom.xml or Gradle script
	Tests      bool   // the test dependencies count too
	UserHome   string
	GradleHome string
}

var gradleScripts = []string{"build.gradle.kts", "build.gradle"}

// ModuleOf finds the nearest build file at or above a folder of sources.
func ModuleOf(folder string) Module {
	for dir := range upwards(folder) {
		for _, name := range append([]string{"pom.xml"}, gradleScripts...) {
			if file := filepath.Join(dir, name); stamp.Of(file).Regular {
				return moduleAt(file, folder)
			}
		}
	}
	return Module{}
}

func moduleAt(file, sources string) Module {
	relative, _ := filepath.Rel(filepath.Dir(file), sources) // it is below
	module, set, _ := strings.Cut("/"+filepath.ToSlash(relative)+"/", "/src/")
	if module != "" && filepath.Base(file) != "pom.xml" { // a project that its parent's script configures
		file = filepath.Join(filepath.Dir(file), module, filepath.Base(file))
	}
	home, _ := os.UserHomeDir() // without one, nothing is found there
	gradle := cmp.Or(os.Getenv("GRADLE_USER_HOME"), filepath.Join(home, ".gradle"))
	return Module{File: file, Tests: !strings.HasPrefix(set, "main/"), UserHome: home, GradleHome: gradle}
}

// upwards yields an absolute folder and those above it.
func upwards(folder string) func(func(string) bool) {
	return func(yield func(string) bool) {
		for dir := folder; filepath.IsAbs(dir) && yield(dir) && dir != filepath.Dir(dir); {
			dir = filepath.Dir(dir)
		}
	}
}

// Jars is a module's class path.
type Jars struct {
	Paths   []string
	Missing []string // the dependencies that were not found or not understood
}

// Jars resolves the module's dependencies, and notes every file that it looks for.
func (m Module) Jars(log *stamp.Log) Jars {
	if m.File == "" {
		return Jars{}
	}
	r := newRepository(log, m)
	if filepath.Base(m.File) == "pom.xml" {
		r.resolveMaven(m)
	} else {
		r.resolveGradle(m)
	}
	return r.found
}

func appendNew(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}
