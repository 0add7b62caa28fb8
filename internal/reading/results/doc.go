// Package results reads back what package output has written, also after a spreadsheet
// has saved it: start with [ReadFronts], [ReadSolutions] and [ApplySummary].
package results
