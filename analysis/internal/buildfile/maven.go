package buildfile

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"
)

// resolveMaven takes, of the versions of an artifact, the one nearest to the module, and of those the first.
func (r *repository) resolveMaven(m Module) {
	r.readReactor(m.File)
	root := r.model(m.File)
	var chosen []dependency
	seen, compileEdges := map[string]bool{}, map[string][]string{}
	choose := func(d dependency) {
		if !seen[d.key()] {
			seen[d.key()], chosen = true, append(chosen, r.pinned(d))
		}
	}
	for _, d := range root.Dependencies {
		choose(d)
	}
	for i := 0; i < len(chosen); i++ {
		user := chosen[i]
		if user.Scope == "system" {
			continue
		}
		for _, d := range r.modelOf(user).Dependencies {
			if !d.isPassedOn() || d.isExcludedBy(user.Exclusions) {
				continue
			}
			rule := root.ruleFor(d)
			d.Version, d.Scope = cmp.Or(rule.Version, d.Version), cmp.Or(rule.Scope, d.Scope)
			d.Exclusions = slices.Concat(user.Exclusions, d.Exclusions, rule.Exclusions)
			if choose(d); d.isForMain() {
				compileEdges[user.key()] = append(compileEdges[user.key()], d.key())
			}
		}
	}
	forMain := mainKeys(root.Dependencies, compileEdges)
	for _, d := range chosen {
		if m.Tests || forMain[d.key()] {
			r.add(d)
		}
	}
}

func (d dependency) isForMain() bool { return d.Scope != "test" && d.Scope != "runtime" }

// mainKeys is what the main sources see. The scope that the module itself gives an artifact is final.
func mainKeys(direct []dependency, edges map[string][]string) map[string]bool {
	visible := map[string]bool{}
	var todo []string
	for _, d := range direct {
		if visible[d.key()] = d.isForMain(); d.isForMain() {
			todo = append(todo, d.key())
		}
	}
	for ; len(todo) > 0; todo = todo[1:] {
		for _, key := range edges[todo[0]] {
			if _, decided := visible[key]; !decided {
				visible[key], todo = true, append(todo, key)
			}
		}
	}
	return visible
}

// readReactor finds the modules of the POMs at and above one.
func (r *repository) readReactor(file string) {
	var paths []string
	for dir := range upwards(filepath.Dir(file)) {
		if path := pomIn(dir, ""); r.log.Note(path).Regular {
			paths = append(paths, path)
		}
	}
	for i := 0; i < len(paths); i++ {
		for _, module := range r.written(paths[i]).Modules {
			paths = appendNew(paths, pomIn(filepath.Dir(paths[i]), strings.TrimSpace(module)))
		}
	}
	// A module may import another as its BOM, so the first round only makes them known.
	for range 2 {
		r.models = map[string]*pom{}
		for _, path := range slices.Backward(paths) {
			model := r.model(path)
			r.reactor[model.Group+":"+model.Artifact] = model
		}
		r.found.Missing = nil // what this module lacks is found again
	}
	r.poms, r.models = map[string]*pom{}, map[string]*pom{}
}
