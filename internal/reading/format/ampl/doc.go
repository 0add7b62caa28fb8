// Package ampl reads and writes models in AMPL and in GNU MathProg, its free subset.
//
// [Read] passes the statements that package syntax parses to package translate,
// which expands them over the sets of package tuples. [Write] prints a flat model.
// docs/formats.md lists what is supported.
package ampl
