// Package knapsack chooses quantities of items, for objectives and under limits
// that are sums of one formula over the items.
//
// [Read] and [Problem.Model] build the model of a TOML file and its table of
// items, and [ReadBenchmark] that of a file in a published layout.
package knapsack
