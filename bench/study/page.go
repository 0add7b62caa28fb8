package main

import (
	_ "embed"
	"errors"
	"io"
	"path/filepath"
	"text/template"

	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/running/destination"
	"github.com/pareto-minlp/pareto/output"
)

//go:embed page.tmpl
var pageText string

// write writes the page into folder, and its figures into the images folder there.
func (s study) write(folder string) error {
	page := template.Must(template.New("page").Funcs(template.FuncMap{
		"percent": reporting.Percentage,
		"ratio":   func(a, b int64) float64 { return float64(a) / float64(b) },
	}).Parse(pageText))
	h := s.Horizons[weightedHours-1]
	return errors.Join(
		writeFile(filepath.Join(folder, "study.md"), func(w io.Writer) error { return page.Execute(w, s) }),
		writeFile(filepath.Join(folder, "images", "study-refinement.png"), overlay(h.Own, h.Off, h.Eager)),
		writeFile(filepath.Join(folder, "images", "study-weighted-sums.png"), overlay(h.Own, s.Weighted[0], h.Eager)),
	)
}

func writeFile(path string, fill func(io.Writer) error) error {
	file, err := destination.Check(path)
	if err != nil {
		return err
	}
	return file.Write(fill)
}

func overlay(runs ...scoredRun) func(io.Writer) error {
	var series []output.Series
	for _, run := range runs {
		series = append(series, output.Series{Name: run.Name, Front: run.Front()})
	}
	return func(w io.Writer) error { return output.WritePlot(w, "png", series...) }
}

// Last returns the longest horizon.
func (s study) Last() horizon { return s.Horizons[len(s.Horizons)-1] }

// Growth returns the factor by which the last hour multiplies the classic tree.
func (s study) Growth() float64 {
	return float64(s.Last().Off.Tree.Nodes) / float64(s.Horizons[len(s.Horizons)-2].Off.Tree.Nodes)
}

// TopQuarter returns the share of the points in the highest quarter of their range of revenue.
func (r scoredRun) TopQuarter() float64 {
	const revenue = 0
	points := r.Front().Values
	low, high := reporting.Range(points, revenue)
	count := 0
	for _, point := range points {
		if point[revenue] >= high-(high-low)/4 {
			count++
		}
	}
	return float64(count) / float64(len(points))
}
