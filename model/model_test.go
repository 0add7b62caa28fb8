package model_test

import (
	"math"
	"strings"
	"testing"

	"github.com/pareto-minlp/pareto/model"
)

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}

func TestMistakesAreRemembered(t *testing.T) {
	for want, mistake := range map[string]func(m *model.Model, x model.Expr){
		`"x" is declared twice`: func(m *model.Model, x model.Expr) { m.Define("x", x) },
		"needs a name":          func(m *model.Model, x model.Expr) { m.Minimize("", x) },
		"above its upper":       func(m *model.Model, _ model.Expr) { m.Integer("n", 2, 1) },
		"bound that is not a":   func(m *model.Model, x model.Expr) { m.Require("c", x.AtMost(model.Const(math.NaN()))) },
		"wrong side":            func(m *model.Model, x model.Expr) { m.Require("c", x.AtLeast(model.Const(math.Inf(1)))) },
		`"f" has a constant`:    func(m *model.Model, x model.Expr) { m.Minimize("f", x.Div(model.Const(0))) },
		`"g" has a constant`:    func(m *model.Model, x model.Expr) { m.Minimize("g", model.Dot([]float64{1, 2}, []model.Expr{x})) },
		"another model":         func(m *model.Model, _ model.Expr) { m.Minimize("f", model.New().Binary("y")) },
		"not in the model":      func(m *model.Model, _ model.Expr) { m.SetUnit("f", "m") },
		"too large": func(m *model.Model, x model.Expr) {
			for range 100 {
				x = x.Plus(x)
			}
			m.Minimize("f", x)
		},
	} {
		m := model.New()
		mistake(m, m.Continuous("x", 0, 1))
		wantError(t, m.Err(), want)
	}
}

func TestCheck(t *testing.T) {
	m := model.New()
	x, n := m.Continuous("x", -1, 2000), m.Integer("n", 0, 5)
	m.Require("sum", model.Const(1000).AtLeast(x.Plus(n)))
	m.Maximize("f", model.Log(x))
	if err := m.Check([]float64{999.0009, 1}); err != nil {
		t.Errorf("a solution within the tolerance gives %v", err)
	}
	wantError(t, m.Check([]float64{999.0011, 1}), `constraint "sum"`)
	wantError(t, m.Check([]float64{-2, 1}), `variable "x"`)
	wantError(t, m.Check([]float64{math.NaN(), 1}), `variable "x"`)
	wantError(t, m.Check([]float64{1, 1 + 1e-12}), "whole number")
	wantError(t, m.Check([]float64{-1, 1}), `objective "f" is undefined`)
	wantError(t, m.Check([]float64{1}), "1 values for 2 variables")
}

func TestSineAndCosine(t *testing.T) {
	x := model.New().Continuous("x", 0, 1)
	wave, at := model.Sin(x).Plus(model.Cos(x).Times(2)), []float64{math.Pi / 6}
	value, slope := wave.Value(at), wave.Derivative(x).Value(at)
	if math.Abs(value-(0.5+math.Sqrt(3))) > 1e-12 || math.Abs(slope-(math.Sqrt(3)/2-1)) > 1e-12 {
		t.Errorf("the value is %g and the slope %g", value, slope)
	}
}
