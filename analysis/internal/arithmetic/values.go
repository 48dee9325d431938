package arithmetic

import (
	"loopscope/analysis/internal/types"
	"loopscope/analysis/internal/values"
)

// KindOf is the kind of element that a type's values make.
func KindOf(of *types.Type) *values.Kind {
	switch {
	case of.IsIntegral():
		return values.Integer
	case of.IsReference():
		return values.Reference
	case of.Kind == types.Real:
		return values.Real
	}
	return map[string]*values.Kind{
		"boolean": values.Boolean, "float": values.Float, "double": values.Double,
		types.Seq: values.Sequence, types.Set: values.Set, types.Map: values.Map,
	}[of.Name]
}
