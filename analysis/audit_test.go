package analysis_test

import (
	"path/filepath"
	"strings"
	"testing"

	"loopscope/analysis"
)

// A remembered verdict still finds its callees once an edit has moved them, those in code too.
func TestAuditAfterAnEdit(t *testing.T) {
	const text = `class A {
    interface Step { /*@ ensures \result > 0; @*/ int next(int n); }
    static void above() { }
    static Step step() { return n -> { /*@ assume n > 0; @*/ return n; }; }
    //@ ensures \result > 0;
    static int use(Step s) { return s.next(1); }
}`
	prover, err := analysis.NewProver(analysis.SolverOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer prover.Close()
	workspace, path := analysis.NewWorkspace(), filepath.Join(t.TempDir(), "A.java")
	for added, version := range []string{text, strings.Replace(text, "above() { }", "above() {\n}", 1)} {
		options := analysis.CheckOptions{Settings: analysis.DefaultSettings()}
		report, err := prover.Check(t.Context(), workspace.Open(path, version), options)
		if err != nil {
			t.Fatal(err)
		}
		audit := analysis.AuditOf([]*analysis.Report{report}, func(string) *analysis.Report { return nil })
		if len(audit.Unproved) > 0 || len(audit.Caveats) != 1 || len(audit.Caveats[0].Proofs) != 2 {
			t.Fatalf("version %d: got %+v", added, audit)
		}
		if use := audit.Caveats[0].Proofs[1]; use.Name != "A.use" || use.Through.Line != 4+added {
			t.Errorf("version %d: got %+v through %+v", added, use.Audited, use.Through)
		}
	}
}
