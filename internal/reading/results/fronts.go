package results

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// ReadFront reads a front file. Every column of numbers is an objective, except
// the one called "point". The senses and units are unknown.
func ReadFront(path string) (f reporting.Front, err error) {
	t, err := read(path, "front", "objective")
	if err != nil {
		return f, err
	}
	for _, name := range t.Names {
		f.Objectives = append(f.Objectives, reporting.Objective{Name: name})
	}
	for _, row := range t.Rows {
		f.Numbers, f.Points = append(f.Numbers, row.Point), append(f.Points, row.Values)
	}
	if f.Unnumbered = t.unnumbered; f.Unnumbered != nil {
		f.Numbers = reporting.Sequence(1, len(t.Rows))
	}
	return f, nil
}

// ReadFronts reads front files and gives them names. They share the slice of objectives of the first.
func ReadFronts(paths, names []string) (fronts []reporting.Front, err error) {
	for i, path := range paths {
		f, err := ReadFront(path)
		if err != nil {
			return nil, err
		}
		f.Name = names[i]
		fronts = append(fronts, f)
		own, wanted, columns := f.Names(), fronts[0].Names(), []int{}
		for _, name := range wanted {
			columns = append(columns, slices.Index(own, name))
		}
		if len(own) != len(wanted) || slices.Contains(columns, -1) {
			return nil, fmt.Errorf("%s: has the objectives %s, but %s has %s", path, strings.Join(own, ", "), paths[0], strings.Join(wanted, ", "))
		}
		fronts[i].Objectives, fronts[i].Points = fronts[0].Objectives, f.Project(columns).Points
	}
	return fronts, nil
}
