package main

import (
	"testing"

	"github.com/pareto-minlp/pareto"
)

func TestResultCodes(t *testing.T) {
	for status, want := range map[pareto.Status][2]int{ // Without a point, and with one.
		pareto.Complete: {500, 0}, pareto.Heuristic: {500, 100}, pareto.Infeasible: {200, 200}, pareto.Unbounded: {300, 300},
		pareto.TimeLimit: {470, 400}, pareto.Interrupted: {471, 401}, pareto.Stalled: {472, 402},
	} {
		for points, code := range want {
			if got := resultCode(&pareto.Result{Status: status, Points: make([]pareto.Point, points)}); got != code {
				t.Errorf("%s with %d points: got %d, want %d", status, points, got, code)
			}
		}
	}
}

func TestBalancedPoint(t *testing.T) {
	for name, c := range map[string]struct {
		points [][]float64 // The first objective is maximized.
		want   int
	}{
		"one point":                {[][]float64{{1, 2, 3}}, 0},
		"units do not matter":      {[][]float64{{0, 0, 1}, {0.3, 1e5, 1}, {0.6, 4e5, 1}, {1, 1e6, 1}}, 2},
		"rounding is not a range":  {[][]float64{{0, 0, 1}, {5, 5, 1 + 1e-15}, {10, 10, 1}}, 1},
		"the sum breaks a tie":     {[][]float64{{0, 0, 10}, {5, 3, 4}, {5, 4, 1}, {10, 10, 0}}, 2},
		"the first breaks another": {[][]float64{{0, 0, 0}, {1, 1, 0}}, 0},
	} {
		result := &pareto.Result{Objectives: []pareto.Objective{{Maximize: true}, {}, {}}}
		for _, values := range c.points {
			result.Points = append(result.Points, pareto.Point{Objectives: values})
		}
		if got := balancedPoint(result); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}
