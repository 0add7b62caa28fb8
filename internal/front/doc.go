// Package front keeps the nondominated points found so far and describes what
// they leave uncovered. All objectives are minimized here.
//
// Start with archive.go.
package front
