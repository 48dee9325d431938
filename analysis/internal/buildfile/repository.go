package buildfile

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"loopscope/analysis/internal/stamp"
)

// dependency is one as a POM writes it. Those of Gradle take the same form.
type dependency struct {
	Group      string      `xml:"groupId"`
	Artifact   string      `xml:"artifactId"`
	Version    string      `xml:"version"`
	Type       string      `xml:"type"`
	Classifier string      `xml:"classifier"`
	Scope      string      `xml:"scope"`
	SystemPath string      `xml:"systemPath"`
	Optional   string      `xml:"optional"`
	Exclusions []exclusion `xml:"exclusions>exclusion"`
}

type exclusion struct {
	Group    string `xml:"groupId"`
	Artifact string `xml:"artifactId"`
}

func (d dependency) name() string   { return d.Group + ":" + d.Artifact }
func (d dependency) String() string { return strings.TrimSuffix(d.name()+":"+d.Version, ":") }

// key is the same for two versions of a thing, of which a class path holds only one.
func (d dependency) key() string { return d.name() + ":" + cmp.Or(d.Type, "jar") + ":" + d.Classifier }

func (d dependency) isExcludedBy(exclusions []exclusion) bool {
	matches := func(pattern, name string) bool { return pattern == "*" || pattern == name }
	return slices.ContainsFunc(exclusions, func(e exclusion) bool {
		return matches(e.Group, d.Group) && matches(e.Artifact, d.Artifact)
	})
}

func (d dependency) compiles() bool { return d.Scope == "" || d.Scope == "compile" }

// isPassedOn reports whether the users of an artifact get this dependency of it.
func (d dependency) isPassedOn() bool {
	return d.Optional != "true" && (d.compiles() || d.Scope == "runtime")
}

// repository is the artifacts on this machine, and what one resolution has found among them.
type repository struct {
	log    *stamp.Log
	maven  string
	gradle string // empty for a Maven build

	poms    map[string]*pom // as written, by path
	models  map[string]*pom // with all that they inherit, by path
	reactor map[string]*pom // the modules of the build itself, by name
	found   Jars
}

func newRepository(log *stamp.Log, m Module) *repository {
	r := &repository{log: log, poms: map[string]*pom{}, models: map[string]*pom{}, reactor: map[string]*pom{}}
	var settings struct {
		Local string `xml:"localRepository"`
	}
	decodeXML(log.Text(filepath.Join(m.UserHome, ".m2", "settings.xml")), &settings)
	local := interpolate(settings.Local, func(name string) (string, bool) {
		if variable, isVariable := strings.CutPrefix(name, "env."); isVariable {
			return os.LookupEnv(variable)
		}
		return m.UserHome, name == "user.home"
	})
	r.maven = cmp.Or(local, filepath.Join(m.UserHome, ".m2", "repository"))
	return r
}

// folders lists those that hold a folder for each version of an artifact.
func (r *repository) folders(d dependency) (maven, gradle string) {
	if !isPlainName(d.Group) || !isPlainName(d.Artifact) {
		return "", ""
	}
	if r.gradle != "" {
		gradle = filepath.Join(r.gradle, d.Group, d.Artifact)
	}
	return filepath.Join(r.maven, strings.ReplaceAll(d.Group, ".", "/"), d.Artifact), gradle
}

func isPlainName(name string) bool {
	return name != "" && name != ".." && !strings.ContainsAny(name, `/\$`)
}

// file is the path of an artifact's file with an ending such as ".pom", or "".
func (r *repository) file(d dependency, ending string) string {
	maven, gradle := r.folders(d)
	name := d.Artifact + "-" + d.Version + ending
	if maven == "" || !isPlainName(d.Version) || !isPlainName(name) {
		return ""
	}
	newest, modified := "", int64(0)
	if gradle != "" { // it has a folder for each file's hash, and several for a snapshot
		for _, hash := range r.log.Names(filepath.Join(gradle, d.Version)) {
			path := filepath.Join(gradle, d.Version, hash, name)
			if s := r.log.Note(path); s.Regular && (newest == "" || s.Modified > modified) {
				newest, modified = path, s.Modified
			}
		}
	}
	if path := filepath.Join(maven, d.Version, name); newest == "" && r.log.Note(path).Regular {
		return path
	}
	return newest
}

// pinned replaces a range of versions by the highest in it that has been downloaded.
func (r *repository) pinned(d dependency) dependency {
	if !isRange(d.Version) {
		return d
	}
	var versions []string
	maven, gradle := r.folders(d)
	for _, folder := range []string{maven, gradle} {
		if folder != "" {
			versions = append(versions, r.log.Names(folder)...)
		}
	}
	slices.SortFunc(versions, compareVersions)
	for _, version := range slices.Backward(versions) {
		candidate := d
		if candidate.Version = version; inRange(version, d.Version) && r.file(candidate, ".pom") != "" {
			return candidate
		}
	}
	return d
}

// modelOf is an artifact's POM with all that it inherits. It is empty if there is none.
func (r *repository) modelOf(d dependency) *pom {
	if own := r.reactor[d.name()]; own != nil && own.Version == d.Version {
		return own
	}
	return r.model(r.file(d, ".pom"))
}

// add puts an artifact on the class path. The build's own modules are read as source.
func (r *repository) add(d dependency) {
	model, classifier := r.modelOf(d), d.Classifier
	if d.Type == "test-jar" {
		classifier = cmp.Or(classifier, "tests")
	}
	if d.Type == "pom" || r.reactor[d.name()] == model {
		return
	}
	path := r.file(d, strings.TrimSuffix("-"+classifier, "-")+".jar")
	if d.Scope == "system" && r.log.Note(d.SystemPath).Regular {
		path = d.SystemPath
	}
	if path != "" {
		r.found.Paths = appendNew(r.found.Paths, path)
	} else if model.Packaging != "pom" {
		r.miss(d.String())
	}
}

func (r *repository) miss(what string) { r.found.Missing = appendNew(r.found.Missing, what) }
