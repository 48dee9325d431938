package buildfile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"loopscope/analysis/internal/stamp"
)

// TestBuilds reads testdata/*.txtar, whose folder is the user's home. Its comment has lines of these forms:
//
//	FOLDER: JAR… [! MISSING…]   the class path of the sources in a folder
//	in REPOSITORY               where the artifacts below go; Gradle's layout is used if it ends in files-2.1
//	has G:A:V DEPENDENCY…       an artifact; G:A:V@runtime has a scope, and G:A:V@optional is optional
//
// In a POM, <G:A:V> stands for the three elements of a name.
func TestBuilds(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			home, repository := t.TempDir(), ""
			t.Setenv("HOME", home)
			t.Setenv("GRADLE_USER_HOME", "")
			for _, file := range archive.Files {
				write(t, filepath.Join(home, file.Name), string(file.Data))
			}
			for line := range strings.Lines(string(archive.Comment)) {
				switch words := strings.Fields(line); {
				case len(words) == 0 || words[0] == "#":
				case words[0] == "in":
					repository = filepath.Join(home, words[1])
				case words[0] == "has":
					install(t, repository, words[1], words[2:])
				default:
					got := classPathOf(&stamp.Log{}, filepath.Join(home, strings.TrimSuffix(words[0], ":")))
					if want := strings.Join(words[1:], " "); got != want {
						t.Errorf("%s\n got %s\nwant %s", words[0], got, want)
					}
				}
			}
		})
	}
}

func classPathOf(log *stamp.Log, folder string) string {
	var words []string
	jars := ModuleOf(folder).Jars(log)
	for _, path := range jars.Paths {
		words = append(words, strings.TrimSuffix(filepath.Base(path), ".jar"))
	}
	if jars.Missing != nil {
		words = append(words, "!")
	}
	for _, missing := range jars.Missing {
		words = append(words, filepath.Base(missing))
	}
	return strings.Join(words, " ")
}

var shortName = regexp.MustCompile(`<([\w.${}]+):([\w-]+):([^>]*)>`)

func write(t *testing.T, path, text string) {
	t.Helper()
	text = shortName.ReplaceAllString(text, "<groupId>$1</groupId><artifactId>$2</artifactId><version>$3</version>")
	err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600))
	if err != nil {
		t.Fatal(err)
	}
}

func install(t *testing.T, repository, name string, dependencies []string) {
	t.Helper()
	var list strings.Builder
	for _, each := range dependencies {
		name, scope, _ := strings.Cut(each, "@")
		scope = strings.Replace("<scope>"+scope+"</scope>", "<scope>optional</scope>", "<optional>true</optional>", 1)
		fmt.Fprintf(&list, "<dependency><%s>%s</dependency>", name, scope)
	}
	d := parseNotation(name)
	for _, extension := range []string{"pom", "jar"} {
		folder := filepath.Join(repository, strings.ReplaceAll(d.Group, ".", "/"), d.Artifact, d.Version)
		if strings.HasSuffix(repository, "files-2.1") {
			folder = filepath.Join(repository, d.Group, d.Artifact, d.Version, "hash-of-"+extension)
		}
		write(t, filepath.Join(folder, d.Artifact+"-"+d.Version+"."+extension),
			fmt.Sprintf("<project><%s><dependencies>%s</dependencies></project>", name, &list))
	}
}

func TestADownloadIsAChange(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("GRADLE_USER_HOME", filepath.Join(home, "elsewhere"))
	write(t, filepath.Join(home, "p", "build.gradle"), "dependencies { api 'g:a:1' }")
	var log stamp.Log
	if got := classPathOf(&log, filepath.Join(home, "p")); got != "! g:a:1" || !log.Set().Holds() {
		t.Fatalf("got %s", got)
	}
	install(t, filepath.Join(home, "elsewhere", "caches", "modules-2", "files-2.1"), "g:a:1", nil)
	if got := classPathOf(&stamp.Log{}, filepath.Join(home, "p")); got != "a-1" || log.Set().Holds() {
		t.Errorf("got %s", got)
	}
}

func TestVersionsAreOrdered(t *testing.T) {
	versions := strings.Fields("1-alpha 1-beta-2 1-beta-10 1.0-M1 1-RC1 1-SNAPSHOT 1.0 1-android 1-jre 1.0.1 1.9 " +
		"1.10 2")
	for i, lower := range versions {
		for _, higher := range versions[i+1:] {
			if compareVersions(lower, higher) >= 0 || compareVersions(higher, lower) <= 0 {
				t.Errorf("%s is not before %s", lower, higher)
			}
		}
	}
}

func FuzzGradleScript(f *testing.F) {
	for _, name := range []string{"groovy", "kotlin"} {
		archive, err := txtar.ParseFile("testdata/" + name + ".txtar")
		if err != nil {
			f.Fatal(err)
		}
		for _, file := range archive.Files {
			f.Add(string(file.Data))
		}
	}
	f.Fuzz(func(t *testing.T, script string) {
		script = strings.NewReplacer("/", "", "..", "").Replace(script) // so that it stays in its folder
		home := t.TempDir()
		write(t, filepath.Join(home, "build.gradle"), script)
		for _, path := range (Module{filepath.Join(home, "build.gradle"), true, home, home}).Jars(&stamp.Log{}).Paths {
			if _, err := os.Stat(path); err != nil {
				t.Error(err)
			}
		}
	})
}
