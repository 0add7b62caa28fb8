// Package nonconvex relaxes the parts of a model that are not convex: products
// of two variables, and functions of one variable that binaries may switch or scale.
//
// A Part is what it stands for, and never changes. A Hull is a Part within the
// box of a search node: it propagates bounds, separates the convex envelope, and
// tells how far any linear inequality in its variables holds in that box. The
// last is what lets a cut outlive its node: it keeps its coefficients and gets a new right side.
//
// Start with part.go and hull.go. Shape, in shape.go, knows where a function's curvature changes.
package nonconvex
