package library

import (
	"regexp"
	"strings"
)

// marker stands for the receiver, whose own text must not be rewritten.
const marker = "\x00"

var (
	measure  = regexp.MustCompile(`(\w+\.)?\b(size|count|number)\b`)
	measures = map[string]string{"size": ".size()", "count": ".length()", "number": ""}

	conditions = strings.NewReplacer(
		"expected == source.version", "the collection has changed only through "+marker,
		"position < source.size", marker+".hasNext()",
		"0 < keys.size", "0 < size",
		".elements[k] != null", ".get(k) != null",
		"content != null", marker+".isPresent()",
		"yields", marker+".count()",
		"filled", marker+".isPresent()",
		"removable", marker+".next() was called since the last removal",
		" && source.owner == null", "",
		" && source.owner != null", "",
		"source.owner == null", marker+" runs over no view of a map",
		"source.owner != null", marker+" runs over a view of a map",
		"owner == null", marker+" is no view of a map",
		"owner != null", marker+" is a view of a map",
		`\typeof(source) <: \typeof(target)`, "target can hold the elements of source",
		`\typeof(value) <: \elemtype(\typeof(a))`, "a can hold value",
	)
)

// InWords says a precondition of these contracts without their ghost fields, which a user has never seen.
func InWords(condition, receiver string) string {
	condition = measure.ReplaceAllStringFunc(conditions.Replace(condition), func(field string) string {
		owner, name, isOthers := strings.Cut(field, ".")
		if !isOthers {
			owner, name = marker, field
		}
		return owner + measures[name]
	})
	return strings.ReplaceAll(condition, marker, receiver)
}
