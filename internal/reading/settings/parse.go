package settings

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// MaxBytes limits the size of a TOML file.
const MaxBytes = 256 << 10

// value is a scalar, an array or a table, with the line it starts on.
type value struct {
	kind     unstable.Kind
	line     int
	text     string            // of a scalar
	elements []*value          // of an array
	keys     []string          // of a table, in the file's order
	fields   map[string]*value // of a table
}

// Parse reads decoded text. An error is an *input.Error.
func Parse(file, text string) (Section, error) {
	if len(text) > MaxBytes {
		return Section{}, input.Position{File: file}.Errorf("is larger than the limit of %d KiB for a TOML file", MaxBytes>>10)
	}
	// The decoder enforces all of TOML but forgets positions, and the parser
	// under it keeps positions but checks only syntax. So both run.
	var anything map[string]any
	if err := toml.Unmarshal([]byte(text), &anything); err != nil {
		return Section{}, syntaxError(file, text, err)
	}
	return Section{table: buildTree(text), document: &document{file: file}}, nil
}

func syntaxError(file, text string, err error) error {
	at := input.Position{File: file}
	message := input.Clip(strings.TrimPrefix(err.Error(), "toml: "), 120)
	if failure, ok := errors.AsType[*toml.DecodeError](err); ok {
		at.Line, _ = failure.Position()
		if lines := strings.Split(text, "\n"); at.Line <= len(lines) {
			message += likelyFix(lines[at.Line-1])
		}
	}
	return at.Errorf("invalid TOML: %s", message)
}

// locator turns the parser's nodes into values. It holds the offset of each newline.
type locator []int

// buildTree returns the top table of text, which must be valid TOML.
func buildTree(text string) *value {
	var l locator
	for offset := range len(text) {
		if text[offset] == '\n' {
			l = append(l, offset)
		}
	}
	top := &value{kind: unstable.Table, line: 1}
	current := top
	var parser unstable.Parser
	parser.Reset([]byte(text))
	for parser.NextExpression() {
		node := parser.Expression()
		if node.Kind == unstable.KeyValue {
			l.assign(current, node)
			continue
		}
		current = l.descend(top, node)
		if node.Kind == unstable.ArrayTable {
			element := &value{kind: unstable.Table, line: l.line(node.Child())}
			current.kind, current.elements = unstable.Array, append(current.elements, element)
			current = element
		}
	}
	return top
}

func (l locator) line(node *unstable.Node) int {
	before, _ := slices.BinarySearch(l, int(node.Raw.Offset))
	return before + 1
}

// descend returns the value that a node's dotted key names, creating what is missing.
func (l locator) descend(table *value, node *unstable.Node) *value {
	for parts := node.Key(); parts.Next(); {
		if len(table.elements) > 0 {
			table = table.elements[len(table.elements)-1]
		}
		key := string(parts.Node().Data)
		if table.fields == nil {
			table.fields = map[string]*value{}
		}
		if table.fields[key] == nil {
			table.fields[key] = &value{kind: unstable.Table, line: l.line(parts.Node())}
			table.keys = append(table.keys, key)
		}
		table = table.fields[key]
	}
	return table
}

func (l locator) assign(table *value, pair *unstable.Node) {
	target := l.descend(table, pair)
	*target = *l.convert(pair.Value(), target.line)
}

// convert takes the enclosing line for a node that has no position: the parser
// gives none to arrays and booleans.
func (l locator) convert(node *unstable.Node, enclosingLine int) *value {
	v := &value{kind: node.Kind, line: enclosingLine, text: string(node.Data)}
	if node.Raw.Length > 0 {
		v.line = l.line(node)
	}
	if node.Kind == unstable.InlineTable {
		v.kind = unstable.Table
	}
	for children := node.Children(); children.Next(); {
		if v.kind == unstable.Table {
			l.assign(v, children.Node())
		} else {
			v.elements = append(v.elements, l.convert(children.Node(), v.line))
		}
	}
	return v
}

// slips are the usual reasons for a line that is not TOML, in order of precedence.
var slips = []struct {
	pattern *regexp.Regexp
	fix     string
}{
	{regexp.MustCompile(`^[^#]*[“”„‘’]`), `use straight quotes (")`},
	{regexp.MustCompile(`^[^#]*\x{00A0}`), "replace the non-breaking space with a plain one"},
	{regexp.MustCompile(`^[^#]*=\s*"[^"]*\\`), "write a path with / or in single quotes"},
	{regexp.MustCompile(`^[^#]*=\s*[+-]?\d[\d.]*[, ]\d`), "write numbers like 8.5 or 21_080_000, and lists in [brackets]"},
	{regexp.MustCompile(`^[^#"']*([=\[,\s+-]\.\d|\d\.([\s,\]]|$))`), "write a digit on both sides of a decimal point"},
	{regexp.MustCompile(`^[^#]*=\s*[+-]?[\d._]+\s+\pL`), "leave out the unit, or put it after a #"},
	{regexp.MustCompile(`^\s*\w+\s*=\s*\pL`), `put text in "quotes", and write true and false in lower case`},
	{regexp.MustCompile(`^\s*\w+\s*:`), "write key = value"},
	{regexp.MustCompile(`^\s*(//|;)`), "start a comment with #"},
}

// likelyFix returns the end of a message about a line with a syntax error.
func likelyFix(line string) string {
	for _, slip := range slips {
		if slip.pattern.MatchString(line) {
			return "; " + slip.fix
		}
	}
	return ""
}
