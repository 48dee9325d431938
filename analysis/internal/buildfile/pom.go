package buildfile

import (
	"cmp"
	"encoding/xml"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding/htmlindex"
)

// pom is what a POM says of dependencies.
type pom struct {
	Group     string `xml:"groupId"`
	Artifact  string `xml:"artifactId"`
	Version   string `xml:"version"`
	Packaging string `xml:"packaging"`
	Parent    struct {
		dependency
		Path *string `xml:"relativePath"`
	} `xml:"parent"`
	section
	Profiles []struct {
		ByDefault string `xml:"activation>activeByDefault"`
		section
	} `xml:"profiles>profile"`
}

// section is the part of a POM that a profile can add to. In each list, the first of a name counts.
type section struct {
	Properties struct {
		List []property `xml:",any"`
	} `xml:"properties"`
	Modules      []string     `xml:"modules>module"`
	Dependencies []dependency `xml:"dependencies>dependency"`
	Managed      []dependency `xml:"dependencyManagement>dependencies>dependency"`
}

type property struct {
	XMLName xml.Name
	Value   string `xml:",chardata"`
}

// over is the section with another beneath it, whose modules are not inherited.
func (s section) over(base section) section {
	s.Properties.List = slices.Concat(s.Properties.List, base.Properties.List)
	s.Dependencies = slices.Concat(s.Dependencies, base.Dependencies)
	s.Managed = slices.Concat(s.Managed, base.Managed)
	return s
}

// with adds a profile. Its dependencies take the place of the same ones, or else go last.
func (s section) with(profile section) section {
	merged := profile.over(s)
	merged.Modules, merged.Dependencies = slices.Concat(s.Modules, profile.Modules), slices.Clone(s.Dependencies)
	for _, d := range profile.Dependencies {
		if i := slices.IndexFunc(s.Dependencies, func(own dependency) bool { return own.key() == d.key() }); i >= 0 {
			d.Version = cmp.Or(d.Version, s.Dependencies[i].Version)
			merged.Dependencies[i] = d
		} else {
			merged.Dependencies = append(merged.Dependencies, d)
		}
	}
	return merged
}

// decodeXML is as lenient as Maven.
func decodeXML(text string, into any) (ok bool) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.Strict, decoder.Entity = false, xml.HTMLEntity
	decoder.CharsetReader = func(name string, in io.Reader) (io.Reader, error) {
		if encoding, _ := htmlindex.Get(name); encoding != nil {
			return encoding.NewDecoder().Reader(in), nil
		}
		return in, nil
	}
	return decoder.Decode(into) == nil
}

// written is a POM with its default profiles and its parents, before properties are replaced.
func (r *repository) written(path string) *pom {
	if known := r.poms[path]; known != nil {
		return known
	}
	r.poms[path] = &pom{} // for a cycle of parents
	p := &pom{}
	if path == "" {
		return p
	}
	if text := r.log.Text(path); !decodeXML(text, p) {
		if text != "" {
			r.miss("those of the damaged " + path)
		}
		return r.poms[path]
	}
	for _, profile := range p.Profiles {
		if strings.TrimSpace(profile.ByDefault) == "true" {
			p.section = p.with(profile.section)
		}
	}
	p.Parent.dependency = p.Parent.expanded(strings.TrimSpace)
	p.Artifact = strings.TrimSpace(p.Artifact)
	p.Group = cmp.Or(strings.TrimSpace(p.Group), p.Parent.Group)
	p.Version = cmp.Or(strings.TrimSpace(p.Version), p.Parent.Version)
	if p.Parent.Artifact != "" {
		p.section = p.over(r.parentOf(p, path).section)
	}
	r.poms[path] = p
	return p
}

func (r *repository) parentOf(p *pom, path string) *pom {
	relative := ".."
	if p.Parent.Path != nil {
		relative = strings.TrimSpace(*p.Parent.Path)
	}
	if filepath.Ext(path) == ".xml" && relative != "" {
		parent := r.written(pomIn(filepath.Dir(path), relative))
		sameVersion := parent.Version == p.Parent.Version || strings.Contains(parent.Version+p.Parent.Version, "${")
		if parent.Group+":"+parent.Artifact == p.Parent.name() && sameVersion {
			return parent
		}
	}
	file := r.file(r.pinned(p.Parent.dependency), ".pom")
	if file == "" {
		r.miss(p.Parent.String())
	}
	return r.written(file)
}

// pomIn is the POM that a path names, which may be that of its folder.
func pomIn(folder, relative string) string {
	if filepath.Ext(relative) == ".xml" {
		return filepath.Join(folder, relative)
	}
	return filepath.Join(folder, relative, "pom.xml")
}

// model is a POM with its properties replaced, its BOMs imported and its dependencies completed.
func (r *repository) model(path string) *pom {
	if known := r.models[path]; known != nil {
		return known
	}
	p, values := *r.written(path), r.written(path).values(filepath.Dir(path))
	expand := func(text string) string {
		return interpolate(text, func(name string) (string, bool) {
			value, known := values[name]
			return value, known
		})
	}
	p.Group, p.Version, p.Packaging = expand(p.Group), expand(p.Version), expand(p.Packaging)
	declared, managed := distinct(p.Dependencies, expand), distinct(p.Managed, expand)
	p.Dependencies, p.Managed, r.models[path] = nil, nil, &p // for a cycle of imports
	var imported []dependency
	for _, d := range managed {
		if d.Scope == "import" {
			imported = append(imported, r.bom(d)...)
		} else {
			p.Managed = append(p.Managed, d)
		}
	}
	p.Managed = distinct(append(p.Managed, imported...), strings.TrimSpace)
	for _, d := range declared {
		rule := p.ruleFor(d)
		d.Version, d.Scope = cmp.Or(d.Version, rule.Version), cmp.Or(d.Scope, rule.Scope)
		d.SystemPath = cmp.Or(d.SystemPath, rule.SystemPath)
		if d.Exclusions == nil {
			d.Exclusions = rule.Exclusions
		}
		p.Dependencies = append(p.Dependencies, d)
	}
	return &p
}

// bom lists the versions that an artifact manages.
func (r *repository) bom(d dependency) []dependency {
	model := r.modelOf(r.pinned(d))
	if model.Artifact == "" {
		r.miss(d.String())
	}
	return model.Managed
}

// ruleFor is the entry of dependencyManagement for a dependency, or zero.
func (p *pom) ruleFor(d dependency) dependency {
	for _, rule := range p.Managed {
		if rule.Artifact == d.Artifact && rule.key() == d.key() {
			return rule
		}
	}
	return dependency{}
}

func (p *pom) values(folder string) map[string]string {
	values := map[string]string{}
	for _, each := range slices.Backward(p.Properties.List) {
		values[each.XMLName.Local] = strings.TrimSpace(each.Value)
	}
	for name, value := range map[string]string{
		"groupId": p.Group, "artifactId": p.Artifact, "version": p.Version, "basedir": folder,
		"parent.groupId": p.Parent.Group, "parent.version": p.Parent.Version,
	} {
		values["project."+name], values["pom."+name], values[name] = value, value, cmp.Or(values[name], value)
	}
	return values
}

// distinct expands each dependency, and keeps the first of each key.
func distinct(list []dependency, expand func(string) string) (kept []dependency) {
	seen := map[string]bool{}
	for _, d := range list {
		if d = d.expanded(expand); !seen[d.key()] {
			seen[d.key()], kept = true, append(kept, d)
		}
	}
	return kept
}

func (d dependency) expanded(expand func(string) string) dependency {
	texts := []*string{&d.Group, &d.Artifact, &d.Version, &d.Type, &d.Classifier, &d.Scope, &d.SystemPath, &d.Optional}
	d.Exclusions = slices.Clone(d.Exclusions)
	for i := range d.Exclusions {
		texts = append(texts, &d.Exclusions[i].Group, &d.Exclusions[i].Artifact)
	}
	for _, text := range texts {
		*text = expand(*text)
	}
	return d
}

// longestValue ends the expansion of a property that is defined by itself.
const longestValue = 4096

var reference = regexp.MustCompile(`\$\{[^{}]*\}`)

// interpolate replaces each ${name} that has a value, also within values.
func interpolate(text string, lookup func(name string) (string, bool)) string {
	const deepest = 16
	for depth := 0; depth < deepest && len(text) < longestValue && strings.Contains(text, "${"); depth++ {
		text = reference.ReplaceAllStringFunc(text, func(written string) string {
			if value, known := lookup(written[2 : len(written)-1]); known && len(value) < longestValue {
				return value
			}
			return written
		})
	}
	return strings.TrimSpace(text)
}
