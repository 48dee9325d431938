package server

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

var completionKinds = map[analysis.WordKind]protocol.CompletionItemKind{
	analysis.KeywordWord:   protocol.CompletionItemKindKeyword,
	analysis.ModifierWord:  protocol.CompletionItemKindKeyword,
	analysis.TypeWord:      protocol.CompletionItemKindClass,
	analysis.ParameterWord: protocol.CompletionItemKindVariable,
	analysis.VariableWord:  protocol.CompletionItemKindVariable,
	analysis.FieldWord:     protocol.CompletionItemKindField,
	analysis.MethodWord:    protocol.CompletionItemKindMethod,
	analysis.SnippetWord:   protocol.CompletionItemKindSnippet,
}

func (s *server) completion(_ context.Context, view *snapshot, offset int, _ positionParams) (any, error) {
	replaced, proposals := view.assistant.Complete(offset)
	style, items := markup{s.client.markdownInCompletion}, []protocol.CompletionItem{}
	for rank, p := range proposals {
		edit := &protocol.TextEdit{Range: view.rangeOf(replaced), NewText: p.Label}
		item := protocol.CompletionItem{
			Label: p.Label, Kind: completionKinds[p.Kind], TextEdit: edit, SortText: protocol.NewOptional(fmt.Sprintf("%05d", rank)),
		}
		if p.Kind == analysis.SnippetWord {
			if !s.client.snippets {
				continue
			}
			edit.NewText, item.InsertTextFormat = p.Pattern, protocol.InsertTextFormatSnippet
		}
		if p.Detail != "" {
			item.Detail = protocol.NewOptional(p.Detail)
		}
		if p.Help != "" && style.markdown {
			item.Documentation = style.content([]string{style.prose(p.Help)})
		} else if p.Help != "" {
			item.Documentation = protocol.String(p.Help)
		}
		items = append(items, item)
	}
	return items, nil
}
