package nl

import (
	"math"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Read returns the model in the .nl file with the given name and contents, which
// are text or binary. Variables keep the file's order. Without names they are
// x1, x2, ..., the constraints c1, c2, ... and the objectives f1, f2, ....
// An error is an *input.Error.
func Read(file string, data []byte, names Names) (*program.Program, error) {
	parts, err := readSegments(file, data)
	if err != nil {
		return nil, err
	}
	b := &builder{segments: parts, program: &program.Program{}}
	if b.names, err = names.labels(file, parts.Header); err != nil {
		return nil, err
	}
	b.addVariables()
	b.addDefinitions()
	b.addRows()
	b.addCrossedBounds()
	b.addOrderedSets()
	if b.err != nil {
		return nil, b.err
	}
	return b.program, nil
}

// builder turns complete segments into a program. After the first error it builds no more expressions.
type builder struct {
	*segments
	names   labels
	program *program.Program
	// leaves holds the variables, and after them the defined variables so far.
	leaves []*expr.Node
	// size counts the operations in the program, with each use of a defined variable written out.
	size int
}

// check fails at a place if the last addition to the program was a mistake.
func (b *builder) check(at place) {
	if err := b.program.Err(); err != nil {
		b.failAt(at, "%v", err)
	}
}

// add passes the body of a row to a function that puts it into the program.
func (b *builder) add(r *row, put func(body *expr.Node)) {
	body := b.body(r)
	if b.size += body.Size(); b.size > program.MaxSize {
		b.failAt(r.at, "with its defined variables written out, the model has more than %d operations", program.MaxSize)
	}
	if b.err == nil {
		put(body)
		b.check(r.at)
	}
}

func (b *builder) addVariables() {
	b.leaves = make([]*expr.Node, b.variables+b.definitions)
	for j, bounds := range b.variableBounds {
		if bounds.crossed() {
			bounds.Lower = bounds.Upper
		}
		b.leaves[j] = expr.Var(b.program.AddVariable(expr.Variable{
			Name: b.names.variables[j], Lower: bounds.Lower, Upper: bounds.Upper, Integer: b.isInteger(j),
		}))
		b.check(bounds.at)
	}
	for _, start := range b.starts {
		if start.index < len(b.variableBounds) {
			b.leaves[start.index].Var.Start = start.value
		}
	}
}

func (b *builder) addDefinitions() {
	for _, i := range b.definitionOrder {
		leaf := &b.leaves[b.variables+i]
		if len(b.names.definitions) == 0 {
			*leaf = b.body(b.definitionRows[i])
			continue
		}
		b.add(b.definitionRows[i], func(body *expr.Node) {
			*leaf = body
			b.program.AddDefinition(program.Definition{Name: b.names.definitions[i], Body: body})
		})
	}
}

func (b *builder) addRows() {
	for i, bounds := range b.constraintBounds {
		r := b.constraintRows[i]
		b.add(r, func(body *expr.Node) {
			c := program.Constraint{Name: b.names.constraints[i], Body: body, Lower: bounds.Lower, Upper: bounds.Upper, Line: b.lineOf(r.at)}
			if bounds.crossed() {
				b.program.AddConstraint(program.Constraint{Name: c.Name, Body: body, Lower: c.Lower, Upper: math.Inf(1), Line: c.Line})
				c.Lower = math.Inf(-1)
			}
			b.program.AddConstraint(c)
		})
	}
	for i, name := range b.names.constraints[b.constraints:] {
		r := b.logicalRows[i]
		b.add(r, func(body *expr.Node) { b.program.AddConstraint(program.Logical(name, body, b.lineOf(r.at))) })
	}
	for k, name := range b.names.objectives {
		r := b.objectiveRows[k]
		maximize := r.maximize != (b.suffixes["objweight"].values[k] < 0)
		b.add(r, func(body *expr.Node) {
			b.program.AddObjective(program.Objective{Name: name, Body: body, Maximize: maximize, Line: b.lineOf(r.at)})
		})
	}
}

// crossed bounds are no mistake in an .nl file. A program wrote it, and wants to hear that the model is infeasible.
func (b bounds) crossed() bool {
	return b.Lower > b.Upper && expr.Finite(b.Lower) && expr.Finite(b.Upper)
}

// addCrossedBounds states as constraints the lower bounds that addVariables had to leave out.
func (b *builder) addCrossedBounds() {
	for j, bounds := range b.variableBounds {
		if bounds.crossed() {
			b.program.AddConstraint(program.Constraint{
				Name: b.names.variables[j] + ".lb", Body: b.leaves[j], Lower: bounds.Lower, Upper: math.Inf(1), Line: b.lineOf(bounds.at),
			})
		}
	}
}
