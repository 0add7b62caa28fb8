package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/bench/internal/harness"
	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/model"
)

// instance is an NLP with a starting value for each variable.
type instance struct {
	name  string
	model *program.Program
	start []float64
}

// group is the instances that share a row of the table.
type group struct {
	name      string
	instances []instance
}

// family builds instances whose sizes go from least to most.
type family struct {
	name        string
	build       func(b *builder, size int)
	least, most int
}

var families = []family{
	{"power flow", powerFlow, 6, 40},
	{"pooling", pooling, 2, 7},
	{"water network", waterNetwork, 3, 8},
	{"optimal control", optimalControl, 20, 150},
	{"electrons", electrons, 5, 25},
	{"hanging chain", hangingChain, 10, 100},
	{"largest polygon", largestPolygon, 5, 20},
}

// builder is a model under construction, with its dice and its start.
type builder struct {
	*model.Model
	harness.Dice
	start []float64
}

func (b *builder) variable(lower, upper, start float64) model.Expr {
	b.start = append(b.start, start)
	return b.Continuous(fmt.Sprint("x", len(b.start)), lower, upper)
}

func (b *builder) free(start float64) model.Expr { return b.variable(math.Inf(-1), math.Inf(1), start) }

// somewhere declares a variable that starts at random within its bounds.
func (b *builder) somewhere(lower, upper float64) model.Expr {
	return b.variable(lower, upper, b.Uniform(lower, upper))
}

func (b *builder) require(c model.Constraint) {
	b.Require(fmt.Sprint("c", len((*program.Program)(b.Model).Constraints())), c)
}

// instance returns number i of count.
func (f family) instance(seed, i, count int) instance {
	b := &builder{Model: model.New(), Dice: harness.NewDice(seed, i)}
	f.build(b, f.least+(f.most-f.least)*i/max(count-1, 1))
	return instance{fmt.Sprint(f.name, " ", i+1), (*program.Program)(b.Model), b.start}
}

// groups returns the files that were named and can be read, or else the families.
func (s *settings) groups() (groups []group, err error) {
	if len(s.files) > 0 {
		files := group{name: "files"}
		for _, path := range s.files {
			if in, unread := readInstance(path); unread != nil {
				err = errors.Join(err, unread)
			} else {
				files.instances = append(files.instances, in)
			}
		}
		if len(files.instances) == 0 {
			return nil, err
		}
		return []group{files}, err
	}
	for _, f := range families {
		if s.only.MatchString(f.name) {
			g := group{name: f.name}
			for i := range s.count {
				g.instances = append(g.instances, f.instance(s.seed, i, s.count))
			}
			groups = append(groups, g)
		}
	}
	if len(groups) == 0 {
		return nil, fmt.Errorf("no family matches -only %s", &s.only)
	}
	return groups, nil
}

// readInstance reads a text .nl file. A variable without a starting value starts at zero, as in AMPL.
func readInstance(path string) (instance, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return instance{}, fmt.Errorf("%w; flags go before the files", err)
	}
	if filepath.Ext(path) != ".nl" || !strings.HasPrefix(string(text), "g") {
		return instance{}, fmt.Errorf("%s: this is not a text .nl file; pareto convert writes one", path)
	}
	p, err := harness.Load([]string{path}, "")
	if err != nil {
		return instance{}, err
	}
	if len(p.Objectives()) != 1 || slices.ContainsFunc(p.Variables(), func(v *expr.Variable) bool { return v.Integer }) {
		return instance{}, fmt.Errorf("%s: Ipopt takes one objective and no integer variables", path)
	}
	in, left := instance{filepath.Base(path), p, make([]float64, len(p.Variables()))}, 0
	for line := range strings.Lines(string(text)) { // Load has checked the segment.
		var j int
		var value float64
		if left == 0 {
			_, _ = fmt.Sscanf(line, "x%d", &left)
		} else if _, err := fmt.Sscan(line, &j, &value); err == nil {
			if left--; j < len(in.start) {
				in.start[j] = value
			}
		}
	}
	return in, nil
}

// value returns the objective to minimize at x, or infinity if x is not feasible.
func (in instance) value(x []float64) float64 {
	y, err := in.model.Accept(x, program.Feasibility)
	if err != nil {
		return math.Inf(1)
	}
	return y[0]
}

// describe prints a value in the model's own sign, with the solver's status.
func (in instance) describe(o outcome) string {
	if math.IsInf(o.value, 1) {
		return fmt.Sprintf("no feasible point (%s)", o.status)
	}
	return fmt.Sprintf("%.7g (%s)", in.model.Objectives()[0].Sign()*o.value, o.status)
}
