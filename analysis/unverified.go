package analysis

import (
	"loopscope/analysis/internal/objects"
	"loopscope/analysis/internal/report"
	"loopscope/analysis/internal/types"
)

// refusal reports a claim that no method stands for as an unsupported one, so that it is not passed over.
func refusal(class *types.Class, name string, at Span, what string) *Method {
	obligation := Obligation{
		Kind: string(report.KindUnsupported), Span: at, Text: what, Status: Unsupported,
		Message: "not supported: " + what,
	}
	return &Method{
		Class: class.ShortName(), Name: name, Span: at, NameSpan: at, Status: Unsupported,
		Obligations: []Obligation{obligation},
	}
}

// unverifiedClaims finds the contracts that a class leaves to the library.
func unverifiedClaims(class *types.Class) (methods []*Method) {
	for _, m := range objects.LeftToLibrary(class) {
		what := "the contract of " + m.Class.ShortName() + "." + m.Name + " for a method inherited from the library"
		methods = append(methods, refusal(class, m.Name, class.Decl.NameSpan, what))
	}
	if parent := objects.UnconstrainedParent(class); parent != nil {
		what := "a constraint on the methods that are inherited from " + parent.ShortName()
		methods = append(methods, refusal(class, "constraint", class.Decl.NameSpan, what))
	}
	return methods
}
