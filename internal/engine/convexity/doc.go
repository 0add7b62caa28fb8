// Package convexity holds the rules by which an expression is convex. A rule proves that by
// construction: it rewrites the expression as rows and as terms of one variable, whose
// curvature interval arithmetic decides. If none applies, the error says what stood in the way.
//
// Start with linearize.go, whose decompose chooses the rule.
package convexity
