// Package front keeps the nondominated points found so far and describes what
// they leave uncovered. It also has the indicators that compare
// fronts. All objectives are minimized here.
//
// Start with archive.go, or with assessment.go for the indicators.
package front
