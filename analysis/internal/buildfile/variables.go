package buildfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
)

// variables is the strings that a Gradle script can name. An entry of a map is "map.key".
type variables struct {
	strings map[string]string
	lists   map[string][]string // such as the bundles of a catalog
}

// unknown marks a value that only running the script would give. No artifact has it in its name.
const unknown = "$?"

var (
	owners   = regexp.MustCompile(`^(?:(?:rootProject|project|ext|extra|properties|providers)\.)+`)
	template = regexp.MustCompile(`\$\{[^}]*\}|\$\w+(?:\.\w+)*`)
	lookups  = []string{"property", "findProperty", "gradleProperty", "extra", "ext", "properties"}
)

func plainName(name string) string {
	return strings.TrimSuffix(owners.ReplaceAllString(name, ""), ".get")
}

// value works out strings, variables and their concatenations.
func (v variables) value(tokens []string) string {
	var sum strings.Builder
	for {
		plus := slices.Index(tokens, "+")
		if plus < 0 {
			break
		}
		sum.WriteString(v.operand(tokens[:plus]))
		tokens = tokens[plus+1:]
	}
	if sum.WriteString(v.operand(tokens)); sum.Len() > longestValue {
		return unknown
	}
	return sum.String()
}

func (v variables) operand(tokens []string) string {
	switch {
	case len(tokens) == 0 || slices.Contains(tokens, "?"):
		return unknown
	case len(tokens) == 1 && isString(tokens[0]):
		return v.literal(tokens[0])
	}
	name := plainName(tokens[0])
	if len(tokens) > 2 && nesting(tokens[1]) > 0 && isString(tokens[2]) {
		if key := unquoted(tokens[2]); slices.Contains(lookups, name) {
			name = key
		} else {
			name += "." + key
		}
	}
	if value, known := v.strings[name]; known {
		return value
	}
	return unknown
}

func (v variables) literal(token string) string {
	if token[0] == '\'' {
		return unquoted(token)
	}
	return template.ReplaceAllStringFunc(token[1:len(token)-1], func(written string) string {
		return v.value(scriptToken.FindAllString(strings.Trim(written, "${}"), -1))
	})
}

// assign records a statement if it sets a variable.
func (v variables) assign(tokens []string) {
	for len(tokens) > 0 && slices.Contains([]string{"def", "val", "var", "final", "String"}, tokens[0]) {
		tokens = tokens[1:]
	}
	name, arguments := call(tokens)
	name = plainName(name)
	equals, by := slices.Index(tokens, "="), slices.Index(tokens, "by")
	switch {
	case name == "set" && len(arguments) == 2:
		v.set(v.value(arguments[0]), arguments[1])
	case equals == 4 && slices.Contains(lookups, name): // extra["name"] = …
		v.set(unquoted(tokens[2]), tokens[equals+1:])
	case equals == 1 || equals == 3 && tokens[1] == ":":
		v.set(name, tokens[equals+1:])
	case by > 0:
		if _, initial := call(tokens[by+1:]); len(initial) == 1 { // val name by extra(…)
			v.set(name, initial[0])
		}
	}
}

func (v variables) set(name string, value []string) {
	if len(value) > 0 && (value[0] == "mapOf" || value[0] == "listOf") {
		value = value[1:]
	}
	delete(v.lists, name)
	if len(value) == 0 || nesting(value[0]) <= 0 {
		v.strings[name] = v.value(value)
		return
	}
	for _, item := range items(value) {
		entry := named([][]string{item})
		if len(entry) == 0 {
			v.lists[name] = append(v.lists[name], v.value(item))
		}
		for key, tokens := range entry {
			v.strings[name+"."+key] = v.value(tokens)
		}
	}
}

func (v variables) readProperties(text string) {
	for line := range strings.Lines(text) {
		if at := strings.IndexAny(line, "=:"); at > 0 {
			v.strings[strings.TrimSpace(line[:at])] = strings.TrimSpace(line[at+1:])
		}
	}
}

var aliasSeparators = strings.NewReplacer("-", ".", "_", ".")

// readCatalog gives the libraries of a version catalog the names that scripts use.
func (v variables) readCatalog(text string) {
	var catalog struct {
		Versions, Libraries map[string]any
		Bundles             map[string][]string
	}
	if _, err := toml.Decode(text, &catalog); err != nil {
		return // each use of it is reported as not understood
	}
	for alias, version := range catalog.Versions {
		v.strings["libs.versions."+aliasSeparators.Replace(alias)] = v.catalogVersion(version)
	}
	for alias, library := range catalog.Libraries {
		notation, _ := library.(string)
		if table, isTable := library.(map[string]any); isTable {
			text := func(key string) string { value, _ := table[key].(string); return value }
			if notation = text("module"); notation == "" {
				notation = text("group") + ":" + text("name")
			}
			notation += ":" + v.catalogVersion(table["version"])
		}
		v.strings["libs."+aliasSeparators.Replace(alias)] = notation
	}
	for alias, members := range catalog.Bundles {
		name := "libs.bundles." + aliasSeparators.Replace(alias)
		for _, member := range members {
			v.lists[name] = append(v.lists[name], v.strings["libs."+aliasSeparators.Replace(member)])
		}
	}
}

func (v variables) catalogVersion(version any) string {
	table, _ := version.(map[string]any)
	if alias, isReference := table["ref"].(string); isReference {
		return v.strings["libs.versions."+aliasSeparators.Replace(alias)]
	}
	if strict, isStrict := table["strictly"].(string); isStrict {
		return strict + "!!"
	}
	for _, each := range []any{version, table["require"], table["prefer"]} {
		if text, isText := each.(string); isText {
			return text
		}
	}
	return ""
}
