package server

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

const declarationModifier = "declaration"

var tokenTypes = map[analysis.WordKind]string{
	analysis.KeywordWord: "keyword", analysis.ModifierWord: "modifier", analysis.TypeWord: "type",
	analysis.ParameterWord: "parameter", analysis.VariableWord: "variable", analysis.FieldWord: "property", analysis.MethodWord: "method",
	analysis.NumberWord: "number", analysis.StringWord: "string", analysis.OperatorWord: "operator",
}

func (s *server) semanticTokensProvider() protocol.SemanticTokensProvider {
	if len(s.client.tokenTypes) == 0 {
		return nil
	}
	return &protocol.SemanticTokensOptions{
		Legend: protocol.SemanticTokensLegend{TokenTypes: s.client.tokenTypes, TokenModifiers: s.client.tokenModifiers},
		Full:   protocol.Boolean(true), Range: protocol.Boolean(true),
	}
}

// rangeParams without a range mean the whole document.
type rangeParams struct {
	documentParams
	Range *protocol.Range
}

func (p rangeParams) covers(r protocol.Range) bool { return p.Range == nil || shareLine(*p.Range, r) }

func (s *server) semanticTokens(_ context.Context, view *snapshot, params rangeParams) (any, error) {
	if view == nil {
		return nil, nil
	}
	tokens := &protocol.SemanticTokens{Data: []uint32{}}
	var previous protocol.Position
	for _, h := range view.highlights() {
		r, kind := view.rangeOf(h.Span), slices.Index(s.client.tokenTypes, tokenTypes[h.Kind])
		if kind < 0 && h.Kind == analysis.ModifierWord {
			kind = slices.Index(s.client.tokenTypes, tokenTypes[analysis.KeywordWord])
		}
		if kind < 0 || r.Start.Line != r.End.Line || !params.covers(r) {
			continue
		}
		if r.Start.Line != previous.Line {
			previous.Character = 0
		}
		var modifiers uint32
		if h.Declares && len(s.client.tokenModifiers) > 0 {
			modifiers = 1
		}
		tokens.Data = append(tokens.Data,
			r.Start.Line-previous.Line, r.Start.Character-previous.Character, r.End.Character-r.Start.Character, uint32(kind), modifiers)
		previous = r.Start
	}
	return tokens, nil
}
