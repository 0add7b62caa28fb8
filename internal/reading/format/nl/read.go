package nl

import (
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
	for _, step := range []func() error{b.addVariables, b.addDefinitions, b.addConstraints, b.addObjectives, b.addOrderedSets} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return b.program, nil
}

// builder turns complete segments into a program.
type builder struct {
	*segments
	names   labels
	program *program.Program
	// leaves holds the variables, and after them the defined variables so far.
	leaves []*expr.Node
	// size counts the operations in the program, with each use of a defined variable written out.
	size int
}

// mistake returns the program's error, if the last addition caused one.
func (b *builder) mistake(at place) error {
	if err := b.program.Err(); err != nil {
		return b.errorAt(at, "%v", err)
	}
	return nil
}

// add passes the body of a row to a function that puts it into the program.
func (b *builder) add(r *row, put func(body *expr.Node)) error {
	body, err := b.body(r)
	if err != nil {
		return err
	}
	if b.size += body.Size(); b.size > program.MaxSize {
		return b.errorAt(r.at, "with its defined variables written out, the model has more than %d operations", program.MaxSize)
	}
	put(body)
	return b.mistake(r.at)
}

func (b *builder) addVariables() error {
	b.leaves = make([]*expr.Node, b.variables+b.definitions)
	for j, bounds := range b.variableBounds {
		b.leaves[j] = expr.Var(b.program.AddVariable(expr.Variable{
			Name: b.names.variables[j], Lower: bounds.Lower, Upper: bounds.Upper, Integer: b.isInteger(j),
		}))
		if err := b.mistake(bounds.at); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) addDefinitions() (err error) {
	for _, i := range b.definitionOrder {
		leaf := &b.leaves[b.variables+i]
		if len(b.names.definitions) == 0 {
			*leaf, err = b.body(b.definitionRows[i])
		} else {
			err = b.add(b.definitionRows[i], func(body *expr.Node) {
				*leaf = body
				b.program.AddDefinition(program.Definition{Name: b.names.definitions[i], Body: body})
			})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) addConstraints() error {
	for i, bounds := range b.constraintBounds {
		r := b.constraintRows[i]
		err := b.add(r, func(body *expr.Node) {
			b.program.AddConstraint(program.Constraint{
				Name: b.names.constraints[i], Body: body, Lower: bounds.Lower, Upper: bounds.Upper, Line: b.lineOf(r.at),
			})
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) addObjectives() error {
	for k, name := range b.names.objectives {
		r := b.objectiveRows[k]
		err := b.add(r, func(body *expr.Node) {
			b.program.AddObjective(program.Objective{Name: name, Body: body, Maximize: r.maximize, Line: b.lineOf(r.at)})
		})
		if err != nil {
			return err
		}
	}
	return nil
}
