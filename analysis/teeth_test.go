package analysis_test

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// sabotage is a fault put into a copy of one file of the rules.
type sabotage struct {
	name, file   string
	replacements map[string]string
	addition     string
	caughtBy     []string
}

var sabotages = []sabotage{
	{
		name: "continue skips the update", file: "loop_rules.go",
		replacements: map[string]string{
			"guarded(l, x), continuation(x, Sequence(l.Update...), ": "guarded(updatingInBody(l), x), continuation(x, ",
		},
		addition: `
func updatingInBody(l *Loop) *Loop {
	moved := *l
	moved.Body = Sequence(l.Body, Sequence(l.Update...))
	return &moved
}`,
		caughtBy: []string{"TestUnwindingProvesNoFalseResult", "TestInvariantRuleProvesNoFalseInvariant"},
	},
	{
		name: "an assigned local is not forgotten", file: "effects.go",
		replacements: map[string]string{
			"e.forget(s, effects.Variables)": "e.forget(s, effects.Variables[:max(0, len(effects.Variables)-1)])",
		},
		caughtBy: []string{"TestInvariantRuleProvesNoFalseResult"},
	},
	{
		name: "continue is taken to leave the loop", file: "going_round.go",
		replacements: map[string]string{".with(true, Continue,": ".with(false, Continue,"},
		caughtBy:     []string{"TestInvariantRuleForgetsWhatGoesRound"},
	},
}

func TestPropertiesCatchUnsoundRules(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds the prover again for each fault")
	}
	for _, s := range sabotages {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			binary := buildWith(t, s.faultyCopy(t))
			for _, property := range s.caughtBy {
				output, err := exec.CommandContext(t.Context(), binary, "-test.failfast", "-test.run=^"+property+"$").CombinedOutput()
				if err == nil || !strings.Contains(string(output), unsound) {
					t.Errorf("%s finds no false proof:\n%s", property, output)
				}
			}
		})
	}
}

// faultyCopy gives the text by the path of the original.
func (s sabotage) faultyCopy(t *testing.T) map[string]string {
	t.Helper()
	original, err := filepath.Abs(filepath.Join("..", "rules", s.file))
	must(t, err)
	content, err := os.ReadFile(original)
	must(t, err)
	text := string(content)
	for sound, faulty := range s.replacements {
		if !strings.Contains(text, sound) {
			t.Fatalf("%s no longer contains %q: adapt the sabotage", s.file, sound)
		}
		text = strings.ReplaceAll(text, sound, faulty)
	}
	return map[string]string{original: text + s.addition}
}

// buildWith builds these tests with other texts for some files.
func buildWith(t *testing.T, texts map[string]string) (binary string) {
	t.Helper()
	copies := map[string]string{}
	for original, text := range texts {
		copies[original] = filepath.Join(t.TempDir(), filepath.Base(original))
		must(t, os.WriteFile(copies[original], []byte(text), 0o600))
	}
	description, err := json.Marshal(map[string]any{"Replace": copies})
	must(t, err)
	overlay, binary := filepath.Join(t.TempDir(), "overlay.json"), filepath.Join(t.TempDir(), "sabotaged.test")
	must(t, os.WriteFile(overlay, description, 0o600))
	build := exec.CommandContext(t.Context(), "go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", binary)
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("the sabotaged rules do not build: %v\n%s", err, output)
	}
	return binary
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
