package server

import (
	"path/filepath"

	"go.lsp.dev/uri"
)

// documentURI is a URI exactly as the client spelt it, since some clients compare URIs as text.
type documentURI string

type documentID struct{ URI documentURI }

// documentParams is the part of a message's parameters that names a document.
type documentParams struct{ TextDocument documentID }

func (p documentParams) target() documentURI { return p.TextDocument.URI }

// path is the same for every spelling of a file's URI. A buffer without a file goes by its URI.
func (u documentURI) path() string {
	parsed, err := uri.ParseStrict(string(u))
	if err != nil || !parsed.IsFile() {
		return string(u)
	}
	return filepath.Clean(parsed.FsPath())
}
