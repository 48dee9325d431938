package library

import (
	"slices"
	"strings"
)

// stateNames has the model fields by which files written for OpenJML name a class's state in their frames.
var stateNames = map[string]string{
	"java.util.Collection":   "values content theCollection containsNull",
	"java.util.List":         "theList",
	"java.util.Set":          "theSet",
	"java.util.Map":          "values content modelMap theMap",
	"java.util.Iterator":     "moreElements",
	"java.util.Random":       "seed",
	"java.lang.CharSequence": "charArray",
	"java.lang.Appendable":   "accumulatedString",
	"java.io.PrintStream":    "outputText eol",
	"java.io.PrintWriter":    "outputText eol",
	"java.io.OutputStream":   "outputBytes isOpen wasClosed",
	"java.io.InputStream":    "inputBytes readPosition availableBytes isOpen wasClosed",
}

// NamesState reports whether a frame may use a name for the state of a class, which is qualified.
func NamesState(class, name string) bool {
	return slices.Contains(strings.Fields(stateNames[class]), name)
}
