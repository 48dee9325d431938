package buildfile

import (
	"cmp"
	"maps"
	"path/filepath"
	"slices"
)

// resolveGradle takes, of the versions of an artifact, the highest that is asked for.
func (r *repository) resolveGradle(m Module) {
	r.gradle = filepath.Join(m.GradleHome, "caches", "modules-2", "files-2.1")
	dir := filepath.Dir(m.File)
	root := r.gradleRoot(dir)
	p := r.readGradleProject(m, root, dir, m.Tests)
	// The sources of the projects that it uses are read too, and need their jars.
	for used, i := append([]string{dir}, p.projects...), 1; i < len(used); i++ {
		other := r.readGradleProject(m, root, used[i], false)
		p.dependencies = append(p.dependencies, other.dependencies...)
		p.constraints = slices.Concat(p.constraints, other.constraints)
		p.files = append(p.files, other.files...)
		for _, next := range other.projects {
			used = appendNew(used, next)
		}
	}
	r.found.Paths = append(r.found.Paths, p.files...)
	for _, d := range p.graph() {
		r.add(d)
	}
}

// gradleRoot is the folder of the build's settings.
func (r *repository) gradleRoot(dir string) string {
	for folder := range upwards(dir) {
		for _, name := range []string{"settings.gradle.kts", "settings.gradle"} {
			if r.log.Note(filepath.Join(folder, name)).Regular {
				return folder
			}
		}
	}
	return dir
}

// graph walks the dependencies until the versions settle, since another version brings other dependencies.
func (p *gradleProject) graph() (reached []dependency) {
	const mostRounds = 50
	var versions map[string]string
	for range mostRounds {
		var asked map[string]string
		if reached, asked = p.walk(versions); maps.Equal(asked, versions) {
			break
		}
		versions = asked
	}
	return reached
}

// walk gives what is reached with some versions, and the highest versions that are asked for on the way.
func (p *gradleProject) walk(versions map[string]string) (reached []dependency, asked map[string]string) {
	asked = map[string]string{}
	ask := func(d dependency) {
		d.Version = cmp.Or(p.forced[d.name()], d.Version)
		version, before := p.pinned(d).Version, asked[d.name()]
		if before == "" || compareVersions(version, before) > 0 {
			asked[d.name()] = version
		}
	}
	for _, d := range p.constraints {
		ask(d)
	}
	excluded := map[string][]exclusion{} // by key: what every path to it leaves out
	for todo := slices.Clone(p.dependencies); len(todo) > 0; todo = todo[1:] {
		user := todo[0]
		if user.isExcludedBy(p.exclusions) {
			continue
		}
		ask(user)
		user.Version = cmp.Or(versions[user.name()], asked[user.name()])
		if before, seen := excluded[user.key()]; !seen {
			reached = append(reached, user)
		} else if user.Exclusions = common(before, user.Exclusions); len(user.Exclusions) == len(before) {
			continue
		}
		excluded[user.key()] = user.Exclusions
		for _, d := range p.modelOf(user).Dependencies {
			if d.isPassedOn() && d.compiles() && !d.isExcludedBy(user.Exclusions) {
				d.Exclusions = slices.Concat(user.Exclusions, d.Exclusions)
				todo = append(todo, d)
			}
		}
	}
	return reached, asked
}

func common(a, b []exclusion) []exclusion {
	return slices.DeleteFunc(slices.Clone(a), func(e exclusion) bool { return !slices.Contains(b, e) })
}
