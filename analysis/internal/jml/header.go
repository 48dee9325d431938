package jml

import (
	"loopscope/analysis/internal/ast"
	"loopscope/analysis/internal/lex"
)

// atRefinement reports whether the old `refines "A.jml";` lies ahead. That file is read in any case.
func (p *parser) atRefinement() bool {
	return p.is("refine", "refines") && p.peekAt(1).Kind == lex.Quoted
}

func (p *parser) modelImport() ast.Import {
	p.expect("import")
	imported := ast.Import{Static: p.accept("static"), Name: p.name().Text}
	for !imported.OnDemand && p.accept(".") {
		if imported.OnDemand = p.accept("*"); !imported.OnDemand {
			imported.Name += "." + p.name().Text
		}
	}
	p.semicolon()
	return imported
}

func (p *parser) typeParameters() (params []ast.TypeParam) {
	if !p.accept("<") {
		return nil
	}
	for more := true; more; more = p.accept(",") {
		name := p.name()
		param := ast.TypeParam{Name: name.Text, NameSpan: spanOf(name)}
		for bounded := p.accept("extends"); bounded; bounded = p.accept("&") {
			param.Bounds = append(param.Bounds, p.typeName())
		}
		params = append(params, param)
	}
	p.expect(">")
	return params
}
