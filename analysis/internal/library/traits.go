package library

import (
	"slices"
	"strings"
)

// Traits is a set of properties of a collection, a map or an iterator, on which contracts depend.
type Traits uint16

// The traits. facts.txt says what each means.
const (
	Readable Traits = 1 << iota
	Own
	Steady
	Modifiable
	Growable
	Keyed
	Nulls
	Lenient
	NoNull

	// Ordinary is what may be assumed of an object whose class is not known.
	Ordinary = Readable | Own | Steady | Modifiable | Growable | Keyed | Nulls | Lenient
)

var traitNames = []string{"readable", "own", "steady", "modifiable", "growable", "keyed", "nulls", "lenient", "nonull"}

// traitPhrases complete "to …", in the order of the traits.
var traitPhrases = []string{
	"be a plain collection", "be no view of other data", "be iterated in a steady order and by no snapshot",
	"be modifiable", "accept new elements without a bound", "compare by `equals`", "accept null",
	"accept null in a query",
}

// Has reports whether all of some traits are in the set.
func (t Traits) Has(traits Traits) bool { return t&traits == traits }

// Phrases says for each trait what an object is taken to do.
func (t Traits) Phrases() (phrases []string) {
	for i, phrase := range traitPhrases {
		if t.Has(1 << i) {
			phrases = append(phrases, phrase)
		}
	}
	return phrases
}

// Member is a method or a constructor, such as "add/1" or "new/0"; with no name, a class itself.
type Member struct {
	Package  string
	Ancestry []string // the qualified names of the class and then of its supertypes
	Name     string
}

func (m Member) list(key string) (words []string, isSaid bool) {
	for _, e := range entriesOf(m.Package, m.Ancestry) {
		if list, says := e.lists[key]; says && e.coversMember(m.Name) {
			words, isSaid = list, true
		}
	}
	return words, isSaid
}

func (m Member) traits(key string) (traits Traits) {
	words, _ := m.list(key)
	for _, word := range words {
		traits |= 1 << slices.Index(traitNames, word)
	}
	return traits
}

// All is the traits of every instance of the class.
func (m Member) All() Traits { return m.traits("all") }

// Gives is the traits of the result. Natural says that its elements or keys are strings or boxes.
func (m Member) Gives(natural bool) Traits {
	if natural {
		return m.traits("gives") | m.traits("natural")
	}
	return m.traits("gives")
}

// Needs is the traits without which the contract does not hold.
func (m Member) Needs() Traits { return m.traits("needs") }

// OfOthers is what it needs of the other containers among its arguments.
func (m Member) OfOthers() Traits { return Readable | m.traits("others") }

// ForNull is what it needs too if it is handed null as an element or a key.
func (m Member) ForNull() Traits {
	if m.Facts().Has(Stores) {
		return Nulls
	}
	return Lenient
}

// Facts is what else is known of it.
func (m Member) Facts() Facts { return FactsOf(m.Package, m.Ancestry, m.Name) }

// Watches is the traits that it needs too if other collections or arrays are written.
func (m Member) Watches() Traits { return m.traits("watches") }

// Calls names the methods that it may call on what it is handed.
func (m Member) Calls() []string {
	if names, isSaid := m.list("calls"); isSaid {
		return names
	}
	return []string{"equals", "hashCode", "compareTo", "toString"}
}

// Throws names the unchecked exceptions that it may throw itself, if no argument is null.
func (m Member) Throws() (names []string, isKnown bool) { return m.list("throws") }

// Changes names the class with a modelled state that can be changed through an object of this one; or it is "".
func (m Member) Changes() string {
	names, _ := m.list("changes")
	return strings.Join(names, "")
}

// Runs names the classes in whose subclasses it may call any override.
func (m Member) Runs() []string {
	names, _ := m.list("runs")
	return names
}
