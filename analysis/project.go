package analysis

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/BurntSushi/toml"
	"github.com/bmatcuk/doublestar/v4"
)

// ProjectFile is the name of a project's settings.
const ProjectFile = ".loopscope.toml"

// Project is the settings that the nearest ProjectFile gives a source file. None of them names a program.
type Project struct {
	folder string
	keys   struct {
		Int         *string  `toml:"int"`
		Unwind      *int     `toml:"unwind"`
		Timeout     *float64 `toml:"timeout"`
		Strict      *bool    `toml:"strict"`
		SourceRoots []string `toml:"source-roots"`
		ClassPath   []string `toml:"class-path"`
		Exclude     []string `toml:"exclude"`

		Dialect           *string `toml:"dialect"`
		NullableByDefault *bool   `toml:"nullable-by-default"`
	}
}

// ProjectOf reads the settings in a file's folder or the nearest above it. Without any, they change nothing.
func ProjectOf(path string) (*Project, error) {
	const largest = 1 << 20
	for folder := filepath.Dir(path); filepath.IsAbs(path); folder = filepath.Dir(folder) {
		name := filepath.Join(folder, ProjectFile)
		switch info, err := os.Stat(name); {
		case err == nil && (!info.Mode().IsRegular() || info.Size() > largest):
			return nil, fmt.Errorf("%s is not a regular file of at most 1 MiB", name)
		case err == nil:
			project := &Project{folder: folder}
			if err := project.read(name); err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			return project, nil
		case folder == filepath.Dir(folder):
			return &Project{}, nil
		}
	}
	return &Project{}, nil
}

func (p *Project) read(name string) error {
	decoded, err := toml.DecodeFile(name, &p.keys)
	if failure := (*fs.PathError)(nil); errors.As(err, &failure) {
		return failure.Err
	} else if err != nil {
		return err
	}
	if unknown := decoded.Undecoded(); len(unknown) > 0 {
		return fmt.Errorf("unknown key %q: the keys are dialect, int, nullable-by-default, unwind, timeout, strict, "+
			"source-roots, class-path and exclude",
			unknown[0].String())
	}
	for _, pattern := range p.keys.Exclude {
		if !doublestar.ValidatePattern(pattern) {
			return fmt.Errorf("the pattern %q in exclude is not valid", pattern)
		}
	}
	return p.Apply(DefaultSettings()).Validate()
}

// Apply overrides settings with those that the project has.
func (p *Project) Apply(s Settings) Settings {
	if p.keys.Int != nil {
		s.Int = *p.keys.Int
	}
	if p.keys.Dialect != nil {
		s.Dialect = *p.keys.Dialect
	}
	if p.keys.NullableByDefault != nil {
		s.NullableByDefault = *p.keys.NullableByDefault
	}
	if p.keys.Unwind != nil {
		s.Unwind = *p.keys.Unwind
	}
	if p.keys.Timeout != nil {
		s.Timeout = time.Duration(*p.keys.Timeout * float64(time.Second))
	}
	if p.keys.Strict != nil {
		s.Strict = *p.keys.Strict
	}
	for _, root := range p.keys.SourceRoots {
		if !filepath.IsAbs(root) {
			root = filepath.Join(p.folder, root)
		}
		s.SourceRoots = append(slices.Clip(s.SourceRoots), root)
	}
	s.ClassPath = slices.Concat(s.ClassPath, ClassPathIn(p.folder, p.keys.ClassPath))
	return s
}

// Excludes reports whether a file, or a folder above it, is left out of verification.
func (p *Project) Excludes(path string) bool {
	relative, err := filepath.Rel(p.folder, path)
	return err == nil && slices.ContainsFunc(p.keys.Exclude, func(pattern string) bool {
		pattern = filepath.ToSlash(filepath.Clean(pattern))
		return doublestar.MatchUnvalidated(pattern, filepath.ToSlash(relative)) || doublestar.MatchUnvalidated(pattern+"/**", filepath.ToSlash(relative))
	})
}
