package inputs

import (
	"slices"

	"loopscope/analysis/internal/types"
	"loopscope/rules/term"
)

// No user can make an instance of a private class. Such a node is found in an owner that a history has filled.

// isNode reports whether an object of a class can only be had from its owner.
func (o *Origins) isNode(class *types.Class) bool {
	return class != nil && class.Site == nil && class.Has("private") && o.needsHistory(class)
}

// noteOwners gives a history to each class around a node that the method is given. It returns their types.
func (o *Origins) noteOwners() (owners []*types.Type) {
	for _, v := range o.program.Inputs {
		if class := v.Type.Upper().Class; o.isNode(class) {
			o.owners, owners = append(o.owners, class.Outer), append(owners, class.Outer.This())
		}
	}
	return owners
}

// find fills a parameter or the receiver with a node of an earlier input's, or else of a new owner's.
func (b *builder) find(o *Object, at place) bool {
	class := o.Type.Class
	if at.depth > 0 || !b.isNode(class) {
		return false
	}
	i := slices.IndexFunc(b.created, func(each *Object) bool {
		return each.History != nil && each.Type.Class.Inherits(class.Outer)
	})
	var owner *Object
	if i >= 0 {
		owner = b.created[i]
	} else if isInstantiable(class.Outer) {
		owner = b.create(class.Outer.This())
		b.fill(owner, place{path: at.path})
	}
	if b.failed || owner == nil || owner.History == nil {
		return false
	}
	nodes := slices.DeleteFunc(b.linkedFrom(owner), func(node *Object) bool { return node.Type.Class != class })
	if len(nodes) == 0 {
		return false
	}
	chosen := nodes[b.maker(term.Select(madeBy, at.path), len(nodes))]
	o.id, o.Owner, o.Path = chosen.id, owner, chosen.Path
	return true
}

// linkedFrom lists the objects of the program's classes to which fields lead from an owner, each by a shortest path.
func (b *builder) linkedFrom(owner *Object) []*Object {
	all := []*Object{owner}
	for i := 0; i < len(all); i++ {
		for _, f := range instanceFields(all[i].Type.Class) {
			if !f.Type().IsReference() || !b.program.Mentions(f) {
				continue
			}
			id := term.Select(b.heap.Value(b.program.Field(f)), all[i].id)
			isKnown := func(other *Object) bool { return term.Same(other.id, id) }
			if !id.IsConst() || term.Same(id, term.Null) || slices.ContainsFunc(all, isKnown) {
				continue
			}
			of := b.program.Tagged(term.Select(b.heap.Value(b.program.TypeOf()), id))
			if of != nil && of.Kind == types.Object && !of.Class.IsLibrary() {
				all = append(all, &Object{Type: of, id: id, Path: append(slices.Clip(all[i].Path), f)})
			}
		}
	}
	return all[1:]
}
