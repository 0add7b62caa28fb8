package ampl

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/translate"
)

// Lengths in bytes: glpsol reads no longer name or string, and a stem leaves room for a number.
const (
	maxToken = 100
	maxStem  = 80
)

// amplWords are reserved in AMPL though free in MathProg.
var amplWords = strings.Fields(`Current IN INOUT Initial LOCAL OUT all binary complements contains default dimen
	exists forall integer interval logical prod setof shell_exitcode solve_exitcode solve_message solve_result
	solve_result_num sum symbolic while`)

// namer hands out distinct identifiers. It holds, for each one taken, the last number appended to it.
type namer map[string]int

// identifier returns name if that is legal and free, and otherwise something like it: flow_a_3 for flow[a,3].
func (n namer) identifier(name string) string {
	stem := strings.Join(strings.FieldsFunc(name, func(r rune) bool {
		return r > unicode.MaxASCII || r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r)
	}), "_")
	stem = stem[:min(len(stem), maxStem)]
	if stem == "" || !unicode.IsLetter(rune(stem[0])) {
		stem = "n" + stem
	}
	if syntax.Reserved(stem) || syntax.Keyword(stem) || translate.Function(stem) || slices.Contains(amplWords, stem) {
		stem += "_"
	}
	identifier := stem
	for n[identifier] > 0 {
		n[stem]++
		identifier = stem + "_" + strconv.Itoa(n[stem])
	}
	n[identifier] = 1
	return identifier
}

// alias returns the string that restores name when the identifier is read, if one is needed and possible.
func alias(identifier, name string) string {
	text := syntax.NameAlias + name
	if identifier == name || len(text) > maxToken || strings.ContainsFunc(name, unicode.IsControl) {
		return ""
	}
	return " '" + strings.ReplaceAll(text, "'", "''") + "'"
}
