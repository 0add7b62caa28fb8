package output

import (
	"context"
	"fmt"
	"strings"

	"github.com/pareto-minlp/pareto/front"
)

// Fronts are several fronts of the same objectives.
type Fronts struct {
	Objectives []Objective
	Series     []Series
}

// Series is one front among several, with the name that tables and legends give it.
type Series struct {
	Name   string
	Points [][]float64
	// Numbers are those of the points in their file, or their rows if Unnumbered
	// says why the file's own cannot link them to solutions.
	Numbers    []int
	Unnumbered error
}

// ReadFronts reads front files, with the objectives in the order of the first.
func ReadFronts(paths, names []string) (Fronts, error) {
	var all Fronts
	for i, path := range paths {
		rows, err := readNumbered(path, "front", "objective")
		if err != nil {
			return Fronts{}, err
		}
		next := rows.front()
		if i == 0 {
			all.Objectives = next.Objectives
		}
		points, same := next.reordered(all.Names())
		if !same {
			return Fronts{}, fmt.Errorf("%s: has the objectives %s, but %s has %s", path,
				strings.Join(next.Names(), ", "), paths[0], strings.Join(all.Names(), ", "))
		}
		series := Series{Name: names[i], Points: points, Numbers: rows.numbers, Unnumbered: rows.checkNumbers()}
		if series.Unnumbered != nil {
			series.Numbers = RowNumbers(len(points))
		}
		all.Series = append(all.Series, series)
	}
	return all, nil
}

// RowNumbers returns 1, 2, ..., count.
func RowNumbers(count int) []int {
	numbers := make([]int, count)
	for i := range numbers {
		numbers[i] = i + 1
	}
	return numbers
}

// Names returns the names of the objectives.
func (f Fronts) Names() []string { return namesOf(f.Objectives) }

// WithoutSense returns the names of the objectives whose sense is unknown.
func (f Fronts) WithoutSense() (names []string) {
	for _, o := range f.Objectives {
		if o.Sense == UnknownSense {
			names = append(names, o.Name)
		}
	}
	return names
}

// Assess computes the indicators. The senses must be known. ctx limits the hypervolumes.
func (f Fronts) Assess(ctx context.Context) Metrics {
	minimized := make([][]*front.Point, len(f.Series))
	for i, series := range f.Series {
		for _, point := range series.Points {
			values := make([]float64, len(point))
			for k, o := range f.Objectives {
				values[k] = o.Sense.sign() * point[k]
			}
			minimized[i] = append(minimized[i], &front.Point{Objectives: values})
		}
	}
	return Metrics{f, front.Assess(ctx, minimized)}
}

// sign turns a value into one to minimize, and back.
func (s Sense) sign() float64 {
	if s == Maximize {
		return -1
	}
	return 1
}
