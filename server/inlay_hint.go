package server

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

// inlayHint puts hints at the ends of lines, so that the code does not move as verdicts come and go.
func (*server) inlayHint(ctx context.Context, view *snapshot, params rangeParams) (any, error) {
	hints := []protocol.InlayHint{}
	if view == nil {
		return hints, nil
	}
	lineEnd := func(offset int) (_ protocol.Position, wanted bool) {
		line, _ := view.file.Position(offset)
		end := view.mapper.Position(view.file.Line(line).End)
		return end, params.covers(protocol.Range{Start: end, End: end})
	}
	for _, loop := range view.loops() {
		if at, wanted := lineEnd(loop.Keyword.Start); wanted && len(loop.Frame) == 0 && ctx.Err() == nil {
			if label := frameLabel(view, loop); label != "" {
				hints = append(hints, newHint(at, label, "The loop's frame is not written, so it was worked out from the code."))
			}
		}
	}
	for _, method := range view.verdicts().Methods {
		for _, o := range method.Obligations {
			if !isMarked(o) || method.Plain && !method.IsError(o) || len(o.Inputs)+len(o.State) == 0 {
				continue
			}
			if at, wanted := lineEnd(o.Span.End); wanted {
				hints = append(hints, newHint(at, counterexampleLabel(o), strings.Join(append([]string{o.Message}, o.Details...), "\n")))
			}
		}
	}
	slices.SortStableFunc(hints, func(a, b protocol.InlayHint) int { return cmp.Compare(a.Position.Line, b.Position.Line) })
	return hints, nil
}

func frameLabel(view *snapshot, loop *analysis.Loop) string {
	verdict := view.verdicts().VerdictOn(loop)
	if verdict.Status == analysis.Skipped || len(view.changes(loop, verdict.Treated)) == 0 {
		return ""
	}
	return "changes " + strings.Join(view.changes(loop, verdict.Treated), ", ")
}

// counterexampleLabel keeps a real run apart from a state that the annotations merely allow.
func counterexampleLabel(o analysis.Obligation) string {
	state := slices.DeleteFunc(slices.Clone(o.State), func(v analysis.Value) bool { return slices.Contains(o.Inputs, v) })
	switch {
	case o.Status != analysis.Refuted:
		return "not ruled out: " + listed(o.State)
	case len(o.Inputs) == 0:
		return "fails at " + listed(state)
	case len(state) == 0:
		return "fails for " + listed(o.Inputs)
	}
	return "fails for " + listed(o.Inputs) + " at " + listed(state)
}

func listed(values []analysis.Value) string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.Name + " = " + v.Text
	}
	return strings.Join(texts, ", ")
}

func newHint(at protocol.Position, label, tooltip string) protocol.InlayHint {
	const longest = 80
	letters := []rune(label)
	if len(letters) > longest {
		letters, tooltip = append(letters[:longest-1], '…'), label+"\n"+tooltip
	}
	return protocol.InlayHint{
		Position: at, Label: protocol.String(letters), Tooltip: protocol.String(strings.ToValidUTF8(tooltip, "\uFFFD")), PaddingLeft: new(true),
	}
}
