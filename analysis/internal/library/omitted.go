package library

import (
	"slices"
	"strings"
)

// omittedMethods names the methods without a contract in the classes that are otherwise complete.
var omittedMethods = map[string]string{
	"java.lang.Object":     "clone finalize notify notifyAll wait",
	"java.lang.Enum":       "compareTo describeConstable getDeclaringClass valueOf values",
	"java.lang.Iterable":   "forEach iterator spliterator",
	"java.util.Iterator":   "forEachRemaining",
	"java.lang.Comparable": "", "java.lang.Cloneable": "", "java.io.Serializable": "",
}

// omittedFields names the fields that a subclass inherits.
var omittedFields = map[string]string{
	"java.util.ArrayList": "modCount", "java.util.LinkedList": "modCount", "java.io.PrintStream": "out",
	"java.util.Vector": "modCount capacityIncrement elementCount elementData",
}

// MayOmit reports whether a class has contracts here that may leave out a member of this name.
func MayOmit(class, member string, isField bool) bool {
	if isField {
		return slices.Contains(strings.Fields(omittedFields[class]), member)
	}
	if omitted, known := omittedMethods[class]; known {
		return slices.Contains(strings.Fields(omitted), member)
	}
	return index()[class] != nil
}
