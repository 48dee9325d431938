package buildfile

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// gradleProject is what the scripts of a build declare for one project.
type gradleProject struct {
	*repository
	variables
	root, dir string
	tests     bool
	applied   []string // the scripts that have been read

	dependencies []dependency
	constraints  []dependency      // least versions
	forced       map[string]string // versions, by name
	exclusions   []exclusion
	files        []string
	projects     []string // the folders of those that it uses
}

var (
	mainConfigurations = []string{"api", "implementation", "compile", "compileOnly", "compileOnlyApi"}
	testConfigurations = []string{"testImplementation", "testCompile", "testCompileOnly"}
)

func (r *repository) readGradleProject(m Module, root, dir string, tests bool) *gradleProject {
	p := &gradleProject{repository: r, root: root, dir: dir, tests: tests, forced: map[string]string{}}
	p.variables = variables{map[string]string{"rootDir": root, "projectDir": dir}, map[string][]string{}}
	for _, folder := range []string{root, dir, m.GradleHome} {
		p.readProperties(r.log.Text(filepath.Join(folder, "gradle.properties")))
	}
	p.readCatalog(r.log.Text(filepath.Join(root, "gradle", "libs.versions.toml")))
	folders := slices.Collect(upwards(dir))
	for _, folder := range slices.Backward(folders[:max(0, slices.Index(folders, root))+1]) {
		for _, name := range gradleScripts {
			p.apply(filepath.Join(folder, name), folder, folder == dir)
		}
	}
	p.readLockFile()
	return p
}

func (p *gradleProject) apply(script, owner string, applies bool) {
	if !slices.Contains(p.applied, script) {
		p.applied = append(p.applied, script)
		p.run(parseScript(p.log.Text(script)), owner, applies)
	}
}

// run reads statements of the project in the folder owner. Unless they apply to this one, only variables count.
func (p *gradleProject) run(statements []statement, owner string, applies bool) {
	for _, s := range statements {
		name, arguments := call(s.tokens)
		switch {
		case name == "allprojects" || name == "subprojects" && owner != p.dir:
			p.run(s.block, owner, true)
		case name == "project" && len(arguments) == 1 && p.projectDir(arguments[0]) == p.dir:
			p.run(s.block, owner, true)
		case name == "buildscript": // its dependencies are those of the script
			p.run(s.block, owner, false)
		case plainName(name) == "ext":
			p.run(s.block, owner, false)
		case name == "apply" && named(arguments)["from"] != nil:
			p.apply(within(owner, p.value(named(arguments)["from"])), owner, applies)
		case name == "plugins":
			p.readPlugins(s.block)
		case name == "dependencies" && applies:
			p.declareAll(s.block)
		case applies && (strings.HasPrefix(name, "configurations") || name == "dependencyManagement"):
			p.readRules([]statement{s})
		default:
			p.assign(s.tokens)
		}
	}
}

func within(folder, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(folder, path)
}

func (p *gradleProject) projectDir(path []string) string {
	if inner := named([][]string{path})["path"]; inner != nil {
		path = inner
	}
	return filepath.Join(p.root, strings.ReplaceAll(p.value(path), ":", "/"))
}

// readPlugins knows the one plugin that gives versions to dependencies that have none.
func (p *gradleProject) readPlugins(block []statement) {
	const boot = "org.springframework.boot"
	for _, s := range block {
		_, id := call(s.tokens)
		if at := slices.Index(s.tokens, "version"); at > 0 && len(id) > 0 && unquoted(id[0][0]) == boot {
			if version := items(s.tokens[at+1:]); len(version) > 0 {
				p.usePlatform(parseNotation(boot+":spring-boot-dependencies:"+p.value(version[0][:1])), true)
			}
		}
	}
}

// readRules finds the forced versions and the exclusions that hold for all dependencies.
func (p *gradleProject) readRules(statements []statement) {
	for _, s := range statements {
		name, arguments := call(s.tokens)
		switch name[strings.LastIndexByte(name, '.')+1:] {
		case "force":
			for _, d := range p.notations(arguments) {
				p.forced[d.name()] = d.Version
			}
		case "mavenBom":
			for _, d := range p.notations(arguments) {
				p.usePlatform(d, true)
			}
		case "exclude":
			p.exclusions = append(p.exclusions, p.exclusion(arguments))
		}
		p.readRules(s.block)
	}
}

func (p *gradleProject) usePlatform(platform dependency, enforced bool) {
	for _, d := range p.bom(platform) {
		if p.constraints = append(p.constraints, d); enforced {
			p.forced[d.name()] = d.Version
		}
	}
}

func (p *gradleProject) readLockFile() {
	wanted := "compileClasspath"
	if p.tests {
		wanted = "testCompileClasspath"
	}
	for line := range strings.FieldsSeq(p.log.Text(filepath.Join(p.dir, "gradle.lockfile"))) {
		if locked, users, _ := strings.Cut(line, "="); slices.Contains(strings.Split(users, ","), wanted) {
			d := parseNotation(locked)
			p.forced[d.name()] = d.Version
		}
	}
}

func (p *gradleProject) counts(configuration string) bool {
	return slices.Contains(mainConfigurations, configuration) ||
		p.tests && slices.Contains(testConfigurations, configuration)
}

func (p *gradleProject) declareAll(block []statement) {
	for _, s := range block {
		name, arguments := call(s.tokens)
		if name == "add" && len(arguments) > 1 {
			name, arguments = p.value(arguments[0]), arguments[1:]
		}
		switch {
		case p.counts(name) && len(arguments) > 0:
			p.declare(arguments, s.block)
		case name == "constraints":
			for _, constraint := range s.block {
				if name, arguments := call(constraint.tokens); p.counts(name) {
					p.constraints = append(p.constraints, p.configured(arguments, constraint.block)...)
				}
			}
		default:
			p.assign(s.tokens)
		}
	}
}

func (p *gradleProject) declare(arguments [][]string, block []statement) {
	switch kind, inner := call(arguments[0]); kind {
	case "platform", "enforcedPlatform":
		for _, d := range p.notations(inner) {
			p.usePlatform(d, kind == "enforcedPlatform")
		}
	case "project":
		if len(inner) > 0 {
			p.projects = append(p.projects, p.projectDir(inner[0]))
		}
	case "files":
		for _, path := range inner {
			p.addFile(within(p.dir, p.value(path)))
		}
	case "fileTree":
		p.addTree(inner)
	default:
		p.dependencies = append(p.dependencies, p.configured(arguments, block)...)
	}
}

// configured gives the dependencies that arguments name, with what their block says of them.
func (p *gradleProject) configured(arguments [][]string, block []statement) []dependency {
	list := p.notations(arguments)
	for i := range list {
		d := &list[i]
		p.configure(d, block)
		if strict, preferred, isStrict := strings.Cut(d.Version, "!!"); isStrict {
			d.Version = cmp.Or(preferred, strict)
			p.forced[d.name()] = d.Version
		}
	}
	return list
}

func (p *gradleProject) configure(d *dependency, block []statement) {
	for _, s := range block {
		switch name, arguments := call(s.tokens); {
		case name == "exclude":
			d.Exclusions = append(d.Exclusions, p.exclusion(arguments))
		case (name == "transitive" || name == "isTransitive") && slices.Contains(s.tokens, "false"):
			d.Exclusions = append(d.Exclusions, exclusion{"*", "*"})
		case name == "strictly" && len(arguments) == 1:
			d.Version = p.value(arguments[0]) + "!!"
		case name == "require" && len(arguments) == 1:
			d.Version = p.value(arguments[0])
		case name == "version":
			p.configure(d, s.block)
		}
	}
}

func (p *gradleProject) option(arguments [][]string, key string) string {
	if value := named(arguments)[key]; value != nil {
		return p.value(value)
	}
	return ""
}

func (p *gradleProject) exclusion(arguments [][]string) exclusion {
	if len(named(arguments)) == 0 && len(arguments) == 2 {
		return exclusion{p.value(arguments[0]), p.value(arguments[1])}
	}
	group, module := p.option(arguments, "group"), p.option(arguments, "module")
	if group+module == "" {
		return exclusion{}
	}
	return exclusion{cmp.Or(group, "*"), cmp.Or(module, "*")}
}

func (p *gradleProject) notations(arguments [][]string) (list []dependency) {
	if option := func(key string) string { return p.option(arguments, key) }; option("name") != "" {
		return []dependency{{
			Group: option("group"), Artifact: option("name"), Version: option("version"),
			Classifier: option("classifier"),
		}}
	}
	var texts []string
	for _, argument := range arguments {
		if members := p.lists[plainName(argument[0])]; members != nil {
			texts = append(texts, members...)
		} else if text := p.value(argument); !strings.Contains(text, unknown) {
			texts = append(texts, text)
		} else {
			p.miss(strings.Join(argument, ""))
		}
	}
	if len(texts) > 1 && !strings.Contains(texts[0], ":") { // ("group", "name", "version")
		texts = []string{strings.Join(texts, ":")}
	}
	for _, text := range texts {
		list = append(list, parseNotation(text))
	}
	return list
}

// parseNotation reads "group:name:version:classifier@type".
func parseNotation(text string) dependency {
	text, kind, onlyTheFile := strings.Cut(text, "@")
	parts := append(strings.Split(text, ":"), "", "", "")
	d := dependency{Group: parts[0], Artifact: parts[1], Version: parts[2], Classifier: parts[3], Type: kind}
	if onlyTheFile {
		d.Exclusions = []exclusion{{"*", "*"}}
	}
	return d
}

func (p *gradleProject) addFile(path string) {
	if state := p.log.Note(path); state.Regular || state.Folder {
		p.files = append(p.files, path)
	} else {
		p.miss(path)
	}
}

// addTree adds the jars of a fileTree.
func (p *gradleProject) addTree(arguments [][]string) {
	const deepest = 8
	if len(arguments) == 0 {
		return
	}
	if name, entries := call(arguments[0]); name == "mapOf" {
		arguments = append(entries, arguments[0])
	}
	top := within(p.dir, cmp.Or(p.option(arguments, "dir"), p.value(arguments[0])))
	matches := func(key, path string) bool {
		return slices.ContainsFunc(named(arguments)[key], func(token string) bool {
			return isString(token) && doublestar.MatchUnvalidated(unquoted(token), path)
		})
	}
	var visit func(relative string, depth int)
	visit = func(relative string, depth int) {
		for _, name := range p.log.Names(filepath.Join(top, relative)) {
			path := strings.TrimPrefix(relative+"/"+name, "/")
			included := named(arguments)["include"] == nil || matches("include", path)
			if filepath.Ext(name) == ".jar" && included && !matches("exclude", path) {
				p.addFile(filepath.Join(top, path))
			} else if filepath.Ext(name) != ".jar" && depth < deepest {
				visit(path, depth+1)
			}
		}
	}
	visit("", 0)
}
