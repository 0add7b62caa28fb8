// Package model describes a mixed-integer nonlinear program with any number of
// objectives, in Go that reads like the mathematics.
//
// Declare variables on a [Model], combine them into an [Expr], and state
// constraints with [Model.Require] and objectives with [Model.Minimize] and
// [Model.Maximize]. Building never panics and returns no errors: the first
// mistake is kept for [Model.Err], and pareto.Solve reports it.
package model
