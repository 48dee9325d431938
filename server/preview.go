package server

import (
	"context"
	"encoding/json"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"loopscope/analysis"
)

// preview is a view of a rule applied to a loop.
type preview struct {
	title, command, fileTag string
	render                  func(ctx context.Context, l *analysis.Loop, s analysis.Settings, times int) (string, error)
}

var previews = []preview{
	{"Show unwound loop", "loopscope.showUnwound", "unwound", renderUnwound},
	{"Show invariant sequent", "loopscope.showSequent", "sequent", renderSequent},
}

func renderUnwound(ctx context.Context, l *analysis.Loop, s analysis.Settings, times int) (string, error) {
	return l.Unwound(ctx, s, times)
}

func renderSequent(ctx context.Context, l *analysis.Loop, s analysis.Settings, _ int) (string, error) {
	return l.Sequent(ctx, s)
}

func commandNames() (names []string) {
	for _, p := range previews {
		names = append(names, p.command)
	}
	return names
}

func (p preview) commandFor(view *snapshot, loop *analysis.Loop) (protocol.Command, error) {
	// Inside the keyword, as its start may also be the end of the loop before.
	inKeyword := view.mapper.Position(loop.Keyword.Start + 1)
	argument, err := json.Marshal(loopArgument{URI: view.uri, Version: &view.version, Position: &inKeyword})
	return protocol.Command{Title: p.title, Command: p.command, Arguments: []protocol.LSPAny{argument}}, err
}

// showPreview leaves it to a plugin that shows previews itself, else opens the file, else sends the text as a message.
func (s *server) showPreview(file uri.URI, text string) {
	asMessage := func() { s.tell(protocol.MessageTypeInfo, "%s\nThis is also in %s", text, file.FsPath()) }
	switch {
	case s.client.showsPreviews:
	case s.client.showsDocuments:
		go func() { // a client may not answer until its command has returned
			var result protocol.ShowDocumentResult
			params := &protocol.ShowDocumentParams{URI: file, TakeFocus: new(true)}
			if _, err := s.conn.Call(s.life, protocol.MethodWindowShowDocument, params, &result); err != nil || !result.Success {
				asMessage()
			}
		}()
	default:
		asMessage()
	}
}
