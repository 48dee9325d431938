package server

import (
	"slices"
	"testing"
)

func TestInferenceEditsTheDocument(t *testing.T) {
	const text = `class Twice {
    //@ requires 0 <= n <= 1000;
    //@ ensures \result == 2 * n;
    int twice(int n) {
        int s = 0;
        //@ maintaining 0 <= i <= n;
        for (int i = 0; i < n; i++) s += 2;
        return s;
    }
}`
	e := start(t, richCapabilities, nil)
	e.open(twiceURI, text)
	e.awaitPublished(twiceURI, func(p published) bool { return len(p.Diagnostics) == 1 })
	e.action("Infer loop invariants", text, "for (")
	e.until(func() (any, bool) { // the first diagnostic is refined
		var actions []action
		e.call("textDocument/codeAction", place(twiceURI, text, "s += 2"), &actions)
		return actions, len(actions) > 0 && actions[0].Title == "Strengthen the invariant"
	})
	var result struct{ Status string }
	e.call("workspace/executeCommand", e.action("Strengthen the invariant", text, "s += 2").Command, &result)
	e.expectText(result.Status, "proved")
	e.await("workspace/applyEdit", "//@ maintaining s == 2 * i;")
	e.await("window/showMessage", "is now proved")
}

func TestInferenceMendsAFalseInvariant(t *testing.T) {
	const text = `class Twice {
    //@ requires 0 <= n <= 1000;
    //@ ensures \result == 2 * n;
    int twice(int n) {
        int s = 0;
        //@ maintaining 0 <= i <= n;
        //@ maintaining s == 2 + i;
        for (int i = 0; i < n; i++) s += 2;
        return s;
    }
}`
	e := start(t, richCapabilities, nil)
	e.open(twiceURI, text)
	e.until(func() (any, bool) {
		var actions []action
		e.call("textDocument/codeAction", place(twiceURI, text, "s == 2"), &actions)
		return actions, slices.ContainsFunc(actions, func(a action) bool { return a.Title == "Mend the invariant" })
	})
	var result struct{ Status string }
	e.call("workspace/executeCommand", e.action("Mend the invariant", text, "s == 2").Command, &result)
	e.expectText(result.Status, "proved")
	e.await("workspace/applyEdit", `"s == 2 * i"`)
	e.await("window/showMessage", "is replaced by `s == 2 * i`")
}
