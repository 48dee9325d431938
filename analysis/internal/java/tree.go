package java

import (
	"context"
	"sync"

	sitter "github.com/smacker/go-tree-sitter"
	grammar "github.com/smacker/go-tree-sitter/java"
)

// node is a tree-sitter node as a Go value. Its offsets are in the reduced text.
type node struct {
	kind, field string
	start, end  int
	children    []*node
	named       bool
	missing     bool
	faulty      bool // it or a node in it is missing or an error
}

// deepestTree limits chains such as a + b + … and else if, which nest without brackets.
const deepestTree = 5000

var language = sync.OnceValue(grammar.GetLanguage)

// symbol is what all nodes of a kind share. Asking tree-sitter for it node by node is slow.
type symbol struct {
	kind        string
	named, leaf bool
	punctuation bool // it never fills a field
}

var symbols = sync.OnceValue(func() []symbol {
	leaves := set("identifier type_identifier character_literal null_literal true false this super")
	punctuation := set("( ) { } [ ] , .")
	all := make([]symbol, language().SymbolCount())
	for i := range all {
		kind := language().SymbolName(sitter.Symbol(i))
		named := language().SymbolType(sitter.Symbol(i)) == sitter.SymbolTypeRegular
		all[i] = symbol{kind: kind, named: named, leaf: !named || leaves[kind], punctuation: punctuation[kind]}
	}
	return all
})

var parsers = sync.Pool{New: func() any {
	p := sitter.NewParser()
	p.SetLanguage(language())
	return p
}}

// parseTree copies the tree and closes it: a live tree leaks, and may not be shared between goroutines.
func parseTree(text string) *node {
	parser := parsers.Get().(*sitter.Parser)
	defer parsers.Put(parser)
	// A context that can be cancelled may leave the parser unusable.
	tree, err := parser.ParseCtx(context.Background(), nil, []byte(text))
	if err != nil {
		return &node{kind: "ERROR", end: len(text), faulty: true}
	}
	defer tree.Close()
	root := tree.RootNode()
	cursor := sitter.NewTreeCursor(root)
	defer cursor.Close()
	return copyNode(cursor, root.HasError(), 0)
}

func copyNode(cursor *sitter.TreeCursor, suspect bool, depth int) *node {
	live := cursor.CurrentNode()
	of := symbol{kind: "ERROR", named: true}
	if i := int(live.Symbol()); i < len(symbols()) {
		of = symbols()[i]
	}
	n := &node{kind: of.kind, named: of.named, start: int(live.StartByte()), end: int(live.EndByte())}
	if !of.punctuation {
		n.field = cursor.CurrentFieldName()
	}
	if suspect {
		n.faulty = live.HasError() || n.kind == "ERROR"
		n.missing = n.faulty && live.IsMissing()
	}
	if depth > deepestTree {
		n.kind, n.faulty = "TOO_DEEP", true
		return n
	}
	if !of.leaf && cursor.GoToFirstChild() {
		for more := true; more; more = cursor.GoToNextSibling() {
			child := copyNode(cursor, n.faulty, depth+1)
			n.children = append(n.children, child)
		}
		cursor.GoToParent()
		for _, child := range n.children {
			n.faulty = n.faulty || child.faulty
		}
	}
	return n
}

func (n *node) get(field string) *node {
	for _, child := range n.all() {
		if child.field == field {
			return child
		}
	}
	return nil
}

func (n *node) each(field string) (found []*node) {
	for _, child := range n.all() {
		if child.field == field {
			found = append(found, child)
		}
	}
	return found
}

func (n *node) ofKind(kind string) *node {
	for _, child := range n.all() {
		if child.kind == kind {
			return child
		}
	}
	return nil
}

func (n *node) all() []*node {
	if n == nil {
		return nil
	}
	return n.children
}

func (n *node) parts() (named []*node) {
	for _, child := range n.all() {
		if child.named {
			named = append(named, child)
		}
	}
	return named
}

func (n *node) first() *node {
	for _, child := range n.all() {
		if child.named {
			return child
		}
	}
	return nil
}

func (n *node) last() *node {
	if parts := n.parts(); len(parts) > 0 {
		return parts[len(parts)-1]
	}
	return nil
}

// treeCache keeps the last few skeletons' trees: most edits change only a body or a comment.
type treeCache struct {
	sync.Mutex
	texts [8]string
	trees [8]*node
	next  int
}

var skeletons treeCache

func (c *treeCache) parse(text string) *node {
	c.Lock()
	for i, known := range c.texts {
		if tree := c.trees[i]; tree != nil && known == text {
			c.Unlock()
			return tree
		}
	}
	c.Unlock()
	tree := parseTree(text)
	c.Lock()
	defer c.Unlock()
	c.texts[c.next], c.trees[c.next] = text, tree
	c.next = (c.next + 1) % len(c.texts)
	return tree
}
