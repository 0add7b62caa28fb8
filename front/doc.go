// Package front has points, fronts, and the indicators that compare fronts.
//
// The methods work on a [Point] and return a [Result], with all objectives
// minimized. A [Front] is the same in the model's own signs and variables.
// [Hypervolume] measures one front, and [Assess] compares several.
package front
