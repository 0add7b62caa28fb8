// Package plan arranges a solution as a table with a row for each period or item,
// and as a schedule to draw. Start with [New]; rows.go chooses the rows.
package plan
