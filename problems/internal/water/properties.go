package water

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/settings"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// properties are what is stated about the junctions, or the pipes. A key of the
// TOML file holds for all of them, unless a cell in the column of that name says otherwise.
// Mistakes are reported to the TOML file's section.
type properties struct {
	top   settings.Section
	table *table.Table
	// columns are by key, and rows by element. An element that the table does not list has no cells.
	columns map[string]int
	rows    []table.Row
}

// readProperties reads the table, if there is one, for a kind of element: "junction" or "pipe".
func readProperties(top settings.Section, open func(string) (table.File, error), kind string, ids []string, keys ...string) (*properties, error) {
	p := &properties{top: top, columns: map[string]int{}, rows: make([]table.Row, len(ids))}
	if !top.Has(kind + "s") {
		return p, nil
	}
	file, err := open(kind + "s")
	if err != nil {
		return nil, err
	}
	if p.table, err = file.Table(append([]string{kind}, keys...)...); err != nil {
		return nil, err
	}
	if err := p.findColumns(keys); err != nil {
		return nil, err
	}
	return p, p.findRows(kind, ids)
}

// findColumns ignores other columns, unless one seems to misspell a key: its limits would be lost.
func (p *properties) findColumns(keys []string) error {
	others := slices.Clone(p.table.Header)
	for _, key := range keys {
		column, err := p.table.Find(key)
		if err != nil {
			return err
		}
		if column >= 0 {
			p.columns[key], others[column] = column, ""
		}
	}
	missing := slices.DeleteFunc(slices.Clone(keys), func(key string) bool { _, found := p.columns[key]; return found })
	for _, heading := range others {
		// A column "diameter_mm" is likely the existing one.
		if key := input.Nearest(table.Normalize(heading), missing); key != "" && !strings.HasSuffix(key, "_"+table.Normalize(heading)) {
			return p.table.Lacks(key, "rename "+input.Quote(heading)+" if that is meant, or else remove it")
		}
	}
	if len(p.columns) == 0 {
		return p.table.At(p.table.HeaderLine).Errorf("the table needs one of the columns %s; %s", strings.Join(keys, ", "), p.table.Headings())
	}
	return nil
}

func (p *properties) findRows(kind string, ids []string) error {
	column, err := p.table.Column(kind)
	if err != nil {
		if column, _ = p.table.Find("id"); column < 0 {
			return err
		}
	}
	index, listed := make(map[string]int, len(ids)), input.Names{}
	for i, id := range ids {
		index[id] = i
	}
	for _, row := range p.table.Rows {
		id, err := p.table.Name(row, column)
		if err := cmp.Or(err, listed.Add(p.table.At(row.Line), kind, id)); err != nil {
			return err
		}
		i, known := index[id]
		if !known {
			return p.table.Mistake(row, column, "holds %s, which is no %s in use in the network; %s", input.Quote(id), kind, input.Suggest(id, ids))
		}
		p.rows[i] = row
	}
	return nil
}

// cell returns what the table says about an element, or "".
func (p *properties) cell(element int, key string) string {
	if column, found := p.columns[key]; found && p.rows[element].Cells != nil {
		return p.rows[element].Cells[column]
	}
	return ""
}

func (p *properties) has(element int, key string) bool {
	return p.cell(element, key) != "" || p.top.Has(key)
}

// at returns the line that states a property. Of several, it prefers one in the table.
func (p *properties) at(element int, keys ...string) input.Position {
	if slices.ContainsFunc(keys, func(key string) bool { return p.cell(element, key) != "" }) {
		return p.table.At(p.rows[element].Line)
	}
	return p.top.At(keys[max(0, slices.IndexFunc(keys, p.top.Has))])
}

func (p *properties) number(element int, key string, fallback float64) float64 {
	if p.cell(element, key) == "" {
		return p.top.NumberOr(key, fallback)
	}
	value, err := p.table.Bounded(p.rows[element], p.columns[key])
	p.top.Report(err)
	return value
}

// word returns a property in lower case.
func (p *properties) word(element int, key, fallback string) string {
	return strings.ToLower(cmp.Or(p.cell(element, key), p.top.Label(key, fallback)))
}
