package translate

import (
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/syntax"
	"github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"
)

type atom = tuples.Atom

// Translator builds a program from statements.
type Translator struct {
	// InDataFile says that the statements from here on are not in the model's file.
	InDataFile bool

	compiler
	program *program.Program
	strings tuples.Strings

	entities map[string]*entity
	// declared counts the members so far of each kind of entity.
	declared map[string]int
	// The statements run in rounds: let on data, declarations and checks, the rows of a
	// columnwise model, commands on variables and suffixes, and starting values.
	lets, statements, rows, commands, starts []func()
	columnwise                               bool
	suffixes                                 suffixes
	// inlineData lists what the model's own data section gave values to.
	inlineData map[*entity]bool

	// generation counts the let commands so far, each of which makes all that was computed stale.
	generation    int
	stack         []atom
	sum           accumulator
	budget, steps int
	recursion     int
}

// New returns a translator for files of so many bytes in all.
func New(bytes int) *Translator {
	budget := baseSteps + stepsPerByte*bytes
	return &Translator{
		program: &program.Program{}, entities: map[string]*entity{}, inlineData: map[*entity]bool{},
		declared: map[string]int{}, suffixes: newSuffixes(), generation: 1, budget: budget, steps: budget,
	}
}

// Add compiles the next statement.
func (t *Translator) Add(statement syntax.Statement) {
	t.compiler = compiler{scope: map[string]*dummy{}}
	switch s := statement.(type) {
	case *syntax.Declaration:
		t.declaration(s)
	case *syntax.Constraint:
		t.declareConstraint(s)
	case *syntax.Objective:
		t.declareObjective(s)
	case *syntax.Check:
		t.check(s)
	case *syntax.Assignment:
		t.assignment(s)
	case *syntax.SuffixDeclaration:
		t.suffixes.declared[s.Name] = true
	case *syntax.Data:
		t.readData(s)
	}
}

func (t *Translator) declaration(d *syntax.Declaration) {
	switch {
	case d.AfterSolve:
		t.declareForReports(*d)
	case d.Keyword == "set":
		t.declareSet(d)
	case d.Keyword == "param":
		t.declareParameter(d)
	default:
		t.declareVariable(d)
	}
}

// declareForReports lets the data section give values to a set or parameter
// that is never evaluated. One that does not compile is computed from the
// solution, and takes no data.
func (t *Translator) declareForReports(d syntax.Declaration) {
	statements := t.statements
	d.AfterSolve = false
	_ = syntax.Catch(func() { t.declaration(&d) })
	t.statements = statements
}

// Program runs the statements.
func (t *Translator) Program() *program.Program {
	for _, round := range []*[]func(){&t.lets, &t.statements, &t.rows, &t.commands, &t.starts} {
		for _, run := range *round {
			run()
		}
	}
	t.applySuffixes()
	return t.program
}

// push evaluates a tuple onto the stack, where it stays until pop.
func (t *Translator) push(components []func() atom) []atom {
	base := len(t.stack)
	for _, component := range components {
		value := component()
		t.stack = append(t.stack, value)
	}
	return t.stack[base:]
}

func (t *Translator) pop(tuple []atom) { t.stack = t.stack[:len(t.stack)-len(tuple)] }
