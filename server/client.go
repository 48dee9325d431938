package server

import (
	"bytes"
	"encoding/json"
	"maps"
	"path/filepath"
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
	folders         []string        // all of them
	initialSettings json.RawMessage // later settings override these, key by key
	encoding        position.Encoding

	markdown, relatedInformation             bool
	actionLiterals, versionedEdits           bool
	showsDocuments, showsPreviews            bool
	givesSettings, wantsStatus               bool
	registersSettings, registersFileWatchers bool
	showsProgress, preparesRename            bool
	appliesEdits                             bool
	snippets, markdownInCompletion           bool
	tokenTypes, tokenModifiers               []string // those of ours that it knows
	refreshes                                []string // the requests that make it ask for views again
}

type capabilities struct {
	General struct{ PositionEncodings []position.Encoding }
	Window  struct {
		ShowDocument     struct{ Support bool }
		WorkDoneProgress bool
	}
	Workspace struct {
		Configuration, ApplyEdit                      bool
		WorkspaceEdit                                 struct{ DocumentChanges bool }
		DidChangeConfiguration, DidChangeWatchedFiles struct{ DynamicRegistration bool }
		CodeLens, InlayHint                           struct{ RefreshSupport bool }
	}
	TextDocument struct {
		Hover              struct{ ContentFormat []protocol.MarkupKind }
		PublishDiagnostics struct{ RelatedInformation bool }
		CodeAction         struct{ CodeActionLiteralSupport *struct{} }
		Rename             struct{ PrepareSupport bool }
		SemanticTokens     struct{ TokenTypes, TokenModifiers []string }
		Completion         struct {
			CompletionItem struct {
				SnippetSupport      bool
				DocumentationFormat []protocol.MarkupKind
			}
		}
	}
}

func newClient(params initializeParams) client {
	declared := decodeWhatFits[capabilities](params.Capabilities)
	folders, root := foldersOf(params), ""
	if len(folders) > 0 {
		root = folders[0]
	}
	settings := params.InitializationOptions
	if section := sectionOf(settings); section != nil {
		settings = section
	}
	plugin := decodeWhatFits[struct{ ShowsPreviews, WantsStatus bool }](params.InitializationOptions)
	return client{
		root:                  root,
		folders:               folders,
		initialSettings:       settings,
		encoding:              position.Negotiate(declared.General.PositionEncodings),
		markdown:              slices.Contains(declared.TextDocument.Hover.ContentFormat, protocol.MarkupKindMarkdown),
		relatedInformation:    declared.TextDocument.PublishDiagnostics.RelatedInformation,
		actionLiterals:        declared.TextDocument.CodeAction.CodeActionLiteralSupport != nil,
		versionedEdits:        declared.Workspace.WorkspaceEdit.DocumentChanges,
		appliesEdits:          declared.Workspace.ApplyEdit,
		showsDocuments:        declared.Window.ShowDocument.Support,
		showsPreviews:         plugin.ShowsPreviews,
		wantsStatus:           plugin.WantsStatus,
		givesSettings:         declared.Workspace.Configuration,
		registersSettings:     declared.Workspace.DidChangeConfiguration.DynamicRegistration,
		registersFileWatchers: declared.Workspace.DidChangeWatchedFiles.DynamicRegistration,
		showsProgress:         declared.Window.WorkDoneProgress,
		preparesRename:        declared.TextDocument.Rename.PrepareSupport,
		snippets:              declared.TextDocument.Completion.CompletionItem.SnippetSupport,
		markdownInCompletion:  slices.Contains(declared.TextDocument.Completion.CompletionItem.DocumentationFormat, protocol.MarkupKindMarkdown),
		tokenTypes:            common(slices.Sorted(maps.Values(tokenTypes)), declared.TextDocument.SemanticTokens.TokenTypes),
		tokenModifiers:        common([]string{declarationModifier}, declared.TextDocument.SemanticTokens.TokenModifiers),
		refreshes:             declared.refreshes(),
	}
}

func foldersOf(params initializeParams) (paths []string) {
	folders := decodeWhatFits[[]documentID](params.WorkspaceFolders)
	if len(folders) == 0 {
		folders = []documentID{{params.RootURI}}
	}
	for _, folder := range folders {
		if path := folder.URI.path(); filepath.IsAbs(path) {
			paths = append(paths, path)
		}
	}
	return paths
}

func (c capabilities) refreshes() (methods []string) {
	if c.Workspace.CodeLens.RefreshSupport {
		methods = append(methods, protocol.MethodWorkspaceCodeLensRefresh)
	}
	if c.Workspace.InlayHint.RefreshSupport {
		methods = append(methods, protocol.MethodWorkspaceInlayHintRefresh)
	}
	return methods
}

func common(ours, theirs []string) []string {
	return slices.DeleteFunc(ours, func(name string) bool { return !slices.Contains(theirs, name) })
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
