package peers

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// patience is how far a solver may overrun its time limit before it is killed.
const patience = time.Minute

// Request asks for the least weighted sum of a model's one or two objectives,
// with each at most its cap, to within either gap.
type Request struct {
	Weights, Caps            [2]float64
	AbsoluteGap, RelativeGap float64
	Limit                    time.Duration
}

// NoCaps leaves both objectives free.
func NoCaps() [2]float64 { return [2]float64{math.Inf(1), math.Inf(1)} }

// Subproblem returns the request as a model of its own.
func (r Request) Subproblem(p *program.Program) *program.Program {
	constraints := slices.Clone(p.Constraints())
	var bodies []*expr.Node
	for k, o := range p.Objectives() {
		if bodies = append(bodies, o.Body); expr.Finite(r.Caps[k]) {
			constraints = append(constraints, program.Constraint{Name: fmt.Sprint("cap", k), Body: o.Body, Lower: math.Inf(-1), Upper: r.Caps[k]})
		}
	}
	goal := program.Objective{Name: "goal", Body: expr.Sum(0, r.Weights[:len(bodies)], bodies)}
	return p.WithConstraints(constraints).WithObjectives([]program.Objective{goal})
}

// Outcome is how a solve ended.
type Outcome string

// The outcomes, as warm.py spells them.
const (
	Solved     Outcome = "solved"
	Infeasible Outcome = "infeasible"
	OutOfTime  Outcome = "out of time"
)

// Answer is the result of one solve.
type Answer struct {
	Outcome Outcome
	// X is the best solution, with whole integers, or nil.
	X []float64
	// Bound is the proven lower bound on the weighted sum. It may be infinite.
	Bound float64
	Effort
}

// Effort is what some solves took. The memory is their peak.
type Effort struct {
	Seconds, Nodes, Solves float64
	Memory                 int64
}

// Add adds a multiple of another effort.
func (e *Effort) Add(times float64, other Effort) {
	e.Seconds += times * other.Seconds
	e.Nodes += times * other.Nodes
	e.Solves += times * other.Solves
	e.Memory = max(e.Memory, other.Memory)
}

// SolveFunc answers requests about one model.
type SolveFunc func(context.Context, Request) (Answer, error)

// Solver is a single-objective solver.
type Solver struct {
	Name string
	// Warm says that it keeps its state from solve to solve, and proves bounds.
	Warm bool
	// nonlinear says that it reads .nl files, and special that it reads
	// semi-continuous variables and ordered sets from LP files.
	nonlinear, special bool
	// module is its Python package, and probe the code that prints its version.
	module, probe string
	// path, which is that of Python for a warm solver, and version are set by Installed.
	path, version string
}

var solvers = []Solver{
	{Name: "highs", Warm: true, module: "highspy", probe: `import highspy; print(highspy.Highs().version())`},
	{Name: "scip", Warm: true, nonlinear: true, special: true, module: "pyscipopt", probe: scipProbe},
	{Name: "cbc"},
}

// Installed returns the installed solvers whose names match, and says which are missing.
func Installed(ctx context.Context, names *regexp.Regexp, w io.Writer) (found []Solver) {
	for _, s := range solvers {
		if !names.MatchString(s.Name) {
			continue
		}
		find := findCBC
		if s.Warm {
			find = s.findPython
		}
		var err error
		if s.path, s.version, err = find(ctx); err != nil {
			fmt.Fprintf(w, "%s is not installed and is left out: %v.\n\n", s.Name, err)
			continue
		}
		found = append(found, s)
	}
	return found
}

// Versions lists solvers with their versions.
func Versions(solvers []Solver) string {
	var names []string
	for _, s := range solvers {
		names = append(names, s.Name+" "+s.version)
	}
	return cmp.Or(strings.Join(names, ", "), "none")
}

// Takes reports whether the solver can be given a model.
func (s Solver) Takes(p *program.Program) bool {
	special := len(p.Semicontinuous())+len(p.OrderedSets()) > 0
	if allBodies(p, IsLinear) {
		return s.special || !special
	}
	return s.nonlinear && !special && allBodies(p, lacksMaximum)
}

// With gives the solver a model whose objectives are minimized, for the time of
// one call of use. Its files go in the folder.
func (s Solver) With(ctx context.Context, folder string, p *program.Program, use func(SolveFunc) error) error {
	rounding := func(solve SolveFunc) error {
		return use(func(ctx context.Context, r Request) (Answer, error) {
			a, err := solve(ctx, r)
			if a.X != nil {
				a.X = rounded(p, a.X)
			}
			return a, err
		})
	}
	if s.Warm {
		return s.withWarm(ctx, folder, renamed(p), rounding)
	}
	return rounding(cbc(s.path, folder, renamed(p)))
}
