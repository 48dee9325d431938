package assist

import "loopscope/analysis/internal/jml"

// wordHelp explains the keywords that open no clause.
var wordHelp = map[string]string{
	"also":                 "Starts another specification case.",
	"behavior":             "A specification case.",
	"normal_behavior":      "A specification case in which the method throws no exception.",
	"exceptional_behavior": "A specification case in which the method throws an exception.",
	"pure":                 "The method writes nothing that existed before the call, so annotations may call it.",
	"strictly_pure":        "The method writes nothing, so annotations may call it.",
	"spec_pure":            "The method writes nothing that existed before the call, so annotations may call it.",
	"no_state":             "The method's result depends on its arguments alone.",
	"helper":               "The method neither assumes nor establishes the class invariants.",
	"ghost":                "A variable that only annotations see. It is assigned with set.",
	"model":                "A field or method that only annotations see. A represents clause defines such a field.",
	"instance":             "The declaration belongs to each object, even in an interface.",
	"spec_public":          "Annotations may use the member as if it were public.",
	"spec_protected":       "Annotations may use the member as if it were protected.",
	"nullable":             "The value may be null.",
	"non_null":             "The value is never null.",
	"nullable_by_default":  "The fields, parameters and results of the class may be null unless they are non_null.",
	"non_null_by_default":  "The fields, parameters and results of the class are not null unless they are nullable.",
	"code_java_math":       "Integers in the code wrap around.",
	"code_safe_math":       "Integers in the code must not overflow.",
	"code_bigint_math":     "Integers in the code are unbounded, unlike in Java.",
	"spec_java_math":       "Integers in annotations wrap around.",
	"spec_safe_math":       "Integers in annotations must not overflow.",
	"spec_bigint_math":     "Integers in annotations are unbounded.",
	"skipesc":              "The method is not verified.",
}

// snippet is a pattern in TextMate's syntax. With no place it is an expression.
type snippet struct {
	label string
	place jml.Place
	text  string
}

var snippets = []snippet{
	{"requires …; ensures …;", jml.InContract, "requires ${1:true}; ensures ${2:true};"},
	{"signals (… e) …;", jml.InContract, "signals (${1:Exception} ${2:e}) ${3:true};"},
	{`assignable \nothing;`, jml.InContract, `assignable ${1:\\nothing};`},
	{"loop_invariant 0 <= i && i <= n;", jml.BeforeLoop, "loop_invariant ${1:0} <= ${2:i} && ${2:i} <= ${3:n};"},
	{"decreases n - i;", jml.BeforeLoop, "decreases ${1:n} - ${2:i};"},
	{"ghost int … = …;", jml.InBody | jml.InClass, "ghost ${1:int} ${2:name} = ${3:0};"},
	{`\forall over a range`, 0, `(\\forall int ${1:k}; ${2:0} <= ${1:k} && ${1:k} < ${3:n}; ${4:true})`},
	{`\exists over a range`, 0, `(\\exists int ${1:k}; ${2:0} <= ${1:k} && ${1:k} < ${3:n}; ${4:true})`},
	{`\num_of over a range`, 0, `(\\num_of int ${1:k}; ${2:0} <= ${1:k} && ${1:k} < ${3:n}; ${4:true})`},
	{`\sum over a range`, 0, `(\\sum int ${1:k}; ${2:0} <= ${1:k} && ${1:k} < ${3:n}; ${4:0})`},
	{`\old(…)`, 0, `\\old($1)`},
}

var (
	primitiveTypes  = []string{"boolean", "byte", "short", "char", "int", "long", "float", "double", "void", `\bigint`}
	expressionWords = []string{"true", "false", "null", "this", "super", "new", "instanceof"}
	reservedWords   = []string{
		"abstract", "assert", "break", "case", "catch", "class", "const", "continue", "default", "do", "else", "enum", "extends", "final",
		"finally", "for", "goto", "if", "implements", "import", "interface", "native", "package", "private", "protected", "public",
		"return", "static", "strictfp", "switch", "synchronized", "throw", "throws", "transient", "try", "volatile", "while", "_",
	}
)
