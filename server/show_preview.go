package server

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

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
