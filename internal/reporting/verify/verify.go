package verify

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
	"github.com/pareto-minlp/pareto/internal/reading/results"
	"github.com/pareto-minlp/pareto/internal/reporting"
	"github.com/pareto-minlp/pareto/internal/reporting/regret"
)

// savedRounding is the error of a sum, relative to its summands, once a
// spreadsheet has cut them to 15 digits.
const savedRounding = 1e-13

// Report collects what is wrong with the solutions of a model.
type Report struct {
	program   *program.Program
	tolerance float64
	solutions *results.Table
	// variables holds the column of each variable, and formulas the expression of each other column.
	variables []int
	formulas  []*expr.Node

	faults []*input.Error
	// faulty holds the numbers of the points that have one.
	faulty   map[int]bool
	hasFront bool
}

// Solutions finds in each solution of a file the first violation beyond a relative tolerance, and
// the first named expression that is wrong. It fails if they are not solutions of p at all.
func Solutions(p *program.Program, path string, tolerance float64) (*Report, error) {
	solutions, err := results.ReadSolutions(path)
	if err != nil {
		return nil, err
	}
	r := &Report{program: p, tolerance: tolerance, solutions: solutions, faulty: map[int]bool{}}
	if err := r.matchColumns(); err != nil {
		return nil, err
	}
	for _, s := range r.solutions.Rows {
		at, x := input.Position{File: r.solutions.Header.File, Line: s.Line}, r.variablesOf(s)
		if err := r.program.Check(x, r.tolerance); err != nil {
			r.fault(at, s.Point, err.Error())
		}
		for column, formula := range r.formulas {
			if formula == nil {
				continue
			}
			if message := r.mismatch(r.solutions.Names[column], s.Values[column], formula, x); message != "" {
				r.fault(at, s.Point, message)
				break
			}
		}
	}
	return r, nil
}

// matchColumns requires a column for each variable, and a meaning for each column.
func (r *Report) matchColumns() error {
	header := r.solutions.Header
	var known []string
	variables, formulas := map[string]int{}, map[string]*expr.Node{}
	for _, variable := range r.program.Variables() {
		known, variables[variable.Name] = append(known, variable.Name), variable.Index
	}
	for _, o := range r.program.Objectives() {
		formulas[o.Name] = o.Body
	}
	for _, d := range r.program.Definitions() {
		known, formulas[d.Name] = append(known, d.Name), d.Body
	}
	r.variables, r.formulas = slices.Repeat([]int{-1}, len(variables)), make([]*expr.Node, len(r.solutions.Names))
	for column, name := range r.solutions.Names {
		if j, isVariable := variables[name]; isVariable {
			r.variables[j] = column
		} else if r.formulas[column] = formulas[name]; formulas[name] == nil {
			return header.Errorf("the model has no variable %s, so these may be the solutions of another one; %s", input.Quote(name), input.Suggest(name, known))
		}
	}
	if j := slices.Index(r.variables, -1); j >= 0 {
		return header.Errorf("no column holds the variable %s; are these the solutions of another model?", input.Quote(known[j]))
	}
	if len(r.solutions.Rows) == 0 {
		return header.Errorf("there is no solution to verify")
	}
	return nil
}

func (r *Report) fault(at input.Position, point int, message string) {
	r.faults, r.faulty[point] = append(r.faults, at.Errorf("point %d: %s", point, message)), true
}

// variablesOf returns the variables of a solution in the model's order.
func (r *Report) variablesOf(s results.Row) []float64 {
	x := make([]float64, len(r.variables))
	for j, column := range r.variables {
		x[j] = s.Values[column]
	}
	return x
}

// mismatch says how a stated value differs from its formula at x, or returns "".
func (r *Report) mismatch(name string, stated float64, formula *expr.Node, x []float64) string {
	value := formula.Eval(x)
	if difference := math.Abs(stated - value); difference <= r.tolerance*math.Abs(stated) ||
		!math.IsInf(value, 0) && difference <= savedRounding*formula.Magnitude(x) {
		return ""
	}
	return fmt.Sprintf("%q is given as %s, but the variables make it %s", name, input.FormatNumber(stated), input.FormatNumber(value))
}

// CheckFront checks that each point of a front file has a solution with its values, and is not dominated.
func (r *Report) CheckFront(path string) error {
	at := input.Position{File: path}
	front, err := results.ReadFront(path)
	if err := cmp.Or(err, front.Unnumbered); err != nil {
		return err
	}
	view, err := r.program.Select(front.Names())
	if err != nil {
		return at.Errorf("%v", err)
	}
	if len(front.Points) == 0 {
		return at.Errorf("there is no point to verify")
	}
	for k, o := range view.Objectives() {
		front.Objectives[k].Sense = reporting.SenseOf(o.Maximize)
	}
	r.hasFront = true
	efficient := regret.Nondominated(front)
	for i, number := range front.Numbers {
		if _, found := slices.BinarySearch(efficient, i); !found {
			r.fault(at, number, "another point dominates or repeats it")
		}
		s, err := r.solutions.Find(number)
		if err != nil {
			r.fault(at, number, "it has no solution in "+r.solutions.Header.File)
			continue
		}
		x := r.variablesOf(s[0])
		for k, o := range view.Objectives() {
			if message := r.mismatch(o.Name, front.Points[i][k], o.Body, x); message != "" {
				r.fault(at, number, "objective "+message)
			}
		}
	}
	return nil
}

// Passed reports whether nothing is wrong.
func (r *Report) Passed() bool { return len(r.faults) == 0 }

// Write writes a line for each fault, and the verdict.
func (r *Report) Write(w io.Writer) {
	for _, fault := range r.faults {
		fmt.Fprintln(w, reporting.Printable(fault.Error()))
	}
	if !r.Passed() {
		fmt.Fprintf(w, "failed: %s in %s\n", input.Counted(len(r.faults), "fault"), input.Counted(len(r.faulty), "point"))
		return
	}
	verdict := input.Counted(len(r.solutions.Rows), "solution") + " feasible"
	if r.hasFront {
		verdict += ", and every point of the front right"
	}
	fmt.Fprintf(w, "verified: %s, within %g\n", verdict, r.tolerance)
}
