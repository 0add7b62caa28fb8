// Package mps reads and writes MPS files, fixed and free, and .mop files, which
// are MPS files with an N row for each objective. docs/formats.md lists the
// sections, and what is chosen where dialects disagree.
//
// Start at [Read]: it splits each line into fields and hands them to the method
// of the current section, which fills in a quadratic.Model.
package mps
