package server

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"loopscope/analysis"
)

const (
	formatText  = "text"
	formatLaTeX = "latex"
	formatSMT   = "smt"
)

func hasFormat(command, format string) bool {
	return format == "" || format == formatText || format == formatLaTeX && command != writeTest || format == formatSMT && command == showProof
}

type previewResult struct {
	URI      string                `json:"uri"`
	Text     string                `json:"text"`
	FileName string                `json:"fileName,omitzero"`
	Status   analysis.Status       `json:"status,omitzero"`
	Legend   string                `json:"legend,omitzero"`
	Nodes    []*analysis.ProofNode `json:"nodes,omitzero"`
}

// preview is a text that is made for the user to read, and the name to save it under.
type preview struct {
	previewResult
	fileName     string
	holdsVerdict bool
}

// newPreview names a text after the line that it is about. For LaTeX it also converts it.
func newPreview(view *snapshot, offset int, tag, format, text string) preview {
	extension := "txt"
	switch format {
	case formatLaTeX:
		extension, text = "tex", analysis.LaTeX(text)
	case formatSMT:
		extension = "smt2"
	}
	line, _ := view.file.Position(offset)
	name := fmt.Sprintf("%.50s-%d.%s.%s", filepath.Base(view.file.Path()), line, tag, extension)
	return preview{previewResult: previewResult{Text: text}, fileName: name}
}

func loopPreview(view *snapshot, a placeArgument, tag string, render func(*analysis.Loop) (string, error)) (preview, error) {
	loop := view.loopAt(*a.Position)
	if loop == nil {
		return preview{}, fmt.Errorf("there is no loop here, on line %d", int64(a.Position.Line)+1)
	}
	text, err := render(loop)
	return newPreview(view, loop.Keyword.Start, tag, a.Format, text), err
}

func (*server) unwoundPreview(ctx context.Context, view *snapshot, a placeArgument) (preview, error) {
	return loopPreview(view, a, "unwound", func(l *analysis.Loop) (string, error) { return l.Unwound(ctx, view.settings, cmp.Or(a.Times, 1)) })
}

func (*server) sequentPreview(ctx context.Context, view *snapshot, a placeArgument) (preview, error) {
	return loopPreview(view, a, "sequent", func(l *analysis.Loop) (string, error) { return l.Sequent(ctx, view.settings) })
}

func (s *server) currentProver() (*analysis.Prover, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.prover == nil {
		return nil, errors.New("this needs the solver Z3, which was not found")
	}
	return s.prover, nil
}

// obligationStarts is where the obligation that an argument means may start: at its diagnostic, or else on its line.
func obligationStarts(view *snapshot, a placeArgument) analysis.Span {
	if failure := failureAt(view, view.mapper.Range(view.offsetAt(*a.Position), 0)); failure != nil {
		return analysis.Span{Start: failure.Span.Start, End: failure.Span.Start}
	}
	return view.file.Line(int(a.Position.Line) + 1)
}

// methodOffset moves from the comment marks that open a contract into its method.
func methodOffset(view *snapshot, a placeArgument) int {
	return max(view.offsetAt(*a.Position), view.file.Start(int(a.Position.Line)+1))
}

func (s *server) proofPreview(ctx context.Context, view *snapshot, a placeArgument) (preview, error) {
	prover, err := s.currentProver()
	if err != nil {
		return preview{}, err
	}
	proof, err := prover.Proof(ctx, view.file, methodOffset(view, a), view.settings)
	if err != nil {
		return preview{}, err
	}
	if a.Format == formatSMT {
		script, err := proof.SMT(obligationStarts(view, a))
		return newPreview(view, view.offsetAt(*a.Position), "obligation", a.Format, script), err
	}
	p := newPreview(view, proof.Method.NameSpan.Start, "proof", a.Format, proof.Text(true))
	if p.holdsVerdict = true; a.Format != formatLaTeX {
		p.Status, p.Legend, p.Nodes = proof.Method.Status, proof.Legend, append([]*analysis.ProofNode{}, proof.Nodes...)
	}
	return p, nil
}

func (s *server) testPreview(ctx context.Context, view *snapshot, a placeArgument) (preview, error) {
	prover, err := s.currentProver()
	if err != nil {
		return preview{}, err
	}
	options := analysis.TestOptions{Settings: view.settings, Method: methodOffset(view, a), Span: obligationStarts(view, a), Main: a.Main}
	if failure := failureAt(view, view.mapper.Range(view.offsetAt(*a.Position), 0)); failure != nil {
		options.Message = failure.Message
	}
	test, err := prover.Test(ctx, view.file, options)
	return preview{previewResult: previewResult{Text: test.Source, FileName: test.FileName}, fileName: test.FileName}, err
}
