package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/output"
	"github.com/pareto-minlp/pareto/internal/pick"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// savedRounding is the error of a sum, relative to its summands, once a
// spreadsheet has cut them to 15 digits.
const savedRounding = 1e-13

// verifier collects what is wrong with the solutions of a model.
type verifier struct {
	program   *program.Program
	tolerance float64
	solutions *output.Solutions
	// variables holds the column of each variable, and formulas the expression of each other column.
	variables []int
	formulas  []*expr.Node

	faults []*input.Error
	faulty map[int]bool // by the number of the point
}

// matchColumns requires a column for each variable, and a meaning for each column.
func (v *verifier) matchColumns() error {
	header := input.Position{File: v.solutions.File, Line: v.solutions.HeaderLine}
	var known []string
	variables, formulas := map[string]int{}, map[string]*expr.Node{}
	for _, variable := range v.program.Variables() {
		known, variables[variable.Name] = append(known, variable.Name), variable.Index
	}
	for _, o := range v.program.Objectives() {
		formulas[o.Name] = o.Body
	}
	for _, d := range v.program.Definitions() {
		known, formulas[d.Name] = append(known, d.Name), d.Body
	}
	v.variables, v.formulas = slices.Repeat([]int{-1}, len(variables)), make([]*expr.Node, len(v.solutions.Names))
	for column, name := range v.solutions.Names {
		if j, isVariable := variables[name]; isVariable {
			v.variables[j] = column
		} else if v.formulas[column] = formulas[name]; formulas[name] == nil {
			return header.Errorf("the model has no variable %s, so these may be the solutions of another one; %s", input.Quote(name), input.Suggest(name, known))
		}
	}
	if j := slices.Index(v.variables, -1); j >= 0 {
		return header.Errorf("no column holds the variable %s; are these the solutions of another model?", input.Quote(known[j]))
	}
	if len(v.solutions.Rows) == 0 {
		return header.Errorf("there is no solution to verify")
	}
	return nil
}

func (v *verifier) fault(at input.Position, point int, message string) {
	v.faults, v.faulty[point] = append(v.faults, at.Errorf("point %d: %s", point, message)), true
}

// variablesOf returns the variables of a solution in the model's order.
func (v *verifier) variablesOf(s output.Solution) []float64 {
	x := make([]float64, len(v.variables))
	for j, column := range v.variables {
		x[j] = s.Values[column]
	}
	return x
}

// mismatch says how a stated value differs from its formula at x, or returns "".
func (v *verifier) mismatch(name string, stated float64, formula *expr.Node, x []float64) string {
	value := formula.Eval(x)
	if difference := math.Abs(stated - value); difference <= v.tolerance*math.Abs(stated) ||
		!math.IsInf(value, 0) && difference <= savedRounding*formula.Magnitude(x) {
		return ""
	}
	return fmt.Sprintf("%q is given as %s, but the variables make it %s", name, input.FormatNumber(stated), input.FormatNumber(value))
}

// checkSolutions finds in each solution the first violation, and the first named expression that is wrong.
func (v *verifier) checkSolutions() {
	for _, s := range v.solutions.Rows {
		at, x := input.Position{File: v.solutions.File, Line: s.Line}, v.variablesOf(s)
		if err := v.program.Check(x, v.tolerance); err != nil {
			v.fault(at, s.Point, err.Error())
		}
		for column, formula := range v.formulas {
			if formula == nil {
				continue
			}
			if message := v.mismatch(v.solutions.Names[column], s.Values[column], formula, x); message != "" {
				v.fault(at, s.Point, message)
				break
			}
		}
	}
}

// checkFront checks that each point of a front file has a solution with its values, and is not dominated.
func (v *verifier) checkFront(path string) error {
	at := input.Position{File: path}
	front, numbers, err := output.ReadNumberedFront(path)
	if err != nil {
		return err
	}
	view, err := v.program.Select(front.Names())
	if err != nil {
		return at.Errorf("%v", err)
	}
	if len(numbers) == 0 {
		return at.Errorf("there is no point to verify")
	}
	var maximize []bool
	for _, o := range view.Objectives() {
		maximize = append(maximize, o.Maximize)
	}
	efficient := pick.Nondominated(front.Points, maximize)
	for i, number := range numbers {
		if _, found := slices.BinarySearch(efficient, i); !found {
			v.fault(at, number, "another point dominates or repeats it")
		}
		s, err := v.solutions.Find(number)
		if err != nil {
			v.fault(at, number, "it has no solution in "+v.solutions.File)
			continue
		}
		x := v.variablesOf(s)
		for k, o := range view.Objectives() {
			if message := v.mismatch(o.Name, front.Points[i][k], o.Body, x); message != "" {
				v.fault(at, number, "objective "+message)
			}
		}
	}
	return nil
}
