package index

import (
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/catalog"
	"loopscope/analysis/internal/types"
)

// Question asks for what words alone cannot find. Its answer is lines of text, so it outlives the World that gave it.
// A line only leads to a place: a Program resolves what it finds there, and compares symbols.
type Question struct {
	Topic  topic
	Words  string // of wordsTopic
	Path   string // empty for the whole program
	Unit   int    // of that file: an index, outline or wholeFile
	Except string // a file that a survey of the whole program may leave out
}

type topic uint8

const (
	wordsTopic     topic = iota // the units that have some words
	classesTopic                // for each class but those of functions: its library ancestors, and overriding
	functionsTopic              // for each function: its ancestors
	keptTopic                   // what the library may keep
)

// These stand for a unit.
const (
	outline   = -1 // the classes that are not declared in code
	wholeFile = -2
)

// A line is a tag and its values. These are the tags that are no name of a class.
const (
	separator     = "\x00"
	unitTag       = "#unit"
	overridingTag = "#overriding" // a class here may have a method that the library can call
	unknownTag    = "#unknown"    // something here has no known meaning
)

func line(parts ...string) string { return strings.Join(parts, separator) }

// MayDiffer reports whether two versions of a file that differ only in bodies may give different answers.
func (q Question) MayDiffer(old, now []*Unit) bool {
	return q.Unit == wholeFile || q.Unit != outline && old[q.Unit].text != now[q.Unit].text
}

// sieve lists the words without which a unit has nothing to say on the topic.
func (t topic) sieve() []string {
	switch t {
	case classesTopic:
		return []string{catalog.Class}
	case functionsTopic:
		return []string{catalog.Function}
	}
	return nil
}

// Answer works out the answer to a question, as sorted lines.
func Answer(files Files, q Question) (lines []string) {
	if q.Path == "" {
		lines = surveyProgram(files, q)
	} else if file := files.File(q.Path); file != nil {
		lines = New(files, file).surveyHome(q)
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func surveyProgram(files Files, q Question) []string {
	paths := files.Mentioning(files.Roots(nil), q.Topic.sieve()...)
	parts := make([][]string, len(paths))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, path := range paths {
		if path != q.Except && hasCode(path) {
			group.Go(func() error {
				parts[i] = files.Survey(Question{Topic: q.Topic, Path: path, Unit: wholeFile})
				return nil
			})
		}
	}
	_ = group.Wait() // none fails
	return slices.Concat(parts...)
}

// surveyHome lets a panic cost only precision, since it may be about any file of the program.
func (p *Program) surveyHome(q Question) (lines []string) {
	place := func(tag string, unit int) { lines = append(lines, line(tag, q.Path, strconv.Itoa(unit))) }
	defer func() {
		if recover() != nil {
			place(unknownTag, outline)
		}
	}()
	units, words := p.files.Units(q.Path), append(q.Topic.sieve(), strings.Fields(q.Words)...)
	for i := outline; i < len(units); i++ {
		if q.Unit != wholeFile && q.Unit != i || i != outline && len(words) > 0 && !units[i].words().Has(words...) {
			continue
		}
		s := &surveyor{Program: p, topic: q.Topic, place: func(tag string) { place(tag, i) }}
		switch {
		case q.Topic == wordsTopic:
			s.place(unitTag)
		case i == outline:
			for _, c := range p.namedIn(p.Home()) {
				s.class(c)
			}
		default:
			p.check(units[i], s.expression, s.class)
		}
		lines = append(lines, s.keptLines()...)
	}
	return lines
}

// surveyor finds what one unit says on a topic.
type surveyor struct {
	*Program
	topic topic
	place func(tag string)
	kept  handed
}

func (s *surveyor) class(c *types.Class) {
	switch {
	case c.IsPartial() && s.topic != functionsTopic: // it may override anything
		s.place(unknownTag)
	case s.topic == keptTopic:
		s.keepSubclass(&s.kept, c)
	case c.IsFunction() != (s.topic == functionsTopic):
	default:
		for _, ancestor := range c.Ancestors() {
			if ancestor.IsLibrary() || c.IsFunction() && !isInCode(ancestor) {
				s.place(ancestor.Name)
			}
		}
		if len(s.overriders(c)) > 0 {
			s.place(overridingTag)
		}
	}
}

func (s *surveyor) expression(e *ast.Expr) {
	isFunction := e.Kind == ast.Lambda || e.Kind == ast.MethodRef
	if isFunction && s.Info.Of(e).Function == nil && s.topic != classesTopic {
		s.place(unknownTag)
	}
	if s.topic == keptTopic {
		s.keep(&s.kept, e)
	}
}

// surveyed is the answers on one topic: that for the other files, and that for the home file.
type surveyed struct{ others, home []string }

// survey asks about the home file unit by unit, so that an edit calls for a new answer on one body only.
func (p *Program) survey(t topic) surveyed {
	found, known := p.surveys[t]
	if known {
		return found
	}
	if len(p.roots()) > 0 {
		found.others = p.files.Survey(Question{Topic: t})
	}
	for _, unit := range append(p.homeUnitsWith(t.sieve()), outline) {
		found.home = append(found.home, p.files.Survey(Question{Topic: t, Path: p.Home().Path, Unit: unit})...)
	}
	slices.Sort(found.home)
	p.surveys[t] = found
	return found
}

func (p *Program) homeUnitsWith(words []string) (units []int) {
	q := Question{Topic: wordsTopic, Words: strings.Join(words, " "), Path: p.Home().Path, Unit: wholeFile}
	for _, values := range tagged(p.files.Survey(q), unitTag) {
		if unit := number(values[1]); unit != outline {
			units = append(units, unit)
		}
	}
	slices.Sort(units)
	return units
}

func number(text string) int {
	n, _ := strconv.Atoi(text) // we wrote it
	return n
}

// tagged lists the values of the lines with a tag.
func tagged(lines []string, tag string) (found [][]string) {
	first, _ := slices.BinarySearch(lines, tag+separator)
	for _, each := range lines[first:] {
		values, has := strings.CutPrefix(each, tag+separator)
		if !has {
			break
		}
		found = append(found, strings.Split(values, separator))
	}
	return found
}

// place is a unit, or a file's outline.
type place struct {
	path string
	unit int
}

func (p *Program) places(t topic, tag string) (places []place) {
	found := p.survey(t)
	isAtHome := func(values []string) bool { return values[0] == p.Home().Path }
	others := slices.DeleteFunc(tagged(found.others, tag), isAtHome)
	for _, values := range slices.Concat(tagged(found.home, tag), others) {
		places = append(places, place{values[0], number(values[1])})
	}
	return places
}

// unitAt is nil if the file has changed since it was surveyed, in which case the check is out of date.
func (p *Program) unitAt(at place) *Unit {
	if units := p.files.Units(at.path); 0 <= at.unit && at.unit < len(units) {
		return units[at.unit]
	}
	p.incomplete = true
	return nil
}

// classesTagged lists the classes in the places that have a tag.
func (p *Program) classesTagged(t topic, tag string) []*types.Class {
	return slices.Clone(Remembered(p.tagged, taggedKey{t, tag}, func() []*types.Class { return p.findTagged(t, tag) }))
}

type taggedKey struct {
	topic
	tag string
}

func (p *Program) findTagged(t topic, tag string) (classes []*types.Class) {
	p.incomplete = p.incomplete || len(p.places(t, unknownTag)) > 0
	for _, at := range p.places(t, tag) {
		if at.unit == outline {
			classes = append(classes, p.namedIn(p.files.File(at.path))...)
		} else if u := p.unitAt(at); u != nil {
			classes = append(classes, p.classesIn(u)...)
		}
	}
	return classes
}
