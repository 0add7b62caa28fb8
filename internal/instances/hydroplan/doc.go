// Package hydroplan says how to show the plan of a hydro plant. It is the part of
// problems/internal/hydro that reports need, which know a plant only by the names in its solutions.
package hydroplan
