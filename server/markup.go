package server

import (
	"strings"

	"go.lsp.dev/protocol"
)

// markup writes Markdown or plain text. Users' text must pass through code or prose.
type markup struct{ markdown bool }

func (m markup) content(paragraphs []string) *protocol.MarkupContent {
	kind := protocol.MarkupKindPlainText
	if m.markdown {
		kind = protocol.MarkupKindMarkdown
	}
	return &protocol.MarkupContent{Kind: kind, Value: strings.Join(paragraphs, "\n\n")}
}

func (m markup) strong(text string) string {
	if !m.markdown {
		return text
	}
	return "**" + text + "**"
}

// code is a span on one line, fenced by more backticks than the text has in a row.
func (m markup) code(text string) string {
	text = lineBreaks.Replace(text)
	if !m.markdown || text == "" {
		return text
	}
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if fence != "`" {
		text = " " + text + " "
	}
	return fence + text + fence
}

// block is Java on lines of its own.
func (m markup) block(text string) string {
	if !m.markdown {
		return text
	}
	fence := "```"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence + "java\n" + text + "\n" + fence
}

func (m markup) codeList(texts []string) string {
	spans := make([]string, len(texts))
	for i, text := range texts {
		spans[i] = m.code(text)
	}
	return strings.Join(spans, ", ")
}

// prose is a message from the analysis, which quotes code between backticks.
func (m markup) prose(text string) string {
	if !m.markdown {
		return text
	}
	parts := strings.Split(lineBreaks.Replace(text), "`")
	if len(parts)%2 == 0 {
		return markdownEscapes.Replace(strings.Join(parts, "`"))
	}
	for i, part := range parts {
		if i%2 == 0 {
			parts[i] = markdownEscapes.Replace(part)
		} else {
			parts[i] = m.code(part)
		}
	}
	return strings.Join(parts, "")
}

var (
	lineBreaks      = strings.NewReplacer("\r\n", " ", "\n", " ", "\r", " ")
	markdownEscapes = strings.NewReplacer(
		`\`, `\\`, "`", "\\`", "*", `\*`, "_", `\_`, "[", `\[`, "]", `\]`, "<", `\<`, ">", `\>`, "&", `\&`, "~", `\~`, "|", `\|`, "$", `\$`,
	)
)
