package jml

import (
	"maps"
	"slices"
	"strings"
)

// Place is where a keyword may stand.
type Place uint8

// The places.
const (
	InContract Place = 1 << iota
	InClass
	InBody
	BeforeLoop
	BeforeBlock // in the contract of a statement, beside the clauses of InContract
)

// Keyword describes a clause. Its first spelling is the canonical one.
type Keyword struct {
	Spellings []string
	Place     Place
	Help      string
}

func keyword(spellings string, place Place, help string) Keyword {
	return Keyword{strings.Fields(spellings), place, help}
}

const frameSpellings = "assignable modifiable modifies modifying assigns assigning writes writing"

// Keywords lists the clauses that are understood.
var Keywords = []Keyword{
	keyword("requires pre recommends", InContract, "A precondition: what the caller must establish."),
	keyword("ensures post", InContract, "A postcondition: what holds when the method returns."),
	keyword(frameSpellings, InContract, "The locations that the method may write."),
	keyword("accessible reads", InContract, "The locations that the method may read."),
	keyword("signals exsures", InContract, "What holds when the method throws an exception of this type."),
	keyword("signals_only", InContract, "The types of exception that the method may throw."),
	keyword("diverges", InContract, "The condition on which the method need not terminate."),
	keyword("measured_by decreases decreasing", InContract, "A non-negative value that is smaller in each recursive call."),
	keyword("old", InContract, "Names a value at the method's entry."),
	keyword("forall", InContract, "Declares variables for all of whose values the case holds."),
	keyword("behaviors behaviours", InContract, "Says that the cases' preconditions are complete, or disjoint."),
	keyword("invariant", InClass, "Holds after each constructor, and before and after each method that is no helper."),
	keyword("constraint", InClass, "Relates the states before and after each method."),
	keyword("initially", InClass, "Holds after each constructor."),
	keyword("axiom", InClass, "Is assumed without proof."),
	keyword("represents", InClass, "Defines a model field."),
	keyword("in", InClass, "Puts the field before it into a model field's data group."),
	keyword("maps", InClass, "Puts locations that the field before it leads to into a data group."),
	keyword("loop_invariant maintaining maintains invariant", BeforeLoop, "Holds before each evaluation of the loop's guard."),
	keyword("decreases decreasing loop_decreases loop_decreasing loop_variant", BeforeLoop,
		"A variant: non-negative at the start of each iteration that goes round again, and smaller at its end."),
	keyword("loop_writes loop_assigns loop_modifies loop_assignable loop_modifiable "+frameSpellings, BeforeLoop,
		"The locations that the loop may write, read once before the loop."),
	keyword("breaks", BeforeBlock, "breaks (label) P: what holds when a `break` leaves the statement."),
	keyword("continues", BeforeBlock, "continues (label) P: what holds when a `continue` leaves the statement."),
	keyword("returns", BeforeBlock, "What holds when a `return` leaves the statement."),
	keyword("assert hence_by", InBody, "Must hold here, and is then assumed."),
	keyword("check", InBody, "Must hold here, and is not assumed."),
	keyword("assume", InBody, "Is taken to hold here, without proof."),
	keyword("set debug", InBody, "Assigns a ghost variable."),
	keyword("show", InBody, "Adds values to counterexamples."),
	keyword("use", InBody, "Applies a lemma: a pure method's contract."),
	keyword("unreachable", InBody, "No run may come here."),
	keyword("halt", InBody, "Nothing after it is checked, on the paths that come here."),
	keyword("reachable", InBody, "Some run should come here."),
	keyword("split merge_point merge_proc merge_params", InBody, "A hint for other tools; it changes nothing."),
}

// unmodelled are clauses of JML that are recognised, and make their method unsupported.
var unmodelled = strings.Fields(`when working_space duration callable captures determines declassifies separates
	breaks continues returns readable writable monitors_for initializer static_initializer
	havoc loop_determines loop_separates inlined_loop`)

// IsPromise reports whether a clause of a contract only binds its method, so that a caller may pass over it.
func IsPromise(word string) bool {
	if k := Lookup(word, InContract); k != nil {
		return k.Spellings[0] == "ensures" || k.Spellings[0] == "accessible"
	}
	return slices.Contains(strings.Fields("working_space duration callable determines declassifies separates"), word)
}

// Modifiers are the words that may qualify a declaration in an annotation.
var Modifiers = strings.Fields(`pure strictly_pure spec_pure no_state heap_free function helper spec_public spec_protected
	nullable non_null nullable_by_default non_null_by_default ghost model instance inline uninitialized monitored immutable
	code_java_math code_safe_math code_bigint_math spec_java_math spec_safe_math spec_bigint_math skipesc skip_esc skiprac
	peer rep readonly two_state code public protected private static final abstract`)

// Behaviors open a heavyweight specification case.
var Behaviors = []string{"behavior", "normal_behavior", "exceptional_behavior"}

// caseJoints stand between specification cases. A redundant case or an example is checked like any other.
var caseJoints = []string{"also", "implies_that", "for_example"}

// Builtins are the backslash words that are understood, with their help.
var Builtins = map[string]string{
	`\result`:               "The value that the method returns.",
	`\old`:                  "The value of an expression at the method's entry, or at a label.",
	`\pre`:                  "The value of an expression at the method's entry.",
	`\forall`:               "(\\forall T x; range; body): the body holds for all x in the range.",
	`\exists`:               "(\\exists T x; range; body): the body holds for some x in the range.",
	`\sum`:                  "(\\sum T x; range; body): the sum of the body over the range.",
	`\product`:              "(\\product T x; range; body): the product of the body over the range.",
	`\num_of`:               "(\\num_of T x; range; body): for how many x in the range the body holds.",
	`\max`:                  "(\\max T x; range; body): the greatest value of the body over the range.",
	`\min`:                  "(\\min T x; range; body): the least value of the body over the range.",
	`\let`:                  "(\\let T x = value; body): names a value.",
	`\count`:                "How many iterations of the loop are complete.",
	`\index`:                "How many iterations of the loop are complete.",
	`\fresh`:                "The object was created since the method's entry.",
	`\nonnullelements`:      "The array and its elements are not null.",
	`\invariant_for`:        "The object's class invariants hold.",
	`\inv`:                  "The class invariants of `this` hold.",
	`\static_invariant_for`: "The class's static invariants hold.",
	`\not_modified`:         "The expressions have the values that they had at the method's entry.",
	`\not_assigned`:         "None of the locations has been assigned since the method's entry.",
	`\only_assigned`:        "No location but these has been assigned since the method's entry.",
	`\is_initialized`:       "The class has been initialised.",
	`\choose`:               "(\\choose T x; range; body): some x in the range for which the body holds.",
	`\datagroup`:            "The type of a model field that only names a group of locations.",
	`\typeof`:               "An object's dynamic type.",
	`\type`:                 "A type, to compare with \\typeof.",
	`\elemtype`:             "The element type of an array type.",
	`\exception`:            "The exception that the method throws.",
	`\nothing`:              "No location, or no exception.",
	`\strictly_nothing`:     "No location.",
	`\everything`:           "Every location.",
	`\real`:                 "The type of real numbers.",
	`\bigint`:               "The type of unbounded integers.",
	`\java_math`:            "Evaluates an expression with Java's wrapping arithmetic.",
	`\safe_math`:            "Evaluates an expression, which must not overflow.",
	`\bigint_math`:          "Evaluates an expression with unbounded integers.",
	`\before`:               "The value of an expression at the start of the block or the iteration.",

	`\invariant_free_for`: "The free invariants of the expression's type hold of the object.",
	`\at`:                 "\\at(e, h): the value of e in the heap of `ghost \\dl_Heap h = \\dl_heap();`.",
}

// unmodelledBuiltins make their method unsupported. Any other backslash word is an error.
var unmodelledBuiltins = strings.Fields(`\seq \set \map \array \string \range \locset \TYPE \values \measured_by
	\bsum \bprod \choosex \lbl \lblpos \lblneg \reach \reachLocs \only_accessed \only_called \only_captured
	\lockset \duration \space \working_space \same \not_specified \such_that \into \past \key \distinct
	\erasure \isarray
	\seq_def \seq_empty \seq_singleton \seq_concat \seq_sub \seq_reverse \seq_length \seq_get \set_union \set_minus \singleton \empty
	\subset \disjoint \intersect \infinite_union \all_fields \all_objects \new_elems_fresh \storeref \created \free \table \less_than_nothing
	\array2seq \contains \index_of \in_domain \is_finite \transactionUpdated \backup \permission`)

func isBuiltin(word string) bool {
	return Builtins[word] != "" || operations[word] != nil ||
		slices.Contains(unmodelledBuiltins, word) ||
		strings.HasPrefix(word, `\dl_`) || strings.HasPrefix(word, `\seq_`) || strings.HasPrefix(word, `\map_`)
}

// bySpelling has the keywords of a spelling in the order of their places.
var bySpelling = func() map[string][]*Keyword {
	index := map[string][]*Keyword{}
	for place := InContract; place <= BeforeBlock; place <<= 1 {
		for i := range slices.Backward(Keywords) {
			for _, spelling := range Keywords[i].Spellings {
				if Keywords[i].Place == place {
					index[spelling] = append(index[spelling], &Keywords[i])
				}
			}
		}
	}
	return index
}()

// Lookup finds the clause that a word opens in one of some places.
// A redundant or free clause has its plain form's keyword.
func Lookup(word string, places Place) *Keyword {
	word = strings.TrimSuffix(strings.TrimSuffix(word, "_redundantly"), "_free")
	for _, k := range bySpelling[word] {
		if places&k.Place != 0 {
			return k
		}
	}
	return nil
}

// Anywhere is every place.
const Anywhere = InContract | InClass | InBody | BeforeLoop | BeforeBlock

func behavior(word string) string {
	if kind, isExample := strings.CutSuffix(word, "example"); isExample {
		word = kind + "behavior"
	}
	if word = strings.Replace(word, "behaviour", "behavior", 1); slices.Contains(Behaviors, word) {
		return word
	}
	if word == "model_behavior" {
		return "normal_behavior"
	}
	return ""
}

// IsKeyword reports whether a word can open an annotation.
func IsKeyword(word string) bool {
	return Lookup(word, Anywhere) != nil || behavior(word) != "" || slices.Contains(caseJoints, word) ||
		word == "refining" || word == "loop_contract" || slices.Contains(jumpBehaviors, word) ||
		slices.Contains(Modifiers, word) || slices.Contains(unmodelled, word)
}

func spellingsIn(places Place) []string {
	words := slices.Clone(Modifiers)
	if places&InContract != 0 {
		words = append(append(words, "also"), Behaviors...)
	}
	for _, k := range Keywords {
		if k.Place&places != 0 {
			words = append(words, k.Spellings...)
		}
	}
	return words
}

func builtinNames() []string { return slices.Sorted(maps.Keys(Builtins)) }
