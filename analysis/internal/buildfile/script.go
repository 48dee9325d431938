package buildfile

import (
	"regexp"
	"slices"
	"strings"
)

// statement is a line of a Gradle script in Groovy or Kotlin, with the block that follows it.
type statement struct {
	tokens []string // a dotted name is one token, and a string keeps its quotes
	block  []statement
}

var scriptToken = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/|""".*?"""|'''.*?'''` +
	`|"(?:\$\{[^}\n]*\}|\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\w+(?:\.\w+)*|\n|\S`)

func parseScript(text string) []statement {
	const deepest = 100
	tokens := slices.DeleteFunc(scriptToken.FindAllString(text, -1), func(token string) bool {
		return strings.HasPrefix(token, "//") || strings.HasPrefix(token, "/*")
	})
	var block func(depth int) []statement
	block = func(depth int) []statement {
		list, brackets := []statement{{}}, 0
		for len(tokens) > 0 {
			token, last := tokens[0], &list[len(list)-1]
			tokens = tokens[1:]
			switch {
			case token == "\n" && (brackets > 0 || last.isUnfinished()):
			case token == "\n" || token == ";":
				list = append(list, statement{})
			case token == "{" && brackets == 0 && depth < deepest:
				last.block = block(depth + 1)
				list = append(list, statement{})
			case token == "}" && brackets == 0:
				return list
			default:
				last.tokens, brackets = append(last.tokens, token), max(0, brackets+nesting(token))
			}
		}
		return list
	}
	return block(0)
}

func nesting(token string) int {
	switch token {
	case "(", "[":
		return 1
	case ")", "]":
		return -1
	}
	return 0
}

func (s statement) isUnfinished() bool {
	return len(s.tokens) > 0 && slices.Contains([]string{",", "=", "+"}, s.tokens[len(s.tokens)-1])
}

func isString(token string) bool   { return len(token) > 1 && (token[0] == '"' || token[0] == '\'') }
func unquoted(token string) string { return strings.Trim(token, `"'`) }

// call reads tokens as a name and its arguments, with or without parentheses.
func call(tokens []string) (name string, arguments [][]string) {
	if len(tokens) == 0 {
		return "", nil
	}
	return unquoted(tokens[0]), items(tokens[1:])
}

// items splits a list at its commas. If it starts with a bracket, it ends where that closes.
func items(tokens []string) (list [][]string) {
	if len(tokens) > 0 && nesting(tokens[0]) > 0 {
		tokens = tokens[1:]
	}
	var item []string
	depth := 0
	for _, token := range tokens {
		if depth += nesting(token); depth < 0 {
			break
		}
		if depth > 0 || token != "," {
			item = append(item, token)
		} else if item != nil {
			list, item = append(list, item), nil
		}
	}
	if item != nil {
		list = append(list, item)
	}
	return list
}

// named picks out the arguments of the forms `key: value`, `key = value` and `"key" to value`.
func named(arguments [][]string) map[string][]string {
	values := map[string][]string{}
	for _, each := range arguments {
		if len(each) > 2 && slices.Contains([]string{":", "=", "to"}, each[1]) {
			values[unquoted(each[0])] = each[2:]
		}
	}
	return values
}
