// Package generate makes seeded random instances, as the files a user would
// write. [Hydro], [Knapsack] and [Portfolio] give a TOML file and its table,
// and [Water] also an EPANET file.
// [Thermal], [Sensors], [Network] and [Facility] give one of the AMPL models of
// package examples, and data for it.
//
// The caller keeps sizes within the limits that stand beside each.
// All arithmetic is on integers, so a seed gives the same bytes on every platform.
package generate
