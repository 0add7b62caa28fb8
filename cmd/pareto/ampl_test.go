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
