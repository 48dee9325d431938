package analysis

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/prove"
	"loopscope/analysis/internal/source"
	"loopscope/analysis/internal/types"
)

// A method that gains an annotation is no longer plain, and JML's defaults apply to it. So beside what was inferred,
// it needs the annotations that keep its verdict.

// Require writes the precondition that the plain method at an offset lacks, with all else that its proof needs.
func (p *Prover) Require(ctx context.Context, f *File, offset int, s Settings) (inference *Inference, err error) {
	defer recoverAs(&err)
	s.All = true
	l := newLookup(f, s)
	task, err := p.taskIn(l, offset, s)
	if err != nil {
		return nil, err
	}
	verdict, final := verdictOf(ctx, task, false)
	if p.diagnose(ctx, l, s, task, final, verdict); ctx.Err() != nil {
		return nil, ctx.Err()
	} else if verdict.Requires == nil {
		return nil, errors.New("no precondition is known that `" + verdict.Name + "` lacks")
	}
	a := &annotator{prover: p, file: f, settings: s, task: task, edits: verdict.Requires.Inferred}
	for _, clause := range verdict.Requires.Clauses {
		a.clauses = append(a.clauses, "requires "+clause+";")
	}
	inference, _ = a.write(ctx, verdict)
	return inference, ctx.Err()
}

// writeInferred writes what was inferred for a plain method that is proved, and reports whether it then still is.
func (p *Prover) writeInferred(ctx context.Context, f *File, s Settings, task *prove.Task) (*Inference, bool) {
	if task.Method.Class.IsFunction() { // it has no place for a contract
		return nil, false
	}
	verdict, _ := verdictOf(ctx, task, false)
	switch {
	case verdict.Status != Proved:
		return nil, false
	case len(verdict.Inferred) == 0:
		return &Inference{Method: verdict, Message: "`" + verdict.Name + "` is proved already"}, true
	}
	return (&annotator{prover: p, file: f, settings: s, task: task, edits: verdict.Inferred}).write(ctx, verdict)
}

// keepingHost extends what was inferred for code that is nested in a plain method, which it makes an annotated one too.
func (p *Prover) keepingHost(
	ctx context.Context, f *File, offset int, s Settings, nested *prove.Task, inference *Inference,
) *Inference {
	m, err := f.methodAt(offset)
	if err != nil || m.decl == nested.Method.Method || len(inference.Edits) == 0 {
		return inference
	}
	host := p.task(nested.Index, f, m.resolve(nested.Index), s)
	plain, _ := verdictOf(ctx, host, false)
	if plain.Status != Proved {
		return inference
	}
	a := &annotator{prover: p, file: f, settings: s, task: host, edits: slices.Concat(plain.Inferred, inference.Edits)}
	written, isKept := a.write(ctx, plain)
	if !isKept {
		return &Inference{Method: inference.Method, Message: written.Message}
	}
	verdict := a.verifyAt(ctx, written.Edits, offset)
	message := "`" + verdict.Name + "` is now proved"
	if verdict.Status != Proved {
		message = "`" + verdict.Name + "` has gained clauses, but is not proved"
	}
	return &Inference{Edits: written.Edits, Method: verdict, Message: message + "; " + written.Message}
}

// annotator makes an annotated method of a plain one.
type annotator struct {
	prover   *Prover
	file     *File
	settings Settings
	task     *prove.Task
	edits    []Fix    // that are made in any case
	clauses  []string // likewise, for the contract
}

// keeper is what undoes one of JML's defaults: a clause of the contract, or else some edits.
type keeper struct {
	name, premise string
	edits         []Fix
}

// write makes no edit unless the method is proved as it will then be written.
func (a *annotator) write(ctx context.Context, plain *Method) (_ *Inference, isKept bool) {
	m := a.task.Method
	for i, param := range m.Params { // no proof needs these, but callers would lose the right to pass null
		if m.ParamTypes()[i].IsReference() && !m.ParamIsNonNull(i) && !a.settings.NullableByDefault {
			a.edits = append(slices.Clip(a.edits), modifierAt(param.Span.Start, "nullable"))
		}
	}
	var kept []keeper
	verdict := a.verify(ctx, nil)
	if verdict.Status != Proved {
		kept = a.keepers(ctx)
		if verdict = a.verify(ctx, kept); verdict.Status != Proved {
			return &Inference{Method: plain, Message: a.lost(plain, verdict)}, false
		}
	}
	for i := len(kept) - 1; i >= 0 && len(kept) > 1; i-- {
		fewer := slices.Delete(slices.Clone(kept), i, i+1)
		if without := a.verify(ctx, fewer); without.Status == Proved {
			kept, verdict = fewer, without
		}
	}
	message := "`" + plain.Name + "` is now proved as it is written"
	var words []string
	for _, k := range kept {
		if !slices.Contains(words, k.name) {
			words = append(words, k.name)
		}
	}
	if len(words) > 0 {
		message += "; JML's defaults are stricter than plain Java, so it also has " + strings.Join(words, ", ")
	}
	return &Inference{Edits: a.editsWith(kept), Method: verdict, Message: message}, true
}

func (a *annotator) lost(plain, written *Method) string {
	return fmt.Sprintf("`%s` would no longer be proved under JML's stricter defaults, so nothing is written: %s",
		plain.Name, obstacle(written))
}

// obstacle is the first reason why a method is not proved.
func obstacle(m *Method) string {
	if i := slices.IndexFunc(m.Obligations, func(o Obligation) bool { return o.Status != Proved }); i >= 0 {
		return m.Obligations[i].Message
	} else if len(m.Errors) > 0 {
		return m.Errors[0].Message
	}
	return "it has an error"
}

// keepers lists all that may be needed, with what reaches furthest last. None allows an exception, since JML lets a
// method throw what its code says, and to name more would hide a crash.
func (a *annotator) keepers(ctx context.Context) (all []keeper) {
	m := a.task.Method
	add := func(word string, at int) {
		all = append(all, keeper{name: "`" + word + "`", edits: []Fix{modifierAt(at, word)}})
	}
	add("code_java_math", a.start())
	if m.Result != nil && m.ResultType().IsReference() {
		add("nullable", m.Result.Span.Start)
	}
	for i, param := range m.Params {
		if clause := `requires \nonnullelements(` + param.Name + ")"; m.ParamElementDepth(i) > 0 {
			all = append(all, keeper{name: "`" + clause + "`", premise: clause + ";"})
		}
	}
	for _, field := range m.Class.Fields() {
		if m.Class.IsPlain() && field.Type().IsReference() {
			add("nullable", field.Decl.Span.Start)
		}
	}
	for _, callee := range a.task.Index.Summary(m).Callees {
		if callee == m || !callee.IsPlain() || callee.Class.File != m.Class.File || callee.Implicit {
			continue
		}
		edits := append(a.ofCallee(ctx, callee), modifierAt(callee.Span.Start, "code_java_math"))
		for _, some := range [][]Fix{edits[:len(edits)-1], edits[len(edits)-1:]} {
			if len(some) > 0 {
				all = append(all, keeper{name: "annotations on `" + callee.Name + "`", edits: some})
			}
		}
	}
	return all
}

// ofCallee is what a callee's loops need, if it is proved by itself.
func (a *annotator) ofCallee(ctx context.Context, callee *types.Method) []Fix {
	body, _ := callee.Body()
	if len(ast.OwnLoops(body)) == 0 || a.task.Index.Summary(callee).Recursive {
		return nil
	}
	task := a.prover.task(a.task.Index, a.file, callee, a.settings)
	if inference, isKept := a.prover.writeInferred(ctx, a.file, a.settings, task); isKept {
		return inference.Edits
	}
	return nil
}

// start is where the method's declaration begins.
func (a *annotator) start() int { return a.task.Method.Span.Start }

func modifierAt(offset int, word string) Fix {
	return Fix{Span: Span{Start: offset, End: offset}, Text: "/*@ " + word + " @*/ "}
}

// editsWith has the contract first, since edits at one offset keep their order.
func (a *annotator) editsWith(keepers []keeper) (edits []Fix) {
	var premises []string
	for _, k := range keepers {
		if k.premise != "" {
			premises = append(premises, k.premise)
		}
	}
	margin, isAlone := source.Margin(a.file.text, a.start())
	contract := ""
	for _, clause := range append(premises, a.clauses...) {
		if isAlone {
			contract += "//@ " + clause + source.LineEnd(a.file.text) + margin
		} else {
			contract += "/*@ " + clause + " @*/ "
		}
	}
	if contract != "" {
		edits = append(edits, Fix{Span: ast.Span{Start: a.start(), End: a.start()}, Text: contract})
	}
	for _, k := range append(slices.Clip(keepers), keeper{edits: a.edits}) {
		for _, edit := range k.edits {
			if !slices.Contains(edits, edit) {
				edits = append(edits, edit)
			}
		}
	}
	slices.SortStableFunc(edits, func(a, b Fix) int { return a.Span.Start - b.Span.Start })
	return edits
}

// verify checks the method in the text that the edits would give.
func (a *annotator) verify(ctx context.Context, keepers []keeper) *Method {
	return a.verifyAt(ctx, a.editsWith(keepers), a.task.Method.NameSpan.Start)
}

// verifyAt does so for the method at an offset of the text as it is.
func (a *annotator) verifyAt(ctx context.Context, edits []Fix, offset int) *Method {
	s := a.settings
	s.All, s.Asked, s.Timeout = false, nil, a.task.Timeout
	edited := newFile(a.file.workspace, a.file.path, a.file.Edited(edits))
	task, err := a.prover.taskAt(edited, movedBy(edits, offset), s)
	if err != nil {
		return prove.Unknown(a.task.Heading(Unknown), err.Error())
	}
	return task.Decide(ctx, s.Timeout)
}
