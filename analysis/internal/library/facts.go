package library

import (
	_ "embed" // for facts.txt
	"slices"
	"strings"
	"sync"
)

//go:embed facts.txt
var factsText string

// Facts is a set of claims about a class or a member of the JDK.
type Facts uint32

// The facts. facts.txt says what each means.
const (
	Opaque Facts = 1 << iota
	Borrows
	Applies
	Reads
	Isolated
	Leaf
	Quiet
	NonNull
	Deterministic
	Present
	View
	Absent
	Expires
	Reorders
	Stores
	Observes
	Apart
	Compares
	Computes
	Examines
	Fades
	Fills
	Unwraps
	Wraps
	Constants
	Reflects
	Varies
	immutable
	probed

	Value = immutable | Borrows | Reads | Isolated | Quiet | NonNull | Deterministic
)

var factNames = map[string]Facts{
	"opaque": Opaque, "borrows": Borrows, "applies": Applies, "reads": Reads, "isolated": Isolated, "leaf": Leaf,
	"quiet": Quiet, "nonnull": NonNull, "deterministic": Deterministic, "constants": Constants, "reflects": Reflects,
	"present": Present, "observes": Observes, "probed": probed, "value": Value,
	"apart": Apart, "view": View, "absent": Absent,
	"expires": Expires, "reorders": Reorders, "stores": Stores,
	"compares": Compares, "computes": Computes, "examines": Examines, "fades": Fades, "fills": Fills,
	"unwraps": Unwraps, "wraps": Wraps, "varies": Varies,
}

// Has reports whether all of some facts are in the set.
func (f Facts) Has(facts Facts) bool { return f&facts == facts }

// entry is what facts.txt says of one subject.
type entry struct {
	subject        string   // a class, a class and "+", or a package and ".*"
	members        []string // nil for all
	gives, retract Facts
	over           []string
	lists          map[string][]string // by the word before "="
}

var entries = sync.OnceValue(func() (all []entry) {
	var text strings.Builder
	for line := range strings.Lines(factsText) {
		if !strings.HasPrefix(line, "#") {
			text.WriteString(line)
		}
	}
	for line := range strings.Lines(strings.ReplaceAll(text.String(), "\n ", " ")) {
		subjects, claims, _ := strings.Cut(line, ":")
		e := parseClaims(claims)
		for subject := range strings.FieldsSeq(subjects) {
			name, members, _ := strings.Cut(subject, "#")
			e.subject, e.members = name, commaSeparated(members)
			all = append(all, e)
		}
	}
	return all
})

func commaSeparated(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
}

func parseClaims(claims string) (e entry) {
	e.lists = map[string][]string{}
	for claim := range strings.FieldsSeq(claims) {
		name, retracted := strings.CutPrefix(claim, "-")
		switch key, list, isList := strings.Cut(claim, "="); {
		case key == "over":
			e.over = append(e.over, list)
		case isList:
			e.lists[key] = commaSeparated(list)
		case factNames[name] == 0:
			panic("facts.txt has an unknown fact: " + claim)
		case retracted:
			e.retract |= factNames[name]
		default:
			e.gives |= factNames[name]
		}
	}
	return e
}

func (e entry) coversClass(pkg string, ancestry []string) bool {
	if super, withSubtypes := strings.CutSuffix(e.subject, "+"); withSubtypes {
		return IsJDK(pkg) && slices.Contains(ancestry, super)
	}
	if name, isPackage := strings.CutSuffix(e.subject, ".*"); isPackage {
		return name == pkg
	}
	return e.subject == ancestry[0]
}

func (e entry) coversMember(member string) bool {
	return len(e.members) == 0 || slices.ContainsFunc(e.members, func(pattern string) bool {
		return matches(pattern, member)
	})
}

func matches(pattern, member string) bool {
	prefix, isPrefix := strings.CutSuffix(pattern, "*")
	name, _, _ := strings.Cut(member, "/")
	return pattern == member || pattern == name || isPrefix && strings.HasPrefix(member, prefix)
}

// IsJDK reports whether a package is one that only the JDK may have.
func IsJDK(pkg string) bool { return strings.HasPrefix(pkg, "java.") }

// FactsOf is what is known of a class's members of one name, or with no name of the class itself.
// The ancestry is the qualified names of the class and then of its supertypes.
func FactsOf(pkg string, ancestry []string, member string) (facts Facts) {
	for _, e := range entriesOf(pkg, ancestry) {
		if e.coversMember(member) {
			facts = facts&^e.retract | e.gives
		}
	}
	return facts
}

var entriesByClass sync.Map

// entriesOf lists the entries that cover a class, in order.
func entriesOf(pkg string, ancestry []string) []entry {
	key := pkg + " " + strings.Join(ancestry, " ")
	if known, isKnown := entriesByClass.Load(key); isKnown {
		return known.([]entry)
	}
	own := slices.DeleteFunc(slices.Clone(entries()), func(e entry) bool { return !e.coversClass(pkg, ancestry) })
	own = slices.Clone(own) // without the room for all the others
	entriesByClass.Store(key, own)
	return own
}

// ViewOver names the element types of the arrays that an object of a class may be a view of.
func ViewOver(class string) (elements []string) {
	for _, e := range entries() {
		if e.subject == class {
			elements = append(elements, e.over...)
		}
	}
	return elements
}

// Probed names the classes that the JDK tests an Object for.
var Probed = sync.OnceValue(func() (classes []string) {
	for _, e := range entries() {
		if e.gives.Has(probed) {
			classes = append(classes, e.subject)
		}
	}
	return classes
})
