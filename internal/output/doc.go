// Package output writes the results of a run and reads them back: the front
// and the solutions as CSV, the summary as JSON, and a table for a terminal.
//
// Start with [Front], which is what a front file holds. [Metrics] and
// [Comparison] set several fronts side by side. Subpackage figure draws fronts,
// and subpackage destination puts any of these safely on disk.
package output
