// Package reform turns a model into other forms of it: the extended form that every
// method works on, perspective forms, and piecewise-linear forms.
//
// Start with form.go.
package reform
