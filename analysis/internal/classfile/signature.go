package classfile

import (
	"strings"

	"loopscope/analysis/internal/ast"
)

// signature parses a descriptor or a generic signature (JVMS 4.3 and 4.7.9.1). After a fault, nothing is left.
type signature struct {
	class *reader
	rest  string
}

var primitives = map[byte]string{
	'B': "byte", 'C': "char", 'D': "double", 'F': "float", 'I': "int", 'J': "long", 'S': "short", 'Z': "boolean",
	'V': "void",
}

func (s *signature) fail() {
	s.class.fail("it has a malformed signature")
	s.rest = ""
}

func (s *signature) accept(mark string) (found bool) {
	s.rest, found = strings.CutPrefix(s.rest, mark)
	return found
}

func (s *signature) expect(mark string) {
	if !s.accept(mark) {
		s.fail()
	}
}

// before reports whether a list goes on, and otherwise takes its closing mark.
func (s *signature) before(closing string) bool {
	if s.rest == "" {
		s.fail()
		return false
	}
	return !s.accept(closing)
}

func (s *signature) name() string {
	end := strings.IndexAny(s.rest, ".;<:")
	if end <= 0 {
		s.fail()
		return ""
	}
	name := s.rest[:end]
	s.rest = s.rest[end:]
	return name
}

func (s *signature) method() *ast.Method {
	m := &ast.Method{TypeParams: s.typeParams()}
	for s.expect("("); s.before(")"); {
		m.Params = append(m.Params, &ast.Variable{Type: s.javaType()})
	}
	m.Result = s.javaType()
	for s.accept("^") {
		m.Throws = append(m.Throws, s.javaType())
	}
	return m
}

func (s *signature) typeParams() (params []ast.TypeParam) {
	if !s.accept("<") {
		return nil
	}
	for s.before(">") {
		param := ast.TypeParam{Name: s.name()}
		if strings.HasPrefix(s.rest, "::") { // its bounds are all interfaces
			s.expect(":")
		}
		for s.accept(":") {
			param.Bounds = append(param.Bounds, s.javaType())
		}
		params = append(params, param)
	}
	return params
}

func (s *signature) javaType() *ast.Type {
	dims := 0
	for s.accept("[") {
		dims++
	}
	t := &ast.Type{}
	switch {
	case s.accept("L"):
		t = s.classType()
	case s.accept("T"):
		t.Name = s.name()
		s.expect(";")
	case s.rest != "" && primitives[s.rest[0]] != "":
		t.Name, s.rest = primitives[s.rest[0]], s.rest[1:]
	default:
		s.fail()
	}
	t.Dims = dims
	return t
}

func (s *signature) classType() *ast.Type {
	t := s.class.classType(s.name())
	t.Args = s.typeArgs()
	for s.accept(".") {
		member := &ast.Type{Absolute: true, Package: t.Package, Name: t.Name + "." + s.name()}
		if t.Args != nil || t.Outer != nil {
			member.Outer = t
		}
		t, member.Args = member, s.typeArgs()
	}
	s.expect(";")
	return t
}

func (s *signature) typeArgs() (args []*ast.Type) {
	if !s.accept("<") {
		return nil
	}
	for s.before(">") {
		switch {
		case s.accept("*"):
			args = append(args, &ast.Type{Name: "?"})
		case s.accept("+"):
			args = append(args, &ast.Type{Name: "?", Args: []*ast.Type{s.javaType()}})
		case s.accept("-"):
			args = append(args, &ast.Type{Name: "?", Args: []*ast.Type{s.javaType()}, Super: true})
		default:
			args = append(args, s.javaType())
		}
	}
	return args
}
