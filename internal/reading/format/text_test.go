package format

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/input"
)

type (
	// Reader is the Read function of a format that is text.
	Reader func(file, text string) (*program.Program, error)
	// Writer is the Write function of a format.
	Writer func(io.Writer, *program.Program) error
)

// Text returns what write makes of p, which must fit.
func Text(t testing.TB, write Writer, p *program.Program) string {
	t.Helper()
	var text strings.Builder
	if err := write(&text, p); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// CheckText is the body of a fuzz test. Any text must give an error with a line,
// or a program that is either refused by write or can be read again.
func CheckText(t *testing.T, text string, read Reader, write Writer) {
	p, err := read("fuzz", text)
	if err != nil {
		if failure, ok := errors.AsType[*input.Error](err); !ok || failure.Line == 0 {
			t.Fatalf("%v has no line", err)
		}
		return
	}
	var written strings.Builder
	if write(&written, p) != nil {
		return
	}
	again, err := read("written", written.String())
	if err != nil || len(again.Variables()) != len(p.Variables()) || len(again.OrderedSets()) != len(p.OrderedSets()) {
		t.Fatalf("got %s from\n%s", Describe(again, err), &written)
	}
}

// timeReading times reading a million nonzeros: 50,000 rows of 20 among 100,000 variables.
func timeReading(b *testing.B, read Reader, write Writer) {
	const variables, rows, perRow = 100_000, 50_000, 20
	random, p := rand.New(rand.NewPCG(1, 0)), &program.Program{}
	leaves := make([]*expr.Node, variables)
	for j := range leaves {
		leaves[j] = expr.Var(p.AddVariable(expr.Variable{Name: "x" + strconv.Itoa(j), Upper: 1}))
	}
	p.AddObjective(program.Objective{Name: "cost", Body: leaves[0]})
	for i := range rows {
		coefs, args := make([]float64, perRow), make([]*expr.Node, perRow)
		for k := range args {
			coefs[k], args[k] = random.Float64(), leaves[k+perRow*random.IntN(variables/perRow)]
		}
		p.AddConstraint(program.Constraint{Name: "c" + strconv.Itoa(i), Body: expr.Sum(0, coefs, args), Lower: math.Inf(-1), Upper: 1})
	}
	text := Text(b, write, p)
	b.SetBytes(int64(len(text)))
	b.ReportAllocs()
	for b.Loop() {
		if _, err := read("large", text); err != nil {
			b.Fatal(err)
		}
	}
}

// Describe prints what a reader returned, to compare with a model worked out by
// hand: the error, or else the objectives, the constraints, the variables other
// than continuous ones on [0, inf), and the ordered sets, with "; " between them.
func Describe(p *program.Program, err error) string {
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, o := range p.Objectives() {
		sense := "min"
		if o.Maximize {
			sense = "max"
		}
		parts = append(parts, fmt.Sprintf("%s %s: %v", sense, o.Name, o.Body))
	}
	for _, c := range p.Constraints() {
		parts = append(parts, fmt.Sprintf("%s: %v in [%g, %g]", c.Name, c.Body, c.Lower, c.Upper))
	}
	for _, v := range p.Variables() {
		kind, lower, upper := "", v.Lower, v.Upper
		if v.Integer {
			kind = " integer"
		}
		if i := slices.IndexFunc(p.Semicontinuous(), func(s program.Semicontinuous) bool { return s.Variable == v }); i >= 0 {
			kind, lower, upper = kind+" 0 or", p.Semicontinuous()[i].On.Lower, p.Semicontinuous()[i].On.Upper
		}
		if kind != "" || lower != 0 || !math.IsInf(upper, 1) {
			parts = append(parts, fmt.Sprintf("%s%s in [%g, %g]", v.Name, kind, lower, upper))
		}
	}
	for _, s := range p.OrderedSets() {
		part := fmt.Sprintf("S%d %s:", s.Width, s.Name)
		for _, v := range s.Members {
			part += " " + v.Name
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}
