// Package harness holds what the benchmark commands share: it builds and runs
// the pareto binary, measures processes, finds Python, draws and saves models,
// and prints Markdown tables.
//
// Start with pareto.go.
package harness
