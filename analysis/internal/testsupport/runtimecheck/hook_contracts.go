package runtimecheck

import (
	"fmt"
	"slices"

	"loopscope/analysis/internal/ast"
)

func contractWatch(c *ast.Contract) string { return fmt.Sprint("$contract", c.Span.Start) }

// contracted puts a ContractWatch round statements. A loop's contract begins at the loop's first head.
func (h hookedCode) contracted(s *ast.Stmt) {
	c, inner := s.Contract, ungrouped(s.List)
	if len(c.Cases) == 0 || len(inner) == 0 {
		return
	}
	last := inner[len(inner)-1]
	whole := ast.Span{Start: h.codeBefore(c.Span.Start), End: last.Span.End}
	declares := slices.ContainsFunc(inner, func(s *ast.Stmt) bool { return s.Kind == ast.Local })
	if declares || h.isAnnotation(last.Span) { // no try can stand round it, so it is undecided
		site := h.site(node("statement", nodeAt("contract", c.Span), node("locals")))
		h.insert(whole.Start, fmt.Sprintf("$call.run(%d, new java.lang.Object[0]); ", site))
		return
	}
	site, values := h.contractSite(c, s.Span.Start)
	watch := contractWatch(c)
	begin := fmt.Sprintf("{ var %s = $call.contract(); try { ", watch)
	if c.Loop == nil {
		begin += fmt.Sprintf("%s.begin(%d, %s); ", watch, site, values)
	}
	h.surround(whole, begin, fmt.Sprintf(" } catch (java.lang.Throwable %[1]s$) { %[1]s.threw(%[1]s$); throw %[1]s$; }"+
		" finally { %[1]s.leave(%d, %s); } }", watch, site, values))
	h.markJumps(s, watch, nil)
}

func (h hookedCode) contractSite(c *ast.Contract, offset int) (site int, values string) {
	locals, values := h.localsIn(offset, func(v ast.Visitor) { v.WalkClauses(c.Block.Clauses) })
	cases := each("cases", c.Cases, func(c *ast.Case) string {
		return node("case", word(c.Behavior), each("clauses", c.Clauses, func(own *ast.Clause) string {
			if own.Label == "" {
				return clause(own)
			}
			return nodeAt(own.Keyword+":"+own.Label, own.Span, each("expressions", own.Exprs, expression))
		}))
	})
	return h.site(nodeAt("contract", c.Span, cases, locals, flag("old", c.OldIsStart(false)))), values
}

// ungrouped lists statements without the blocks of their contracts, which are no scopes.
func ungrouped(list []*ast.Stmt) (all []*ast.Stmt) {
	for _, s := range list {
		if s.Kind == ast.Block && s.Contract != nil {
			all = append(all, ungrouped(s.List)...)
		} else {
			all = append(all, s)
		}
	}
	return all
}

var jumpClauses = map[ast.StmtKind]string{
	ast.Break: "breaks", ast.Continue: "continues", ast.Return: "returns", ast.Yield: "breaks",
}

// markJumps tells the watch of each jump that none of the statements around it, inside the contract, takes.
func (h hookedCode) markJumps(in *ast.Stmt, watch string, around []*ast.Stmt) {
	ast.Visitor{Expr: func(*ast.Expr) bool { return false }, Stmt: func(s *ast.Stmt) bool {
		if s != in && (s.Kind == ast.Loop || s.Kind == ast.Switch || s.Kind == ast.Labeled) {
			h.markJumps(s, watch, append(slices.Clip(around), s))
			return false
		}
		isTaken := slices.ContainsFunc(around, func(target *ast.Stmt) bool { return takes(target, s) })
		if keyword := jumpClauses[s.Kind]; keyword != "" && !isTaken {
			h.jumpHooks[s] += fmt.Sprintf("%s.jumps(%q, %q); ", watch, keyword, s.Name)
		}
		return s.Kind != ast.LocalClass
	}}.WalkStmt(in)
}

func takes(target, jump *ast.Stmt) bool {
	switch {
	case jump.Kind != ast.Break && jump.Kind != ast.Continue:
		return false
	case jump.Name != "":
		return slices.Contains(target.Labels, jump.Name)
	}
	return target.Kind == ast.Loop || target.Kind == ast.Switch && jump.Kind == ast.Break
}
