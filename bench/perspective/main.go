// Perspective prints the root gap, the nodes and the time of each perspective
// form and of each strategy for the cuts, on four families of on/off models.
//
// Each model gets one objective: the cost for unit commitment, and otherwise
// the sum of both objectives, each divided by its range on the front.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"time"

	"github.com/pareto-minlp/pareto"
	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/instances/generate"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl"
	"github.com/pareto-minlp/pareto/model"
	"github.com/pareto-minlp/pareto/reform"
	"github.com/pareto-minlp/pareto/scalarize"
	"github.com/pareto-minlp/pareto/singleobj"
)

// tolerance is the gap that Frangioni and Gentile (2006) ask for, and rootPrecision that of a root bound.
const tolerance, rootPrecision = 1e-3, 1e-6

type family struct {
	name      string
	generate  func() ([]generate.File, error)
	firstOnly bool // of the objectives
}

func thermal(units int) family {
	return family{fmt.Sprintf("thermal, %d units", units), func() ([]generate.File, error) {
		return generate.Thermal(generate.ThermalSize{Units: units, Periods: 24, Seed: 1})
	}, true}
}

var families = []family{
	thermal(10), thermal(20),
	{name: "sensors, 1,000", generate: func() ([]generate.File, error) { return generate.Sensors(generate.SensorsSize{Sensors: 1000, Seed: 1}) }},
	{name: "network, 30 nodes", generate: func() ([]generate.File, error) { return generate.Network(generate.NetworkSize{Nodes: 30, Seed: 1}) }},
	{name: "facility, 15 x 50", generate: func() ([]generate.File, error) {
		return generate.Facility(generate.FacilitySize{Sites: 15, Customers: 50, Seed: 1})
	}},
}

var variants = []pareto.Options{
	{Perspective: pareto.PerspectiveCuts},
	{Perspective: pareto.PerspectiveCuts, CutStrategy: pareto.CutsTreeOnce},
	{Perspective: pareto.PerspectiveCuts, CutStrategy: pareto.CutsRoot},
	{Perspective: pareto.PerspectiveCuts, CutStrategy: pareto.CutsRootOnce},
	{Perspective: pareto.PerspectiveAP2R},
	{Perspective: pareto.PerspectiveP2R},
	{Perspective: pareto.PerspectiveOff},
}

func main() {
	limit := flag.Duration("limit", 10*time.Second, "the time for one run")
	flag.Parse()
	harness.Main(func(ctx context.Context, _ string) error { return report(ctx, os.Stdout, families, *limit) })
}

func report(ctx context.Context, w io.Writer, families []family, limit time.Duration) error {
	fmt.Fprintf(w, "%s\n\n", harness.Machine())
	table := harness.NewTable(w, 2, "model", "form", "root gap", "nodes", "seconds")
	for _, f := range families {
		p, err := f.load(ctx)
		if err != nil {
			return err
		}
		best := math.Inf(1)
		for _, options := range variants {
			options.Tolerance, options.Threads, options.TimeLimit = tolerance, 1, limit
			result, err := pareto.Solve(ctx, (*model.Model)(p), options)
			if err != nil {
				continue // the form does not apply
			}
			form, root, seconds := string(options.Perspective), "", harness.Number(result.Elapsed.Seconds())
			if len(result.Points) > 0 {
				best = min(best, result.Points[0].Objectives[0])
			}
			if options.CutStrategy != "" {
				form += ", " + string(options.CutStrategy)
			} else if root, err = rootGap(ctx, p, options.Perspective, best); err != nil {
				return err
			}
			if result.Status != pareto.Complete {
				seconds = fmt.Sprintf("%.2g%% left at %s", 100*result.Gap, seconds)
			}
			table.Row(f.name, form, root, harness.Count(result.Nodes), seconds)
		}
	}
	return nil
}

// load returns the family's model with one objective.
func (f family) load(ctx context.Context) (*program.Program, error) {
	files, err := f.generate()
	if err != nil {
		return nil, err
	}
	p, err := ampl.Read(ampl.File{Name: files[0].Name, Text: string(files[0].Data)}, ampl.File{Name: files[1].Name, Text: string(files[1].Data)})
	if err != nil {
		return nil, err
	}
	objectives := p.Objectives()
	if f.firstOnly {
		return p.WithObjectives(objectives[:1]), nil
	}
	form, err := reform.Extend(ctx, (*model.Model)(p), reform.Options{})
	if err != nil {
		return nil, err
	}
	weights, _, err := scalarize.Balance(ctx, form)
	if err != nil {
		return nil, err
	}
	sum := expr.Sum(0, weights, []*expr.Node{objectives[0].Body, objectives[1].Body})
	return p.WithObjectives([]program.Objective{{Name: "sum", Body: sum}}), nil
}

// rootGap returns how far the relaxation of a form, after presolve and without other cuts, is below the best value.
func rootGap(ctx context.Context, p *program.Program, perspective pareto.Perspective, best float64) (string, error) {
	form, err := reform.Extend(ctx, (*model.Model)(p), reform.Options{NoPerspective: perspective == pareto.PerspectiveOff})
	if err == nil && perspective == pareto.PerspectiveAP2R {
		form, err = form.Lift(ctx, []float64{1}, reform.Options{})
	}
	if err != nil {
		return "", err
	}
	settings := singleobj.Settings{Projection: singleobj.ProjectionOff}
	if perspective == pareto.PerspectiveP2R {
		settings.Projection = singleobj.ProjectionOn
	}
	solver, err := singleobj.New(ctx, form, settings)
	if err != nil {
		return "", err
	}
	// Each call adds a limited number of rounds to the cuts so far.
	bound := math.Inf(-1)
	for rise := math.Inf(1); rise > rootPrecision*math.Abs(best) && ctx.Err() == nil; {
		rise = -bound
		bound = solver.Relax(ctx, []float64{1}, 0, rootPrecision, 0).Bound
		rise += bound
	}
	return fmt.Sprintf("%.3f%%", 100*(best-bound)/best), nil
}
