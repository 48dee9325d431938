package analysis

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/buildfile"
	"loopscope/analysis/internal/classpath"
	"loopscope/analysis/internal/stamp"
)

// NoJDK is the value of Settings.JDK with which no JDK is read.
const NoJDK = "none"

// ClassPathIn splits lists of jars and folders as `java -cp` does, and takes relative ones from a folder.
func ClassPathIn(folder string, lists []string) (entries []string) {
	for _, list := range lists {
		for _, entry := range filepath.SplitList(list) {
			if filepath.IsAbs(entry) {
				entries = append(entries, filepath.Clean(entry))
			} else if entry != "" {
				entries = append(entries, filepath.Join(folder, entry))
			}
		}
	}
	return entries
}

func jdkHome(setting string) string {
	if setting == NoJDK {
		return ""
	}
	return classpath.FindJDK(setting)
}

func validateJDK(setting string) error {
	if setting == "" || setting == NoJDK || jdkHome(setting) != "" {
		return nil
	}
	return fmt.Errorf("%s is not a JDK: it has neither lib/modules nor jre/lib/rt.jar", setting)
}

// classQuery is all that a file and its settings say of its class path.
type classQuery struct{ Folder, JDK, Entries string }

// classPlaces is where a query leads on this machine.
type classPlaces struct {
	JDK, Entries string
	Module       buildfile.Module
}

const entrySeparator = "\x00"

func classQueryFor(f *File, s Settings) classQuery {
	return classQuery{filepath.Dir(f.path), s.JDK, strings.Join(s.ClassPath, entrySeparator)}
}

func (q classQuery) places() classPlaces {
	return classPlaces{jdkHome(q.JDK), q.Entries, buildfile.ModuleOf(q.Folder)}
}

// classSet is the classes of some places, while the files in its log stay the same.
type classSet struct {
	places classPlaces
	log    stamp.Log
	jars   func() buildfile.Jars
	path   func() *classpath.Path
}

func newClassSet(places classPlaces) *classSet {
	set := &classSet{places: places}
	set.jars = sync.OnceValue(func() buildfile.Jars { return places.Module.Jars(&set.log) })
	set.path = sync.OnceValue(func() *classpath.Path {
		named := strings.FieldsFunc(places.Entries, func(r rune) bool { return string(r) == entrySeparator })
		path := classpath.OpenNoting(&set.log, places.JDK, slices.Concat(named, set.jars().Paths))
		if len(named) > 0 {
			path.OpenAll() // a wrong setting is reported even if no class is looked for
		}
		return path
	})
	return set
}

// classSets is those that a workspace has used lately.
type classSets struct {
	mu     sync.Mutex
	known  map[classPlaces]*classSet
	frozen atomic.Bool // the disk stays as it is, so a query leads where it did before
	places sync.Map    // from classQuery to classPlaces, once frozen
}

func (c *classSets) placesOf(q classQuery) classPlaces {
	if !c.frozen.Load() {
		return q.places()
	}
	places, known := c.places.Load(q)
	if !known {
		places, _ = c.places.LoadOrStore(q, q.places())
	}
	return places.(classPlaces)
}

func (c *classSets) current(q classQuery) ClassFiles {
	const most = 16
	places := c.placesOf(q)
	c.mu.Lock()
	defer c.mu.Unlock()
	if set := c.known[places]; set == nil || !c.frozen.Load() && !set.log.Set().Holds() {
		if c.known == nil || len(c.known) >= most {
			c.known = map[classPlaces]*classSet{}
		}
		c.known[places] = newClassSet(places)
	}
	return ClassFiles{q, c.known[places]}
}

// ClassFiles is the JDK and the jars that verdicts were made with. Values can be compared.
type ClassFiles struct {
	query classQuery
	set   *classSet // nil if the verdicts come from the disk cache
}

// ClassFiles is those that the file is checked with.
func (f *File) ClassFiles(s Settings) ClassFiles {
	return f.workspace.classSets.current(classQueryFor(f, s))
}

// Changed reports whether the JDK, a jar, a class file or a build file is no longer as it was read.
func (c ClassFiles) Changed() bool { return !c.fingerprint().holds() }

// Errors names each jar that is missing or damaged. It costs only its own classes.
func (c ClassFiles) Errors() []error {
	if c.set == nil {
		return nil
	}
	return c.set.path().Problems()
}

// classFingerprint is what a cache must know of ClassFiles.
type classFingerprint struct {
	Used   bool
	Query  classQuery
	Places classPlaces
	Stamps stamp.Set
}

func (c ClassFiles) fingerprint() classFingerprint {
	if c.set == nil {
		return classFingerprint{}
	}
	return classFingerprint{true, c.query, c.set.places, c.set.log.Set()}
}

func (p classFingerprint) holds() bool {
	return !p.Used || p.Query.places() == p.Places && p.Stamps.Holds()
}

// usedClasses is the ClassFiles of some dependencies, which is chosen at its first use.
type usedClasses struct {
	mu     sync.Mutex
	chosen ClassFiles
}

func (u *usedClasses) fingerprint() classFingerprint {
	u.mu.Lock()
	defer u.mu.Unlock()
	return u.chosen.fingerprint()
}

func (l *lookup) classFiles() ClassFiles {
	l.classes.mu.Lock()
	defer l.classes.mu.Unlock()
	if l.classes.chosen.set == nil {
		l.classes.chosen = l.workspace.classSets.current(l.classQuery)
	}
	return l.classes.chosen
}

func (l *lookup) Compiled(pkg, name string) *ast.File {
	return l.classFiles().set.path().Class(pkg, name)
}

func (l *lookup) ModulePackages(module string) []string {
	return l.classFiles().set.path().Packages(module)
}

// advice says where the names that some methods lack might have been.
func (c ClassFiles) advice(methods []*Method) (advice []string) {
	if !slices.ContainsFunc(methods, lacksName) {
		return nil
	}
	if c.set.places.JDK == "" {
		advice = append(advice, "no JDK is being read, so only the library classes with built-in contracts are known. "+
			"With one, all of the JDK's classes, methods and constants are: set JAVA_HOME, or the option `jdk`")
	}
	if missing := c.set.jars().Missing; len(missing) > 0 {
		const mostNamed = 5
		names := strings.Join(missing[:min(len(missing), mostNamed)], ", ")
		if len(missing) > mostNamed {
			names += fmt.Sprintf(" and %d more", len(missing)-mostNamed)
		}
		advice = append(advice, fmt.Sprintf("these dependencies of %s were not found: %s. "+
			"Run the build once to download them, or add their jars to the class path",
			c.set.places.Module.File, names))
	}
	return advice
}

func lacksName(m *Method) bool {
	return m.Status != Proved && slices.ContainsFunc(m.Obligations, func(o Obligation) bool {
		return o.Status == Unsupported && strings.Contains(o.Message, "not found")
	})
}
