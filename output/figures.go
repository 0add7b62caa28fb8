package output

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/front"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/explorer"
	"github.com/pareto-minlp/pareto/internal/reporting/figure"
	"github.com/pareto-minlp/pareto/model"
)

// Series is a front with the name that a legend or a title gives it.
type Series struct {
	Name  string
	Front front.Front
}

// WritePlot draws fronts of the same objectives on top of each other, with a panel for each
// pair of objectives. A lone front is coloured by its third objective, which then needs no
// panels if it is the last. The format is "png", "svg" or "pdf". Only "svg" shows names in
// scripts other than Latin, Greek and Cyrillic.
func WritePlot(w io.Writer, format string, series ...Series) error {
	if len(series) == 0 {
		return errors.New("a plot needs a front")
	}
	var fronts []reporting.Front
	for _, s := range series {
		if err := check(s.Front); err != nil {
			return err
		}
		if !slices.Equal(s.Front.Objectives, series[0].Front.Objectives) {
			return fmt.Errorf("the fronts %q and %q have different objectives", series[0].Name, s.Name)
		}
		fronts = append(fronts, reporting.NewFront(s.Name, s.Front))
	}
	_, err := figure.Write(w, format, figure.Options{}, fronts...)
	return err
}

// WritePage writes one web page for exploring a front offline. It shows the solutions
// unless m is nil, and what is proven unless run is nil. A large front is thinned to
// keep the page under 5 MB. The page and the note say what is left out, and the gap that this costs.
func WritePage(w io.Writer, s Series, m *model.Model, run *Summary) (note string, err error) {
	if err := check(s.Front); err != nil {
		return "", err
	}
	page := explorer.New(reporting.NewFront(s.Name, s.Front))
	if run != nil {
		var names []string
		var scales []float64
		for _, o := range run.Objectives {
			names, scales = append(names, o.Name), append(scales, o.Scale)
		}
		if !slices.Equal(names, page.Fronts[0].Names()) {
			return "", errors.New("the summary and the front have different objectives")
		}
		page.Fronts[0].Proof = reporting.NewProof(run.Status, run.Gap, scales, run.Where)
		page.Fronts[0].Model, page.Fronts[0].Kind = run.Model, run.Kind
	}
	if m != nil {
		names, values, err := solutionRows(m, s.Front)
		if err != nil {
			return "", err
		}
		page.AddSolutions(0, names, values)
	}
	notes, err := page.Write(w)
	return strings.Join(notes, "; "), err
}
