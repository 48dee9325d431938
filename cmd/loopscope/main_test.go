package main

import (
	"bytes"
	"errors"
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"loopscope": main})
}

// TestScripts runs the scripts about the command line itself.
func TestScripts(t *testing.T) { runScripts(t, "testdata", nil) }

// TestCases runs the scripts among the cases about meaning. Its namesake in analysis runs the other forms.
func TestCases(t *testing.T) {
	const root = "../../testdata"
	scripts := map[string][]string{}
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".txtar" {
			return err
		}
		file := filepath.Join(root, name)
		content, err := os.ReadFile(file)
		if !bytes.HasPrefix(content, []byte("want: ")) {
			scripts[path.Dir(name)] = append(scripts[path.Dir(name)], file)
		}
		return err
	})
	if err != nil || len(scripts) == 0 {
		t.Fatal("no scripts:", err)
	}
	for topic, files := range scripts {
		t.Run(topic, func(t *testing.T) {
			t.Parallel()
			runScripts(t, "", files)
		})
	}
}

// runScripts runs a folder or some files. "status N ARGS…" runs loopscope and checks its exit status.
func runScripts(t *testing.T, folder string, files []string) {
	examples, err := filepath.Abs("../../testdata/examples")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: folder, Files: files, UpdateScripts: *update,
		Condition: func(condition string) (bool, error) {
			path, known := strings.CutPrefix(condition, "exists:")
			if !known {
				return false, errors.New("unknown condition " + condition)
			}
			_, err := os.Stat(path)
			return err == nil, nil
		},
		Setup: func(e *testscript.Env) error {
			e.Setenv("XDG_CACHE_HOME", filepath.Join(e.WorkDir, ".cache"))
			e.Setenv("HOME", e.WorkDir)
			return os.CopyFS(filepath.Join(e.WorkDir, "examples"), os.DirFS(examples))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": func(ts *testscript.TestScript, _ bool, args []string) {
			status := 0
			if err := ts.Exec("loopscope", args[1:]...); err != nil {
				exit, exited := errors.AsType[*exec.ExitError](err)
				if !exited {
					ts.Fatalf("%v", err)
				}
				status = exit.ExitCode()
			}
			if strconv.Itoa(status) != args[0] {
				ts.Fatalf("exit status %d, want %s", status, args[0])
			}
		}},
	})
}
