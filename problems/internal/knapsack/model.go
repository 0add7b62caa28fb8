package knapsack

import (
	"cmp"
	"math"
	"slices"
	"strings"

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

// item is a row of the table, with the range of its quantity.
type item struct {
	row          table.Row
	name         string
	lower, upper float64
	integer      bool
}

// itemColumns holds the indexes of the columns with a fixed meaning, -1 where absent.
type itemColumns struct{ name, lower, upper, integer int }

func (p *Problem) readItems(items *table.Table) ([]item, error) {
	columns, err := p.findItemColumns(items)
	if err != nil {
		return nil, err
	}
	size := 0
	for _, t := range p.totals {
		size += t.formula.Size
	}
	if most := min(maxItems, maxSize/size); len(items.Rows) > most {
		return nil, items.At(items.Rows[most].Line).Errorf("%d items are more than the limit of %d for these formulas", len(items.Rows), most)
	}
	list := make([]item, len(items.Rows))
	names := input.Names{}
	for i, row := range items.Rows {
		list[i], err = readItem(items, row, columns)
		if err := cmp.Or(err, names.Add(items.At(row.Line), "item", list[i].name)); err != nil {
			return nil, err
		}
	}
	return list, nil
}

func (p *Problem) findItemColumns(items *table.Table) (itemColumns, error) {
	name, nameErr := items.Column("name")
	lower, lowerErr := p.findOptional(items, "min", "minimum")
	upper, upperErr := p.findOptional(items, "max", "maximum")
	integer, integerErr := p.findOptional(items, "integer", "integer")
	if slices.Contains(items.Header, quantity) {
		return itemColumns{}, items.At(items.HeaderLine).Errorf(`a column cannot be named "x", which is an item's quantity; rename it`)
	}
	return itemColumns{name, lower, upper, integer}, cmp.Or(nameErr, lowerErr, upperErr, integerErr)
}

// findOptional refuses to fall back on the default when a column that no
// formula uses looks like the optional one, whose word in full is given.
func (p *Problem) findOptional(items *table.Table, name, word string) (int, error) {
	column, err := items.Find(name)
	if column >= 0 || err != nil {
		return column, err
	}
	for _, heading := range items.Header {
		if resembles(table.Normalize(heading), name, word) && !p.uses(heading) {
			return -1, items.At(items.HeaderLine).Errorf("no formula uses the column %s; rename it to %q if that is meant, or remove it",
				input.Quote(heading), name)
		}
	}
	return -1, nil
}

// resembles holds for "maxx", "maximum" and "max_qty", but not "tax", "max2" or "max_speed".
func resembles(heading, name, word string) bool {
	for _, suffix := range []string{"_quantity", "_qty", "_x"} {
		heading = strings.TrimSuffix(heading, suffix)
	}
	if len(heading) <= len(name)+1 {
		word = name
	}
	return strings.HasPrefix(heading, name[:1]) && !strings.ContainsAny(heading, "0123456789") &&
		input.Nearest(heading, []string{word}) != ""
}

func (p *Problem) uses(heading string) bool {
	heading = table.Normalize(heading)
	return slices.ContainsFunc(p.totals, func(t total) bool {
		return slices.ContainsFunc(t.formula.Names, func(name string) bool { return table.Normalize(name) == heading })
	})
}

var truth = map[string]bool{"true": true, "yes": true, "false": false, "no": false}

func readItem(items *table.Table, row table.Row, columns itemColumns) (item, error) {
	name, nameErr := items.Name(row, columns.name)
	it := item{row: row, name: name, upper: 1, integer: true}
	var lowerErr, upperErr, integerErr error
	if columns.lower >= 0 {
		it.lower, lowerErr = items.Bounded(row, columns.lower)
	}
	if columns.upper >= 0 {
		it.upper, upperErr = items.Bounded(row, columns.upper)
	}
	if columns.integer >= 0 {
		it.integer, integerErr = readInteger(items, row, columns.integer)
	}
	if err := cmp.Or(nameErr, lowerErr, upperErr, integerErr); err != nil {
		return it, err
	}
	at, lower, upper := items.At(row.Line), input.FormatNumber(it.lower), input.FormatNumber(it.upper)
	if it.lower > it.upper {
		return it, at.Errorf("min %s is above max %s", lower, upper)
	}
	if it.integer {
		it.lower, it.upper = math.Ceil(it.lower), math.Floor(it.upper)
	}
	if it.lower > it.upper {
		return it, at.Errorf("no whole quantity lies between min %s and max %s; for a continuous one, set the column integer to 0", lower, upper)
	}
	return it, nil
}

func readInteger(items *table.Table, row table.Row, column int) (bool, error) {
	if integer, known := truth[strings.ToLower(row.Cells[column])]; known {
		return integer, nil
	}
	value, err := items.Number(row, column)
	if err != nil || value != 0 && value != 1 {
		return false, items.Mistake(row, column, `holds %s; write 1 for a whole quantity or 0 for a continuous one`,
			input.Quote(row.Cells[column]))
	}
	return value == 1, nil
}
