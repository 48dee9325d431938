package analysis_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"loopscope/analysis"
)

func writeFile(t testing.TB, path, text string, mode os.FileMode) string {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), mode); err != nil {
		t.Fatal(err)
	}
	return path
}

// echoing is a solver that prints a reply before each marker that it is asked to echo.
func echoing(reply string) string {
	return `while read -r line; do case $line in *'(echo "'*) marker=${line##*echo \"}; ` + reply + `; echo "${marker%%\"*}";; esac; done`
}

func TestSolverFaultsAreUnknownAndThePoolRecovers(t *testing.T) {
	const needsSolver = "class A {\n//@ requires x < y && y < z;\n//@ ensures x + 1 < z;\nvoid m(int x, int y, int z) {}\n}"
	for name, fault := range map[string]struct{ script, cause string }{
		"exits at once":        {"exit 1", "stopped unexpectedly"},
		"is killed in a query": {echoing("kill -KILL $$"), "stopped unexpectedly"},
		"dies after unsat":     {echoing("echo unsat; exit"), "stopped unexpectedly"},
		"hangs":                {"exec sleep 600", "overran its time limit"},
		"prints an error":      {echoing(`echo '(error "line 1: unknown constant")'; echo unsat`), "unknown constant"},
		"talks nonsense":       {echoing("echo unsatisfactory"), "unsatisfactory"},
		"says nothing":         {echoing(":"), "the solver answered"},
		"never stops printing": {"exec yes " + strings.Repeat("unsat", 1000), "without end"},
	} {
		t.Run(name, func(t *testing.T) {
			mended := filepath.Join(t.TempDir(), "mended")
			z3 := writeFile(t, filepath.Join(t.TempDir(), "z3"), "#!/bin/sh\n[ ! -e '"+mended+"' ] || exec z3 \"$@\"\n"+fault.script+"\n", 0o700)
			t.Parallel() // only now, or a fork might hold the script open for writing
			prover, err := analysis.NewProver(analysis.SolverOptions{Z3: z3, Workers: 1, Cache: t.TempDir()})
			if err != nil {
				t.Fatal(err)
			}
			defer prover.Close()
			file, settings := analysis.NewWorkspace().Open("A", needsSolver), analysis.DefaultSettings()
			settings.Timeout = time.Second
			verify := func() *analysis.Method {
				report, err := prover.Check(t.Context(), file, analysis.CheckOptions{Settings: settings})
				if err != nil {
					t.Fatal(err)
				}
				return report.Methods[0]
			}
			if m := verify(); m.Status != analysis.Unknown || !strings.Contains(describe(m), fault.cause) {
				t.Errorf("want unknown because of %q, got %s", fault.cause, describe(m))
			}
			writeFile(t, mended, "", 0o600)
			if m := verify(); m.Status != analysis.Proved {
				t.Errorf("with the solver mended: %s", describe(m))
			}
		})
	}
}
