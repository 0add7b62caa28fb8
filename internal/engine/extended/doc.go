// Package reform rewrites a program, once, into the extended form that every
// solver here works on: linear rows and objectives, plus terms w >= f(x) with f
// convex in one variable. Outer approximation needs far fewer cuts in this
// form than in the original one (Tawarmalani and Sahinidis 2005).
//
// Start with extended.go, whose Extend lists the steps.
package extended
