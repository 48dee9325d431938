package server

import (
	"bytes"
	"encoding/json"
	"slices"

	"go.lsp.dev/protocol"

	"loopscope/server/internal/position"
)

type initializeParams struct {
	ProcessID             int
	RootURI               documentURI
	WorkspaceFolders      json.RawMessage
	Capabilities          json.RawMessage
	InitializationOptions json.RawMessage
}

// client is what the editor said of itself.
type client struct {
	root            string          // its workspace folder, if any
	initialSettings json.RawMessage // later settings override these, key by key
	encoding        position.Encoding

	markdown, relatedInformation             bool
	actionLiterals, versionedEdits           bool
	showsDocuments, showsPreviews            bool
	givesSettings, wantsStatus               bool
	registersSettings, registersFileWatchers bool
}

type capabilities struct {
	General   struct{ PositionEncodings []position.Encoding }
	Window    struct{ ShowDocument struct{ Support bool } }
	Workspace struct {
		Configuration                                 bool
		WorkspaceEdit                                 struct{ DocumentChanges bool }
		DidChangeConfiguration, DidChangeWatchedFiles struct{ DynamicRegistration bool }
	}
	TextDocument struct {
		Hover              struct{ ContentFormat []protocol.MarkupKind }
		PublishDiagnostics struct{ RelatedInformation bool }
		CodeAction         struct{ CodeActionLiteralSupport *struct{} }
	}
}

func newClient(params initializeParams) client {
	declared := decodeWhatFits[capabilities](params.Capabilities)
	root := params.RootURI
	if folders := decodeWhatFits[[]documentID](params.WorkspaceFolders); len(folders) > 0 {
		root = folders[0].URI
	}
	settings := params.InitializationOptions
	if section := sectionOf(settings); section != nil {
		settings = section
	}
	plugin := decodeWhatFits[struct{ ShowsPreviews, WantsStatus bool }](params.InitializationOptions)
	return client{
		root:                  root.path(),
		initialSettings:       settings,
		encoding:              position.Negotiate(declared.General.PositionEncodings),
		markdown:              slices.Contains(declared.TextDocument.Hover.ContentFormat, protocol.MarkupKindMarkdown),
		relatedInformation:    declared.TextDocument.PublishDiagnostics.RelatedInformation,
		actionLiterals:        declared.TextDocument.CodeAction.CodeActionLiteralSupport != nil,
		versionedEdits:        declared.Workspace.WorkspaceEdit.DocumentChanges,
		showsDocuments:        declared.Window.ShowDocument.Support,
		showsPreviews:         plugin.ShowsPreviews,
		wantsStatus:           plugin.WantsStatus,
		givesSettings:         declared.Workspace.Configuration,
		registersSettings:     declared.Workspace.DidChangeConfiguration.DynamicRegistration,
		registersFileWatchers: declared.Workspace.DidChangeWatchedFiles.DynamicRegistration,
	}
}

// decodeWhatFits leaves out the parts of another type, such as the `[]` that Neovim sends for an empty object.
func decodeWhatFits[T any](raw json.RawMessage) (value T) {
	_ = json.Unmarshal(raw, &value) // it carries on past a mismatch
	return value
}

// isEmpty recognises an absent value, and an empty list or object, which Lua cannot tell apart.
func isEmpty(raw json.RawMessage) bool {
	var compact bytes.Buffer
	return json.Compact(&compact, raw) != nil || slices.Contains([]string{"null", "[]", "{}"}, compact.String())
}
