package analysis_test

import (
	"archive/zip"
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"loopscope/analysis"
	"loopscope/analysis/internal/lex"
)

var jdkStride = flag.Int("jdk-stride", 60, "preview only every nth loop of java.util")

var methodStride = flag.Int("method-stride", 40, "translate only every nth method of java.util and java.time")

// unzipJDK unpacks some packages under java, with their subpackages, from the JDK that javac belongs to.
func unzipJDK(t *testing.T, packages ...string) (folder string, paths []string) {
	t.Helper()
	javac, err := exec.LookPath("javac")
	if err == nil {
		javac, err = filepath.EvalSymlinks(javac)
	}
	if err != nil {
		t.Fatal("this test needs a JDK:", err)
	}
	archive, err := zip.OpenReader(filepath.Join(javac, "..", "..", "lib", "src.zip"))
	if err != nil {
		t.Fatal("this test needs the JDK's sources (on Debian, openjdk-17-source):", err)
	}
	defer archive.Close()
	folder = filepath.Join(t.TempDir(), "java")
	for _, name := range packages {
		sources, err := fs.Sub(archive, "java.base/java/"+name)
		if err == nil {
			err = os.CopyFS(filepath.Join(folder, name), sources)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	paths, faults := analysis.JavaFiles([]string{folder})
	if len(paths) == 0 || len(faults) > 0 {
		t.Fatal("no sources:", faults)
	}
	return folder, paths
}

// countLoopKeywords needs no parser: each loop has one for or one while, a do-loop too.
func countLoopKeywords(text string) (count int) {
	lexer := lex.Lexer{Text: text, Limit: len(text)}
	for token := lexer.Next(); token.Kind != lex.End; token = lexer.Next() {
		if token.Text == "for" || token.Text == "while" {
			count++
		}
	}
	return count
}

func TestLoopsOfJavaUtilHavePreviews(t *testing.T) {
	folder, paths := unzipJDK(t, "util")
	var previewed atomic.Int64
	t.Cleanup(func() { t.Logf("%d loops in %d files", previewed.Load(), len(paths)) })
	workspace, settings := analysis.NewWorkspace(), analysis.DefaultSettings()
	stride := max(1, *jdkStride)
	for n, path := range paths {
		t.Run(strings.TrimPrefix(path, folder+string(filepath.Separator)), func(t *testing.T) {
			t.Parallel()
			file, err := workspace.Load(path)
			if err != nil {
				t.Fatal(err)
			}
			loops := file.Loops()
			if keywords := countLoopKeywords(file.Text()); keywords != len(loops) {
				t.Errorf("found %d loops, but there are %d", len(loops), keywords)
			}
			for i := n % stride; i < len(loops); i += stride {
				line, _ := file.Position(loops[i].Span.Start)
				if _, err := loops[i].Sequent(t.Context(), settings); err != nil {
					t.Errorf("line %d: sequent: %v", line, err)
				}
				if _, err := loops[i].Unwound(t.Context(), settings, 1); err != nil {
					t.Errorf("line %d: unwind: %v", line, err)
				}
				if _, err := loops[i].Peel(settings, 1); err != nil {
					t.Errorf("line %d: peel: %v", line, err)
				}
				previewed.Add(1)
			}
		})
	}
}

func TestFewMethodsOfTheJDKAreUnsupported(t *testing.T) {
	_, paths := unzipJDK(t, "util", "time")
	workspace, total, refused := analysis.NewWorkspace(), 0, 0
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			file, err := workspace.Load(path)
			if err != nil {
				t.Fatal(err)
			}
			methods, reasons := file.Refusals(max(1, *methodStride))
			total, refused = total+methods, refused+len(reasons)
			for _, reason := range reasons {
				t.Log(reason)
			}
		})
	}
	t.Logf("%d of %d methods are refused", refused, total)
	if total == 0 || refused*100 > total*2 {
		t.Error("that is more than 2%")
	}
}
