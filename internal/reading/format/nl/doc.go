// Package nl reads and writes the .nl files through which AMPL and Pyomo hand
// a model to a solver, and writes the .sol file that answers one.
//
// The format is that of D. M. Gay, "Writing .nl Files" (2005): a header of ten
// lines of text, then segments in text or binary that each start with a letter.
// Reading has two steps, so that nothing is allocated on the header's word:
// segments.go collects what the file holds, and read.go builds the program.
package nl
