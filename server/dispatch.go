package server

import (
	"context"
	"encoding/json"
	"fmt"
	"runtime/debug"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

type handler func(s *server, ctx context.Context, params []byte) (any, error)

var requests = map[string]handler{
	protocol.MethodInitialize:                      inOrder((*server).initialize),
	protocol.MethodShutdown:                        (*server).shutdown,
	protocol.MethodTextDocumentHover:               atPosition((*server).hover),
	protocol.MethodTextDocumentCodeAction:          onSnapshot((*server).codeAction),
	protocol.MethodTextDocumentCodeLens:            onSnapshot((*server).codeLens),
	protocol.MethodTextDocumentInlayHint:           onSnapshot((*server).inlayHint),
	protocol.MethodTextDocumentCompletion:          atPosition((*server).completion),
	protocol.MethodTextDocumentDefinition:          atPosition((*server).definition),
	protocol.MethodTextDocumentReferences:          atPosition((*server).references),
	protocol.MethodTextDocumentPrepareRename:       atPosition((*server).prepareRename),
	protocol.MethodTextDocumentRename:              atPosition((*server).rename),
	protocol.MethodTextDocumentSemanticTokensFull:  onSnapshot((*server).semanticTokens),
	protocol.MethodTextDocumentSemanticTokensRange: onSnapshot((*server).semanticTokens),
	protocol.MethodWorkspaceExecuteCommand:         (*server).executeCommand,
}

var notifications = map[string]handler{
	protocol.MethodInitialized:                     (*server).initialized,
	protocol.MethodTextDocumentDidOpen:             notification((*server).didOpen),
	protocol.MethodTextDocumentDidChange:           notification((*server).didChange),
	protocol.MethodTextDocumentDidSave:             notification((*server).didSave),
	protocol.MethodTextDocumentDidClose:            notification((*server).didClose),
	protocol.MethodWorkspaceDidChangeWatchedFiles:  notification((*server).didChangeWatchedFiles),
	protocol.MethodWorkspaceDidChangeConfiguration: notification((*server).didChangeConfiguration),
	protocol.MethodWindowWorkDoneProgressCancel:    notification((*server).cancelProgress),
}

func (s *server) dispatch(ctx context.Context, request *jsonrpc2.Request) (any, error) {
	method, handlers := request.Method(), notifications
	if request.IsCall() {
		handlers = requests
	} else if method == protocol.MethodExit {
		s.end(errExit)
		return nil, nil
	}
	if err := s.admit(method); err != nil {
		return nil, err
	}
	if handle := handlers[method]; handle != nil {
		return handle(s, ctx, request.Params())
	}
	return jsonrpc2.MethodNotFoundHandler(ctx, request)
}

// surviving keeps from the connection what would end it: a panic, and the error of a notification.
func (s *server) surviving(handle jsonrpc2.Handler) jsonrpc2.Handler {
	return func(ctx context.Context, request *jsonrpc2.Request) (result any, err error) {
		method, isCall := request.Method(), request.IsCall()
		defer func() {
			if fault := recover(); fault != nil {
				result, err = nil, jsonrpc2.NewError(jsonrpc2.InternalError, s.logPanic(fault))
			}
			if err != nil && !isCall {
				s.log.Printf("%s: %v", method, err)
				err = nil
			}
		}()
		// The library reuses ctx, which crashes a derived context that is still watching it.
		detached, cancel := context.WithCancel(context.WithoutCancel(ctx))
		defer cancel()
		defer context.AfterFunc(s.life, cancel)()
		return handle(detached, request)
	}
}

func (s *server) logPanic(fault any) (message string) {
	message = fmt.Sprintf("internal error: %v", fault)
	s.log.Printf("%s\n%s", message, debug.Stack())
	return message
}

// inOrder makes a handler that holds up later messages, so it must not wait for the client.
//
// Parameters have types of our own: those of package protocol respell URIs, and take a change
// with a malformed range for a new text.
func inOrder[P any](handle func(*server, context.Context, P) (any, error)) handler {
	return func(s *server, ctx context.Context, raw []byte) (any, error) {
		var params P
		if err := json.Unmarshal(raw, &params); err != nil {
			return nil, invalidParams("malformed parameters: %v", err)
		}
		return handle(s, ctx, params)
	}
}

func notification[P any](handle func(*server, P) error) handler {
	return inOrder(func(s *server, _ context.Context, params P) (any, error) { return nil, handle(s, params) })
}

// onSnapshot makes a handler that sees a document as it was when the request came, and holds up nothing.
// The snapshot is nil if the document is not open.
func onSnapshot[P interface{ target() documentURI }](handle func(*server, context.Context, *snapshot, P) (any, error)) handler {
	return inOrder(func(s *server, ctx context.Context, params P) (any, error) {
		if params.target() == "" {
			return nil, invalidParams("the parameters name no document")
		}
		view := s.snapshotOf(params.target())
		jsonrpc2.Async(ctx)
		result, err := handle(s, ctx, view, params)
		if ctx.Err() != nil {
			return nil, protocol.ErrRequestCancelled
		}
		return result, err
	})
}

type positionParams struct {
	documentParams
	Position *protocol.Position
}

func (p positionParams) at() *protocol.Position { return p.Position }

// atPosition is onSnapshot for a request on a place. A document that is not open has no answer.
func atPosition[P interface {
	target() documentURI
	at() *protocol.Position
}](handle func(s *server, ctx context.Context, view *snapshot, offset int, params P) (any, error)) handler {
	return onSnapshot(func(s *server, ctx context.Context, view *snapshot, params P) (any, error) {
		if params.at() == nil {
			return nil, invalidParams("the parameters hold no position")
		}
		if view == nil {
			return nil, nil
		}
		return handle(s, ctx, view, view.mapper.Offset(*params.at()), params)
	})
}

func invalidParams(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, format, args...)
}
