// Package epanet reads one steady state of a network of pipes, junctions and
// reservoirs from an EPANET input file (Rossman et al. 2020, EPANET 2.2 User
// Manual). Whatever else would change its heads or flows is refused by name.
//
// Start at [Read]. Every error is an *input.Error.
package epanet
