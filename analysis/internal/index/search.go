package index

import (
	"slices"

	"loopscope/analysis/internal/catalog"
	"loopscope/analysis/internal/types"
)

// searches is what a Program has found in files other than by name.
type searches struct {
	searched        []string // the roots; nil until something is looked for
	incomplete      bool
	consulted       []*types.Method
	declared        map[*Unit][]*types.Class
	surveys         map[topic]surveyed
	subtypes        map[*types.Class][]*types.Class
	implementations map[dispatch][]*types.Method
	overriding      map[*types.Class][]*types.Method
	queries         map[*types.Class][]*types.Method // the overrides that leave a container as it is
	tagged          map[taggedKey][]*types.Class
	reaches         map[Call]*Reach
	callbacks       map[Call]*Reach
	effects         map[Call]*Effects
	kept            *Reach // of all that the library may keep
}

func newSearches() searches {
	return searches{
		declared: map[*Unit][]*types.Class{}, surveys: map[topic]surveyed{},
		subtypes: map[*types.Class][]*types.Class{}, implementations: map[dispatch][]*types.Method{},
		overriding: map[*types.Class][]*types.Method{}, tagged: map[taggedKey][]*types.Class{},
		reaches: map[Call]*Reach{}, callbacks: map[Call]*Reach{}, effects: map[Call]*Effects{},
		queries: map[*types.Class][]*types.Method{},
	}
}

// Remembered works out the answer for a key once. Those who get it must not change it.
func Remembered[K comparable, V any](answers map[K]V, key K, find func() V) V {
	answer, known := answers[key]
	if !known {
		answer = find()
		answers[key] = answer
	}
	return answer
}

// Incomplete reports whether an answer so far may lack something: because the roots are too large to search, or
// because a function or a supertype that may have mattered has no known meaning.
func (p *Program) Incomplete() bool { return p.incomplete }

// Consulted lists the methods on whose bodies the answers so far depend. That no other body of the home file has
// come to matter is a dependency of Files, which is asked again after an edit.
func (p *Program) Consulted() []*types.Method { return p.consulted }

func (p *Program) roots() []string {
	if p.searched == nil {
		p.searched = append([]string{}, p.files.Roots(p.Home())...)
		p.incomplete = p.incomplete || p.files.Oversized(p.searched)
	}
	return p.searched
}

// unitsWith lists the program's units that have all of some words.
func (p *Program) unitsWith(words ...string) (found []*Unit) {
	found = p.unitsOfFileWith(p.Home().Path, words...)
	inFile := slices.DeleteFunc(slices.Clone(words), func(word string) bool { return word == catalog.Class })
	for _, path := range p.files.Mentioning(p.roots(), inFile...) {
		found = append(found, p.unitsOfFileWith(path, words...)...)
	}
	return found
}

func (p *Program) unitsOfFileWith(path string, words ...string) (found []*Unit) {
	units := p.files.Units(path)
	if path != p.Home().Path {
		return slices.DeleteFunc(slices.Clone(units), func(u *Unit) bool { return !u.words().Has(words...) })
	}
	for _, i := range p.homeUnitsWith(words) {
		found = append(found, units[i])
	}
	return found
}

// classesWith lists at least the classes whose declarations have all of some words.
func (p *Program) classesWith(words ...string) []*types.Class {
	classes := p.namedIn(p.Home())
	for _, path := range p.files.Mentioning(p.roots(), words...) {
		classes = append(classes, p.namedIn(p.files.File(path))...)
	}
	for _, u := range p.unitsWith(append(slices.Clip(words), catalog.Class)...) {
		classes = append(classes, p.classesIn(u)...)
	}
	return classes
}

// ordered is a set that keeps its elements in the order of their arrival.
type ordered[T comparable] struct {
	list []T
	has  map[T]bool
}

func (s *ordered[T]) add(elements ...T) {
	for _, element := range elements {
		if s.has == nil {
			s.has = map[T]bool{}
		}
		if !s.has[element] {
			s.has[element], s.list = true, append(s.list, element)
		}
	}
}
