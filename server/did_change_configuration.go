package server

import (
	"encoding/json"
	"reflect"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"loopscope/analysis"
)

type didChangeConfigurationParams struct{ Settings json.RawMessage }

func (s *server) didChangeConfiguration(params didChangeConfigurationParams) error {
	if section := sectionOf(params.Settings); section != nil {
		s.configure(section, s.nextSettingsTurn())
	} else if s.client.givesSettings {
		go s.pullSettings(s.nextSettingsTurn())
	}
	return nil
}

// nextSettingsTurn numbers the changes of settings, so that a late reply cannot undo a later change.
func (s *server) nextSettingsTurn() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.settingsTurn++
	return s.settingsTurn
}

func (s *server) pullSettings(turn int) {
	var reply jsonrpc2.RawMessage
	params := &protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(settingsSection)}}}
	if _, err := s.conn.Call(s.life, protocol.MethodWorkspaceConfiguration, params, &reply); err != nil {
		s.log.Printf("%s: %v", protocol.MethodWorkspaceConfiguration, err)
	} else if sections := decodeWhatFits[[]json.RawMessage](json.RawMessage(reply)); len(sections) > 0 {
		s.configure(sections[0], turn)
	}
}

// configure puts a section in force, over the initial settings. A bad one changes nothing.
func (s *server) configure(section json.RawMessage, turn int) {
	next, err := parseSettings(s.options.Solvers, s.client.root, s.client.initialSettings, section)
	if err != nil {
		s.tell(protocol.MessageTypeError, "the settings are ignored: %v", err)
	} else if replaced := s.adopt(next, turn); replaced != nil {
		replaced.Close()
	}
}

func (s *server) adopt(next configuration, turn int) (replaced *analysis.Prover) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if turn != s.settingsTurn || s.phase == shutDown || reflect.DeepEqual(next, s.configuration) {
		return nil
	}
	if next.solvers != s.configuration.solvers {
		replaced = s.prover
		s.prover, s.noProver = analysis.NewProver(next.solvers)
	}
	s.configuration = next
	for _, d := range s.documents {
		s.verify(d)
	}
	s.withdrawFindingsOfOtherSettings()
	return replaced
}
