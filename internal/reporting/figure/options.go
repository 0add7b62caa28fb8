package figure

import (
	"fmt"
	"io"
	"slices"

	"gonum.org/v1/plot/vg"

	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reporting"
)

// The views of a front.
const (
	// Scatter is one panel of the first two objectives that do not colour the points.
	Scatter = "scatter"
	// Pairs is a panel for each pair of objectives.
	Pairs = "pairs"
	// Parallel is an axis for each objective and a line for each point.
	Parallel = "parallel"
)

// NoColour is the value of [Options.Colour] that gives each front one colour.
const NoColour = "none"

// Options say how fronts are drawn. The zero value suits any fronts.
type Options struct {
	// View defaults to Scatter for three objectives of which one gives the colour, and otherwise to Pairs.
	View string
	// Colour names the objective that colours the front with most points. For a lone front it defaults to the third.
	Colour string
	// Logarithmic names the objectives that get logarithmic axes.
	Logarithmic []string
}

// subject is what a figure shows.
type subject struct {
	view       string
	fronts     []reporting.Front
	objectives []reporting.Objective
	// points holds the points of all fronts.
	points      [][]float64
	logarithmic []bool
	// Objective colour, unless it is negative, colours the front with the index largest.
	colour, largest int
}

// Check returns the error that [Write] would find in the options.
func (o Options) Check(fronts ...reporting.Front) error {
	_, err := o.subject(fronts)
	return err
}

// Write draws one or more fronts. The note names any letters that the format cannot show.
func Write(w io.Writer, format string, o Options, fronts ...reporting.Front) (note string, err error) {
	s, err := o.subject(fronts)
	if err != nil {
		return "", err
	}
	if s.view == Parallel {
		page := layOutParallel(s)
		return render(w, format, page.size, page.draw)
	}
	page := layOut(s)
	return render(w, format, page.size, page.draw)
}

func (o Options) subject(fronts []reporting.Front) (*subject, error) {
	names := fronts[0].Names()
	s := &subject{view: o.View, fronts: fronts, objectives: fronts[0].Objectives, logarithmic: make([]bool, len(names))}
	for i, front := range fronts {
		if s.points = append(s.points, front.Points...); len(front.Points) > len(fronts[s.largest].Points) {
			s.largest = i
		}
	}
	unknown := func(flag, name string) error {
		return fmt.Errorf("--%s: the front has no objective %q; %s", flag, name, input.Suggest(name, names))
	}
	for _, name := range o.Logarithmic {
		k := slices.Index(names, name)
		if k < 0 {
			return nil, unknown("log", name)
		}
		if low, _ := reporting.Range(s.points, k); low <= 0 {
			return nil, fmt.Errorf("--log: %s goes down to %s, and a logarithmic axis needs values above 0",
				reporting.Printable(name), reporting.Rounded(low, reporting.ValueDigits))
		}
		s.logarithmic[k] = true
	}
	switch s.colour = slices.Index(names, o.Colour); {
	case o.Colour == "" && len(names) > 2 && (len(fronts) == 1 || o.View == Scatter):
		s.colour = 2
	case s.colour < 0 && o.Colour != "" && o.Colour != NoColour:
		return nil, unknown("colour", o.Colour)
	}
	if s.view == Parallel && len(names) < 2 {
		return nil, fmt.Errorf("--view %s needs two objectives or more", Parallel)
	}
	if s.view == "" && len(names) == 3 && s.colour >= 0 && len(s.points) > 1 {
		s.view = Scatter
	}
	if len(s.points) == 0 || len(names) == 1 {
		s.colour = -1
	}
	return s, nil
}

// placed returns the objectives that get an axis.
func (s *subject) placed() []int {
	all := reporting.Sequence(0, len(s.objectives))
	if s.view != Scatter || len(all) <= 2 {
		return all
	}
	return slices.DeleteFunc(all, func(k int) bool { return k == s.colour })[:2]
}

// axis returns an axis for objective k.
func (s *subject) axis(k int, length vg.Length, horizontal bool) axis {
	if !s.logarithmic[k] || len(s.points) == 0 {
		return newAxis(s.objectives[k], s.points, k, length, horizontal)
	}
	a := axis{scale: newLogScale(reporting.Range(s.points, k)), length: length, title: title(s.objectives[k], 0, length)}
	a.addTicks(horizontal)
	return a
}
