package server

import (
	"context"

	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

func (s *server) initialize(_ context.Context, params initializeParams) (any, error) {
	s.client = newClient(params)
	s.watchEditor(params.ProcessID)
	initial, err := parseSettings(s.options.Solvers, s.client.root, s.client.initialSettings)
	if err != nil {
		s.tell(protocol.MessageTypeError, "the settings are ignored: %v", err)
		s.client.initialSettings = nil
		initial = configuration{Settings: analysis.DialectDefaults(), solvers: s.options.Solvers}
	}
	s.start(initial)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "loopscope", Version: protocol.NewOptional(s.options.Version)},
		Capabilities: protocol.ServerCapabilities{
			PositionEncoding: s.client.encoding,
			TextDocumentSync: &protocol.TextDocumentSyncOptions{
				OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental), Save: protocol.Boolean(true),
			},
			HoverProvider:          protocol.Boolean(true),
			CodeActionProvider:     protocol.Boolean(true),
			CodeLensProvider:       &protocol.CodeLensOptions{},
			InlayHintProvider:      protocol.Boolean(true),
			CompletionProvider:     &protocol.CompletionOptions{TriggerCharacters: []string{".", `\`}},
			DefinitionProvider:     protocol.Boolean(true),
			ReferencesProvider:     protocol.Boolean(true),
			RenameProvider:         s.renameProvider(),
			SemanticTokensProvider: s.semanticTokensProvider(),
			ExecuteCommandProvider: protocol.ExecuteCommandOptions{
				Commands: commandNames(), WorkDoneProgressOptions: protocol.WorkDoneProgressOptions{WorkDoneProgress: new(true)},
			},
		},
	}, nil
}

func (s *server) start(initial configuration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.phase == uninitialized {
		s.phase, s.configuration = running, initial
		s.prover, s.noProver = analysis.NewProver(initial.solvers)
		go s.refreshViews()
		go s.pollClassFiles()
	}
}

func (s *server) initialized(context.Context, []byte) (any, error) {
	if s.client.givesSettings {
		go s.pullSettings(s.nextSettingsTurn())
	}
	var registrations []protocol.Registration
	if s.client.registersFileWatchers {
		registrations = append(registrations, protocol.Registration{
			ID: "sources", Method: protocol.MethodWorkspaceDidChangeWatchedFiles,
			RegisterOptions: protocol.LSPAny(`{"watchers":[{"globPattern":"**/*.{java,jml}"},` +
				`{"globPattern":"**/` + analysis.ProjectFile + `"},{"globPattern":"` + buildFiles + `"},` +
				createdOrDeleted + `]}`),
		})
	}
	if s.client.registersSettings {
		registrations = append(registrations, protocol.Registration{
			ID: "settings", Method: protocol.MethodWorkspaceDidChangeConfiguration,
			RegisterOptions: protocol.LSPAny(`{"section":"` + settingsSection + `"}`),
		})
	}
	if len(registrations) > 0 {
		go s.register(registrations)
	}
	return nil, nil
}

func (s *server) register(registrations []protocol.Registration) {
	params := &protocol.RegistrationParams{Registrations: registrations}
	if _, err := s.conn.Call(s.life, protocol.MethodClientRegisterCapability, params, nil); err != nil {
		s.log.Printf("%s: %v", protocol.MethodClientRegisterCapability, err)
	}
}
