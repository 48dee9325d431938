package server

import (
	"strings"
	"testing"

	"loopscope/analysis"
)

const plainSum = `class Twice {
    int other(int[] a) { return a[0]; }
    int sum(int[] a) {
        int s = 0;
        for (int i = 0; i <= a.length; i++) s += a[i];
        return s;
    }
}`

func TestAskedMethodStaysCheckedUntilTheFileIsClosed(t *testing.T) {
	e := start(t, richCapabilities, object{"wantsStatus": true})
	e.open(twiceURI, plainSum)
	e.call("workspace/executeCommand", e.action(checkTitle, plainSum, "sum(").Command, &checkResult{})
	e.awaitCodes(twiceURI, 1, "index")

	text := plainSum
	for i, step := range []struct {
		old, new, name string
		status         analysis.Status
	}{
		{"<=", "<", "sum", analysis.Proved},
		{"sum(int[] a)", "total(int[] a, int unused)", "total", analysis.Proved},
		{"    int total", "    int total(int n) { return 1 / n; }\n    int total", "total", analysis.Proved},
		{"i = 0", "i = -1", "total", analysis.Failed},
	} {
		version := int32(i + 2)
		text = strings.Replace(text, step.old, step.new, 1)
		e.change(twiceURI, int(version), object{"text": text})
		isFinal := func(s statusParams) bool { return s.Version == version && isSettled(s) }
		got := e.awaitStatus(twiceURI, isFinal).Methods
		if len(got) != 1 || got[0].Name != step.name || got[0].Status != step.status {
			t.Errorf("after writing %q: %+v", step.new, got)
		}
	}

	e.notify("textDocument/didClose", object{"textDocument": object{"uri": twiceURI}})
	e.open(twiceURI, text)
	got := e.awaitStatus(twiceURI, func(s statusParams) bool { return s.Version == 1 && isSettled(s) })
	if len(got.Methods) > 0 {
		t.Errorf("still checked: %+v", got.Methods)
	}
}

func TestCheckLensCanBeHidden(t *testing.T) {
	for wanted, isShown := range []bool{false, true} {
		e := start(t, richCapabilities, object{"loopscope": object{"checkLens": isShown}})
		e.open(twiceURI, plainSum)
		var lenses []object
		e.call("textDocument/codeLens", object{"textDocument": object{"uri": twiceURI}}, &lenses)
		if len(lenses) != wanted {
			t.Errorf("with checkLens = %t: %v", isShown, lenses)
		}
	}
}
