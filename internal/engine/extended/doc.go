// Package extended is the form that every method works on: linear rows and objectives,
// terms w >= f(x) with f convex in one variable, and nonconvex parts. Outer approximation
// needs far fewer cuts in this form than in the original one (Tawarmalani and Sahinidis 2005).
//
// Package reform builds a Form, and nothing changes it after that. Start with form.go.
package extended
