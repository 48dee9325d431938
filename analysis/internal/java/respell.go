package java

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"loopscope/analysis/internal/lex"
)

// Tree-sitter's grammar refuses some Java and misreads some. So each token is respelt to stay within the part that it
// reads well. What is added has no width in the source, which is how the converter knows it.
const (
	plainName    = "$"
	plainLiteral = "'0'"
	notJava      = "#"
	// operandMark makes a field access of what stands before it, which cannot be read as a cast or a lambda's
	// parameters, and may be assigned to.
	operandMark = "." + plainName
)

// token is a token with what tree-sitter reads for it.
type token struct {
	lex.Token
	before, spelling, after string
	partner                 int  // a bracket's other half, or -1
	outer                   int  // the bracket that it is in, or -1
	finalAt                 int  // the offset of a `final` before it that is left out, or 0
	settled                 bool // the construct around it has chosen its spelling
	endsLabel               bool // it is the colon of a label, so a statement follows
}

func set(words string) map[string]bool {
	members := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		members[word] = true
	}
	return members
}

const primitiveWords = "boolean byte short char int long float double"

var (
	primitives = set(primitiveWords)
	reserved   = set(primitiveWords + ` abstract assert break case catch class continue default do else enum extends
		false final finally for if implements import instanceof interface native new null package private protected
		public return static strictfp super switch synchronized this throw throws transient true try void
		volatile while`)
	contextual = set(`_ exports module open opens permits provides record requires sealed to transitive uses when with
		yield`)
	afterSealed = set("abstract class interface private protected public static strictfp @")
	// The grammar mistakes parentheses for a cast before a sign, and refuses them before an assignment.
	signsAndAssignments = set("+ - ++ -- = += -= *= /= %= &= |= ^= <<= >>= >>>=")
	headsStatement      = set("if while for")
)

var validNumber = regexp.MustCompile(strings.NewReplacer(
	"DEC", `\d(?:[\d_]*\d)?`, "HEX", `[\da-f](?:[\da-f_]*[\da-f])?`, "\n", "", "\t", "",
).Replace(`(?i)^(?:
	(?:0|[1-9](?:[\d_]*\d)?|0[0-7_]*[0-7]|0xHEX|0b[01](?:[01_]*[01])?)l?|
	(?:DEC\.(?:DEC)?|\.DEC)(?:e[+-]?DEC)?[fd]?|DEC(?:e[+-]?DEC[fd]?|[fd])|
	0x(?:HEX\.?|(?:HEX)?\.HEX)p[+-]?DEC[fd]?)$`))

func isName(t lex.Token) bool { return t.Kind == lex.Word && !reserved[t.Text] }

// stream is the tokens of a skeleton or a body.
type stream []token

var nowhere = token{partner: -1, outer: -1}

func (s stream) at(i int) *token {
	if i < 0 || i >= len(s) {
		outside := nowhere
		return &outside
	}
	return &s[i]
}

func (s stream) text(i int) string {
	if i < 0 || i >= len(s) {
		return ""
	}
	return s[i].Text
}

func (s stream) isName(i int) bool { return i >= 0 && i < len(s) && isName(s[i].Token) }

func (s stream) settle(i int, spelling string) { s[i].spelling, s[i].settled = spelling, true }

func respell(s stream) stream {
	s.matchBrackets()
	for i := range s {
		switch t := &s[i]; {
		case t.settled:
		case t.Kind == lex.Word:
			s.word(i)
		case t.Kind == lex.Operator:
			s.operator(i)
		case isLiteral(t.Token):
			t.spelling = plainLiteral
		default:
			t.spelling = notJava // or an unclosed comment would be read as code, and some characters as blanks
		}
	}
	return s
}

func isLiteral(t lex.Token) bool {
	if t.Kind == lex.Number {
		return len(t.Text) == 1 || validNumber.MatchString(t.Text)
	}
	return t.Kind == lex.Quoted && t.Text != "''"
}

func (s stream) matchBrackets() {
	open := -1
	for i := range s {
		t := &s[i]
		t.partner, t.outer = -1, open
		switch step := nesting(t.Token); {
		case step > 0:
			open = i
		case step < 0 && open >= 0:
			t.partner, s[open].partner, open = open, i, s[open].outer
		}
	}
}

func (s stream) word(i int) {
	t := &s[i]
	switch t.Text {
	case "case":
		s.caseLabel(i)
	case "instanceof":
		s.pattern(i+1, 0)
	case "this", "super":
		s.thisOrSuper(i)
	case "default":
		s.defaultWord(i)
	default:
		if contextual[t.Text] {
			t.spelling = s.contextualWord(i)
		} else if utf8.RuneCountInString(t.Text) < len(t.Text) {
			t.spelling = plainName
		}
	}
}

func (s stream) operator(i int) {
	switch t := &s[i]; t.Text {
	case "(":
		s.intersectionCast(i)
	case ")":
		if signsAndAssignments[s.text(i+1)] && s.opensOperand(t.partner) {
			t.after = operandMark + t.after
		}
	case ":":
		t.endsLabel = t.endsLabel || s.text(i-1) == "default" || s.isName(i-1) && s.startsStatement(i-1)
	case "@":
		if s.text(i+1) == "interface" { // an annotation type is read as an interface
			t.before, t.spelling = " ", "interface"
			t.End = s[i+1].End
			s.settle(i+1, "")
		}
	}
}

// intersectionCast spells (A & B) as ($<A, B>), since the grammar lets few operands follow the former.
func (s stream) intersectionCast(open int) {
	closing := s[open].partner
	if closing < 0 || !s.startsCastOperand(closing+1) || !s.opensOperand(open) {
		return
	}
	var joints []int
	end := s.typeEnd(open + 1)
	for ; s.text(end) == "&"; end = s.typeEnd(end + 1) {
		joints = append(joints, end)
	}
	if end != closing || len(joints) == 0 {
		return
	}
	s[open+1].before, s[closing-1].after = plainName+"<", ">"
	for _, joint := range joints {
		s.settle(joint, ",")
	}
}

func (s stream) startsCastOperand(i int) bool {
	t := s.at(i)
	return t.Kind != lex.Operator && t.Text != "instanceof" || t.Text == "(" || t.Text == "!" || t.Text == "~"
}

// opensOperand reports whether a parenthesis belongs to an operand, and not to a call, a statement or a primitive cast.
func (s stream) opensOperand(open int) bool {
	if open < 0 || primitives[s.text(open+1)] && s[open].partner == open+2 {
		return false
	}
	isCall := s.isName(open-1) && !contextual[s.text(open-1)]
	return !isCall && !headsStatement[s.text(open-1)]
}

// thisOrSuper makes a constructor call an ordinary one, so that it may follow other statements.
func (s stream) thisOrSuper(i int) {
	t := &s[i]
	if s.text(i+1) != "(" {
		if isResource := s.text(t.outer-1) == "try" && s.text(t.outer) == "("; isResource && s.text(i+1) != "." {
			t.after = operandMark
		}
		return
	}
	t.spelling = plainName
	first := i
	for s.text(i-1) == ">" && s.inTypeArguments(first-1) {
		first--
	}
	if s.text(first) == "<" {
		s[first].before = plainName + "."
	}
}

// defaultWord makes a constant of that in `case null, default`, and drops the default of an annotation type's element.
func (s stream) defaultWord(i int) {
	if s.text(i-1) == "," {
		s[i].spelling = plainName
	}
	if s.text(i-1) != ")" && s.text(i-1) != "]" {
		return
	}
	for ; i < len(s) && s[i].Text != ";" && nesting(s[i].Token) >= 0; i++ {
		for last := max(i, s[i].partner); i < last; i++ {
			s.settle(i, "")
		}
		s.settle(i, "")
	}
}

// contextualWord spells a word that is a keyword only in some places (JLS 3.9).
func (s stream) contextualWord(i int) string {
	word, isKeyword := s[i].Text, false
	switch word {
	case "record", "permits":
		isKeyword = s.isName(i + 1)
	case "sealed":
		isKeyword = afterSealed[s.text(i+1)]
	case "open":
		isKeyword = s.declaresModule(i + 1)
	case "module":
		if s.text(i-1) == "import" && s.isName(i+1) {
			return "static"
		}
		isKeyword = s.declaresModule(i)
	case "yield":
		if s.yields(i) {
			return "throw" // it has the same syntax, and is never a name
		}
	}
	if isKeyword {
		return word
	}
	return plainName
}

func (s stream) declaresModule(i int) bool {
	return s.text(i) == "module" && s[i].outer < 0 && s.isName(i+1) && (s.text(i+2) == "." || s.text(i+2) == "{")
}

func (s stream) yields(i int) bool {
	switch next := s.at(i + 1); next.Text {
	case "+", "-", "(":
		return s.startsStatement(i) && s.inSwitch(i) && (s.text(i-1) != "{" || s.reachesSemicolon(i))
	case "++", "--":
		return s.at(i+2).Kind == lex.Word && s.text(i+2) != "instanceof" || s.text(i+2) == "(" && s.startsStatement(i)
	case "!", "~":
		return true
	default:
		return next.Kind != lex.Operator && next.Text != "instanceof" && s.startsStatement(i)
	}
}

func (s stream) startsStatement(i int) bool {
	switch previous := s.at(i - 1); previous.Text {
	case ";", "{", "}", "else", "do":
		return s.text(s[i].outer) == "{"
	case ")":
		return headsStatement[s.text(previous.partner-1)]
	default:
		return previous.endsLabel
	}
}

func (s stream) inSwitch(i int) bool {
	for open := s[i].outer; open >= 0; open = s[open].outer {
		if s.text(open-1) == ")" && s.text(s[open-1].partner-1) == "switch" {
			return true
		}
	}
	return false
}

// reachesSemicolon tells a statement from the first element of an array initialiser.
func (s stream) reachesSemicolon(i int) bool {
	for ; i < len(s) && s[i].Text != ";"; i = max(i, s[i].partner) + 1 {
		if nesting(s[i].Token) < 0 {
			return false
		}
	}
	return true
}
