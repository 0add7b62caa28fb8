package nl

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// Names holds the text of the two files that go with an .nl file, with one name
// a line. An empty text stands for a file that is missing.
type Names struct {
	// Columns is the .col file: the variables, and perhaps the defined variables after them.
	Columns string
	// Rows is the .row file: the constraints, the logical ones, and then the objectives.
	Rows string
}

// stemLength leaves room in a name for an ellipsis and a number.
const stemLength = input.MaxNameLength - 20

// labels are the names of a model's parts. Defined variables may have none.
type labels struct {
	variables, definitions, constraints, objectives []string
}

func (n Names) labels(file string, h *Header) (labels, error) {
	stub := strings.TrimSuffix(strings.TrimSuffix(file, ".gz"), ".nl")
	columns, rows, constraints := lines(n.Columns), lines(n.Rows), h.constraints+h.logicals
	if columns == nil {
		columns = numbered("x", h.variables)
	}
	if rows == nil {
		rows = append(numbered("c", constraints), numbered("f", h.objectives)...)
	}
	const stale = "it belongs to another model, so write it again or delete it"
	if len(columns) != h.variables && len(columns) != h.variables+h.definitions {
		return labels{}, input.Position{File: stub + ".col"}.Errorf("has %d names for %d variables; %s", len(columns), h.variables, stale)
	}
	if len(rows) != constraints+h.objectives {
		return labels{}, input.Position{File: stub + ".row"}.Errorf("has %d names for %d constraints and %d objectives; %s",
			len(rows), constraints, h.objectives, stale)
	}
	l := labels{columns[:h.variables], columns[h.variables:], rows[:constraints], rows[constraints:]}
	if err := checkDistinct(stub+".col", 1, "variable", columns); err != nil {
		return labels{}, err
	}
	return l, checkDistinct(stub+".row", 1+constraints, "objective", l.objectives)
}

func lines(text string) []string {
	var names []string
	for line := range strings.Lines(strings.TrimSpace(text)) {
		names = append(names, strings.TrimSpace(line))
	}
	return names
}

func numbered(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i+1)
	}
	return names
}

func checkDistinct(file string, firstLine int, kind string, names []string) error {
	taken := make(input.Names, len(names))
	for i, name := range names {
		if err := taken.Add(input.Position{File: file, Line: firstLine + i}, kind, name); err != nil {
			return err
		}
	}
	return nil
}

// NamesOf returns the .col and .row files that go with what [Write] writes.
func NamesOf(p *program.Program) Names {
	columns, rows := arrange(p).names()
	return Names{Columns: strings.Join(append(columns, ""), "\n"), Rows: strings.Join(append(rows, ""), "\n")}
}

func (a *arrangement) names() (columns, rows []string) {
	for _, v := range a.variables {
		columns = append(columns, v.Name)
	}
	var objectives []string
	for _, o := range a.Objectives() {
		objectives = append(objectives, o.Name)
	}
	for _, c := range a.constraints {
		rows = append(rows, legal(c.name)) // Constraints may share a name.
	}
	for _, c := range a.logicals {
		rows = append(rows, legal(c.Name))
	}
	return distinct(columns), append(rows, distinct(objectives)...)
}

// legal returns a name that fits on a line and reads back unchanged.
func legal(name string) string {
	name = strings.TrimSpace(strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) || r == unicode.ReplacementChar {
			return '_'
		}
		return r
	}, name))
	if name == "" {
		return "_"
	}
	if len([]rune(name)) > input.MaxNameLength {
		return input.Clip(name, stemLength)
	}
	return name
}

// distinct makes distinct names legal. Those that change get a number.
func distinct(names []string) []string {
	taken := make(map[string]bool, len(names))
	for _, name := range names {
		taken[name] = true
	}
	for i, name := range names {
		if legal(name) == name {
			continue
		}
		for number := i + 1; taken[names[i]]; number += len(names) {
			names[i] = input.Clip(legal(name), stemLength) + "_" + strconv.Itoa(number)
		}
		taken[names[i]] = true
	}
	return names
}
