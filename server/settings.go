package server

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"loopscope/analysis"
)

const settingsSection = "loopscope"

// configuration is the settings in force.
type configuration struct {
	analysis.Settings
	solvers   analysis.SolverOptions
	checkLens bool
}

// settings is the section `loopscope`, as the user writes it.
type settings struct {
	Int         string   `json:"int"`
	Unwind      int      `json:"unwind"`
	Timeout     float64  `json:"timeout"` // seconds
	All         bool     `json:"all"`
	CheckLens   bool     `json:"checkLens"`
	Strict      bool     `json:"strict"`
	SourceRoots []string `json:"sourceRoots"`
	ClassPath   []string `json:"classPath"`
	JDK         string   `json:"jdk"`
	Z3          string   `json:"z3"`
	CVC5        string   `json:"cvc5"`

	Dialect           string `json:"dialect"`
	NullableByDefault bool   `json:"nullableByDefault"`
}

func sectionOf(all json.RawMessage) json.RawMessage {
	return decodeWhatFits[map[string]json.RawMessage](all)[settingsSection]
}

// parseSettings lays sections over the defaults. Other keys belong to the editor's plugin.
func parseSettings(solvers analysis.SolverOptions, root string, sections ...json.RawMessage) (configuration, error) {
	defaults := analysis.DialectDefaults()
	written := settings{Dialect: defaults.Dialect, Unwind: defaults.Unwind, Timeout: defaults.Timeout.Seconds()}
	written.CheckLens = true
	for _, section := range sections {
		if isEmpty(section) {
			continue
		}
		err := json.Unmarshal(section, &written)
		if mismatch, found := errors.AsType[*json.UnmarshalTypeError](err); found {
			return configuration{}, fmt.Errorf("`%s` cannot be this %s", cmp.Or(mismatch.Field, settingsSection), mismatch.Value)
		} else if err != nil {
			return configuration{}, err
		}
	}
	for _, program := range []string{written.Z3, written.CVC5} {
		// A relative path would let the workspace supply the program.
		if program != "" && !filepath.IsAbs(program) && filepath.Base(program) != program {
			return configuration{}, fmt.Errorf("a solver's path must be absolute, and %q is not", program)
		}
	}
	solvers.Z3, solvers.CVC5 = cmp.Or(written.Z3, solvers.Z3), cmp.Or(written.CVC5, solvers.CVC5)
	c := configuration{solvers: solvers, checkLens: written.CheckLens, Settings: analysis.Settings{
		Int: written.Int, Unwind: written.Unwind, All: written.All, Timeout: time.Duration(written.Timeout * float64(time.Second)),
		Dialect: written.Dialect, NullableByDefault: written.NullableByDefault,
	}}
	for _, folder := range written.SourceRoots {
		if !filepath.IsAbs(folder) && !filepath.IsAbs(root) {
			return configuration{}, fmt.Errorf("the source root %q must be absolute, as there is no workspace folder", folder)
		} else if !filepath.IsAbs(folder) {
			folder = filepath.Join(root, folder)
		}
		c.SourceRoots = append(c.SourceRoots, filepath.Clean(folder))
	}
	c.Strict, c.JDK, c.ClassPath = written.Strict, written.JDK, analysis.ClassPathIn(root, written.ClassPath)
	for _, entry := range c.ClassPath {
		if !filepath.IsAbs(entry) {
			return configuration{}, fmt.Errorf("%q must be absolute, as there is no workspace folder", entry)
		}
	}
	if c.JDK != "" && c.JDK != analysis.NoJDK && !filepath.IsAbs(c.JDK) {
		return configuration{}, fmt.Errorf("the JDK's path must be absolute, and %q is not", c.JDK)
	}
	return c, c.Validate()
}
