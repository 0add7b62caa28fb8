// Package generate makes seeded random instances of the built-in problems, as
// the files a user would write. See [Hydro] and [Knapsack].
//
// All arithmetic is on integers, so a seed gives the same bytes on every platform.
package generate
