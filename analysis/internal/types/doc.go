// Package types is the one model of classes, their members and types, whether they come from source, from a .jml
// file or from a class file. It loads a class only when a name needs it, and never looks into a body.
package types
