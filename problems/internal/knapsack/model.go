package knapsack

import (
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/table"
	"github.com/pareto-minlp/pareto/model"
)

// builder sums formulas over the items.
type builder struct {
	table      *table.Table
	items      []item
	quantities []model.Expr
	// solution is where a term is tried at some of its item's quantities.
	solution []float64
}

// Model returns the model of the problem for a table of items.
func (p *Problem) Model(items *table.Table) (*model.Model, error) {
	list, err := p.readItems(items)
	if err != nil {
		return nil, err
	}
	m := model.New()
	b := builder{table: items, items: list, solution: make([]float64, len(list))}
	for _, it := range list {
		declare := m.Continuous
		if it.integer {
			declare = m.Integer
		}
		b.quantities = append(b.quantities, declare(variableName(it.name), it.lower, it.upper))
	}
	for _, t := range p.totals {
		sum, err := b.sum(t)
		if err != nil {
			return nil, err
		}
		t.addTo(m, sum)
		if err := m.Err(); err != nil {
			return nil, t.at.Errorf("%v", err)
		}
	}
	return m, nil
}

func variableName(item string) string { return quantity + "[" + item + "]" }

func (t total) addTo(m *model.Model, sum model.Expr) {
	switch {
	case t.kind == limitKind:
		m.Require(t.name, sum.Between(math.Inf(-1), t.capacity))
		return
	case t.maximize:
		m.Maximize(t.name, sum)
	default:
		m.Minimize(t.name, sum)
	}
	m.SetUnit(t.name, t.unit)
}

func (b *builder) sum(t total) (model.Expr, error) {
	columns, err := b.columnsOf(t)
	if err != nil {
		return model.Expr{}, err
	}
	terms := make([]model.Expr, len(b.items))
	values := make([]model.Expr, len(columns))
	for i, it := range b.items {
		for k, column := range columns {
			if column < 0 {
				values[k] = b.quantities[i]
				continue
			}
			value, err := b.table.Bounded(it.row, column)
			if err != nil {
				return model.Expr{}, err
			}
			values[k] = model.Const(value)
		}
		terms[i] = t.formula.Build(values)
		if x, found := b.undefinedAt(i, terms[i]); found {
			return model.Expr{}, b.table.At(it.row.Line).Errorf(
				"for item %s, the formula of %s %s (%s) is not a finite number at x = %s; check the item's columns, min and max",
				input.Quote(it.name), t.kind, input.Quote(t.name), t.at, input.FormatNumber(x))
		}
	}
	return model.Sum(terms...), nil
}

// columnsOf returns the column of each name in a formula, and -1 for the quantity.
func (b *builder) columnsOf(t total) ([]int, error) {
	columns := slices.Repeat([]int{-1}, len(t.formula.Names))
	for k, name := range t.formula.Names {
		if name == quantity {
			continue
		}
		var err error
		if columns[k], err = b.table.Find(name); err != nil {
			return nil, err
		}
		if columns[k] < 0 {
			return nil, t.at.Errorf("the formula uses %s, which is not a column of %s; %s",
				input.Quote(name), b.table.File, input.Suggest(name, append(slices.Clone(b.table.Header), quantity)))
		}
	}
	return columns, nil
}

// undefinedAt looks for a quantity at which item i's term is not finite: at both
// ends of its range and at evenly spaced quantities between, which are all of
// them for a short range of whole numbers.
func (b *builder) undefinedAt(i int, term model.Expr) (x float64, found bool) {
	const mostSteps = 16
	it := b.items[i]
	steps := float64(mostSteps)
	if it.integer {
		steps = min(steps, it.upper-it.lower)
	}
	for step := 0.0; step <= steps; step++ {
		x = it.upper
		if step < steps {
			x = it.lower + (it.upper-it.lower)*step/steps
		}
		if it.integer {
			x = math.Round(x)
		}
		b.solution[i] = x
		if value := term.Value(b.solution); math.IsNaN(value) || math.IsInf(value, 0) {
			return x, true
		}
	}
	return 0, false
}
