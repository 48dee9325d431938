package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

var (
	codeBlock     = regexp.MustCompile("(?ms)^```(java|console)\n(.*?)^```$")
	solversChoice = regexp.MustCompile(`it allows .* at the loop's head`) // it varies with Z3's version
	className     = regexp.MustCompile(`class (\w+)`)
)

// TestDocs saves each java block of a page, and runs the commands of each console block.
func TestDocs(t *testing.T) {
	for _, page := range []string{"../../README.md", "../../docs/tutorial.md", "../../docs/command-line.md"} {
		folder := t.TempDir()
		written, err := os.ReadFile(page)
		if err != nil || os.CopyFS(filepath.Join(folder, "testdata", "examples"), os.DirFS("../../testdata/examples")) != nil {
			t.Fatal("cannot set up", page, err)
		}
		actual := codeBlock.ReplaceAllStringFunc(string(written), func(block string) string {
			parts := codeBlock.FindStringSubmatch(block)
			if parts[1] == "console" {
				return "```console\n" + transcript(t, folder, parts[2]) + "```"
			}
			if err := os.WriteFile(filepath.Join(folder, className.FindStringSubmatch(block)[1]+".java"), []byte(parts[2]), 0o600); err != nil {
				t.Fatal(err)
			}
			return block
		})
		if *update {
			err = os.WriteFile(page, []byte(actual), 0o600)
		} else if solversChoice.ReplaceAllString(actual, "") != solversChoice.ReplaceAllString(string(written), "") {
			t.Errorf("%s is out of date; it should be:\n%s", page, actual)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}

func transcript(t *testing.T, folder, block string) (text string) {
	for line := range strings.Lines(block) {
		if words := strings.Fields(line); len(words) > 1 && words[0] == "$" {
			command := exec.CommandContext(t.Context(), words[1], words[2:]...)
			command.Dir, command.Env = folder, append(os.Environ(), "HOME="+folder, "XDG_CACHE_HOME="+folder)
			output, _ := command.CombinedOutput() // a failure shows in the output
			text += line + string(output)
		}
	}
	return text
}
