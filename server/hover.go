package server

import (
	"context"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

// hover is silent in plain Java but for the heads of loops and the names of verified methods,
// since the Java server speaks there.
func (s *server) hover(_ context.Context, view *snapshot, offset int, params positionParams) (any, error) {
	style, hover := markup{s.client.markdown}, &protocol.Hover{}
	var paragraphs []string
	if word, found := view.assistant.Describe(offset); found {
		paragraphs, hover.Range = []string{style.block(word.Code)}, new(view.rangeOf(word.Span))
		if word.Help != "" {
			paragraphs = append(paragraphs, style.prose(word.Help))
		}
	}
	for _, method := range view.verdicts().Methods {
		if method.Status != analysis.Skipped && !view.excluded && touches(method.NameSpan, offset) {
			paragraphs = append(paragraphs, style.methodHover(view, method)...)
			hover.Range = new(view.rangeOf(method.NameSpan))
		}
	}
	if loop := view.loopAt(*params.Position); loop != nil && loop.InHead(view.offsetAt(*params.Position)) {
		if len(paragraphs) > 0 {
			paragraphs = append(paragraphs, "---")
		}
		paragraphs = append(paragraphs, loopHover{style, view, loop, view.verdicts().VerdictOn(loop)}.paragraphs()...)
		if touches(loop.Keyword, offset) {
			hover.Range = new(view.rangeOf(loop.Keyword))
		}
	}
	if len(paragraphs) == 0 {
		return nil, nil
	}
	hover.Contents = style.content(paragraphs)
	return hover, nil
}
