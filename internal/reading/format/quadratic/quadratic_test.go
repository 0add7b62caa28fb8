package quadratic

import (
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/internal/expr"
)

func TestExpansionByHand(t *testing.T) {
	x, y := expr.Var(&expr.Variable{Name: "x"}), expr.Var(&expr.Variable{Name: "y", Index: 1})
	sum := expr.Sum(3, []float64{1, 1}, []*expr.Node{y, x})
	for want, n := range map[string]*expr.Node{
		"9 + 6*x + 6*y + x^2 + 2*x*y + y^2": expr.Pow(sum, 2),
		"3*x - 3*y + x^2 - y^2":             expr.Product(sum, expr.Difference(x, y)),
		"0":                                 expr.Product(expr.Difference(x, x), expr.Pow(y, 2)),
		"the term x*y^2 is neither linear nor quadratic":     expr.Product(x, expr.Pow(y, 2)),
		"the term exp(x) is neither linear nor quadratic":    expr.Product(y, expr.Apply(expr.OpExp, x)),
		"the term (x - y)^3 is neither linear nor quadratic": expr.Difference(x, expr.Pow(expr.Difference(x, y), 3)),
	} {
		form, err := Of(n)
		got := form.Node([]*expr.Node{x, y}).String()
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%v: got %s, want %s", n, got, want)
		}
	}
}

func TestHugeSquareIsRefused(t *testing.T) {
	var coefs []float64
	var args []*expr.Node
	for j := range 5000 {
		coefs, args = append(coefs, 1), append(args, expr.Var(&expr.Variable{Name: "x", Index: j}))
	}
	if _, err := Of(expr.Pow(expr.Sum(0, coefs, args), 2)); err == nil || !strings.Contains(err.Error(), "more than 20000000 products") {
		t.Errorf("got %v", err)
	}
}
