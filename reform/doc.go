// Package reform turns a model into other forms of it.
//
// [Extend] builds the extended form, on which every method works. It substitutes defined
// variables, finds on/off variables, gives convex terms and nonconvex parts variables of
// their own, and presolves; extend.go lists the steps. [Form.AP2R] is a perspective form
// as a model, and [Approximate] a piecewise-linear one.
package reform
