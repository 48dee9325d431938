package java

var typeArgumentParts = set(primitiveWords + " < > , . ? [ ] extends super")

// caseLabel respells a label. Patterns become the components of one record pattern, since the grammar allows only
// one. A guard or the last constant is closed off, or it might be read with the arrow as a lambda.
func (s stream) caseLabel(i int) {
	end, last := s.labelEnd(i + 1)
	if end < 0 {
		return
	}
	s[end].endsLabel = s[end].Text == ":"
	if after := s.patterns(i+1, 0); after > 0 {
		s[i+1].before, s[after-1].after = plainName+"(", s[after-1].after+")"
		if s.text(after) != "when" {
			return
		}
		s.settle(after, "when")
		last = after + 1
	}
	if last < end && s[end].Text == "->" {
		s[last].before, s[end-1].after = "(", ")"+operandMark
	}
}

// labelEnd finds the colon or the arrow of a label, or -1, and the start of the last constant before it.
func (s stream) labelEnd(i int) (end, last int) {
	last = i
	for conditionals := 0; i < len(s) && nesting(s[i].Token) >= 0; i = max(i, s[i].partner) + 1 {
		switch s[i].Text {
		case ";", "case":
			return -1, last
		case ",":
			last = i + 1
		case "?":
			if isWildcard := s.text(i-1) == "<" || s.text(i-1) == ","; !isWildcard {
				conditionals++
			}
		case "->":
			return i, last
		case ":":
			if conditionals--; conditionals < 0 {
				return i, last
			}
		}
	}
	return -1, last
}

// patterns respells a list of patterns, and finds the token after it, or -1.
func (s stream) patterns(i, depth int) int {
	for {
		if i = s.pattern(i, depth); s.text(i) != "," {
			return i
		}
		i++
	}
}

// pattern respells the pattern at i, and finds the token after it. It gives -1 if there is none.
func (s stream) pattern(i, depth int) int {
	if depth > 0 && s.text(i) == "_" {
		s.settle(i, "_")
		return i + 1
	}
	if s.text(i) == "final" {
		s.settle(i, "")
		i++
		s.at(i).finalAt = s[i-1].Start
	}
	end := s.typeEnd(i)
	switch {
	case s.isName(end):
		s.settle(end, plainName)
		return end + 1
	case s.text(end) != "(" || s[end].partner < 0:
		return -1
	case end > i+1 && s.isName(end-1):
		s[end].before = "<>" // the grammar allows a qualified name only in a generic type
	}
	if s.patterns(end+1, depth+1); s[end].partner == end+1 {
		s[end].after = "_" // or it would be read as a call
	}
	return s[end].partner + 1
}

// typeEnd finds the token after the type at i, or -1.
func (s stream) typeEnd(i int) int {
	if !s.isName(i) && !primitives[s.text(i)] {
		return -1
	}
	for i = s.typeArgumentsEnd(i + 1); s.text(i) == "." && s.isName(i+1); {
		i = s.typeArgumentsEnd(i + 2)
	}
	for s.text(i) == "[" && s.text(i+1) == "]" {
		i += 2
	}
	return i
}

func (s stream) typeArgumentsEnd(i int) int {
	for open := 0; open > 0 || s.text(i) == "<"; i++ {
		switch {
		case s.text(i) == "<":
			open++
		case s.text(i) == ">":
			open--
		case !s.inTypeArguments(i):
			return -1
		}
	}
	return i
}

func (s stream) inTypeArguments(i int) bool { return s.isName(i) || typeArgumentParts[s.text(i)] }
