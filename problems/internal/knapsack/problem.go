package knapsack

import (
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/formula"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/reform"
)

// Limits on a knapsack.
const (
	maxItems      = 100_000
	maxObjectives = 20
	maxLimits     = 1000
	// maxSize limits the items times the total size of the formulas.
	maxSize = 10_000_000
)

// quantity is the name of an item's quantity in formulas.
const quantity = "x"

// The kinds of total.
const (
	objectiveKind = "objective"
	limitKind     = "limit"
)

// Problem is the objectives and limits of a knapsack, without its items.
type Problem struct{ totals []total }

// total is an objective or a limit: a formula summed over the items.
type total struct {
	kind, name string
	formula    *formula.Formula
	at         input.Position
	maximize   bool    // of an objective
	unit       string  // of an objective
	capacity   float64 // of a limit
}

var layout = settings.Layout{
	{Heading: "", Keys: []string{"problem", "items", "encoding", "objectives", "limits"}},
	{Heading: "[[objectives]]", Keys: []string{"name", "maximize", "minimize", "unit"}},
	{Heading: "[[limits]]", Keys: []string{"name", "use", "capacity"}},
}

// Read returns the problem that a TOML file describes.
func Read(top settings.Section) (*Problem, error) {
	top.Allow(layout)
	p := &Problem{}
	names := input.Names{}
	for _, section := range top.Sections("objectives", maxObjectives) {
		p.totals = append(p.totals, readObjective(section, names))
	}
	if len(p.totals) == 0 {
		top.Failf("objectives", "the knapsack has no objectives; add a section [[objectives]]")
	}
	names = input.Names{}
	for _, section := range top.Sections("limits", maxLimits) {
		section.Allow(layout)
		limit := readTotal(section, limitKind, "use", names)
		limit.capacity = section.Number("capacity")
		p.totals = append(p.totals, limit)
	}
	return p, top.Err()
}

func readObjective(s settings.Section, names input.Names) total {
	s.Allow(layout)
	key := "minimize"
	if s.Has("maximize") {
		key = "maximize"
	}
	if s.Has("maximize") == s.Has("minimize") {
		s.Failf("minimize", `an objective needs exactly one of maximize and minimize, such as maximize = "profit * x"`)
	}
	objective := readTotal(s, objectiveKind, key, names)
	objective.maximize, objective.unit = s.Has("maximize"), s.Label("unit", "")
	if objective.name == "point" {
		s.Failf("name", `an objective cannot be named "point", which is the first column of a front`)
	}
	return objective
}

func readTotal(s settings.Section, kind, key string, names input.Names) total {
	t := total{kind: kind, name: s.Name(kind, names), at: s.At(key)}
	text := s.Text(key)
	var err error
	if t.formula, err = formula.Parse(text); err != nil {
		s.Failf(key, "in the formula %s, %v", input.Quote(text), err)
	} else if !slices.Contains(t.formula.Names, quantity) {
		s.Failf(key, `the formula %s does not depend on the quantity x; write it like "profit * x"`, input.Quote(text))
	}
	return t
}

// Columns returns the first few columns that the table of items must have.
func (p *Problem) Columns() []string {
	const enoughToFindTheHeader = 8
	columns := []string{"name"}
	for _, t := range p.totals {
		for _, name := range t.formula.Names {
			if name != quantity && len(columns) < enoughToFindTheHeader && !slices.Contains(columns, name) {
				columns = append(columns, name)
			}
		}
	}
	return columns
}

// Blame traces a refused term to its formula, or returns nil if no formula has
// its name. Every quantity has bounds, so what lacks one is a part of the formula.
func (p *Problem) Blame(refusal *reform.NotConvexError) *input.Error {
	for _, t := range p.totals {
		if t.name == refusal.Name && (t.kind == objectiveKind) == (refusal.Kind == "objective") {
			return t.at.Errorf("%s %s is not known to be convex, and relaxing it needs finite bounds, but %s has no %s; "+
				"for a proof, set the item's min and max to leave out where it grows without limit",
				t.kind, input.Quote(t.name), refusal.Variable, refusal.Bound)
		}
	}
	return nil
}
