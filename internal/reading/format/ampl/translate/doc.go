// Package translate turns the statements of an AMPL model into a program.
//
// Each statement is compiled as it arrives (compile.go): names are resolved,
// types are checked, and every expression becomes a closure. Once all data is
// in, the statements run in order (translator.go). Members of computed sets and
// parameters are evaluated on first use and kept (entity.go), which is what
// makes recursive definitions work. All loops are in indexing.go, and draw on
// the budget in limits.go.
//
// Mistakes unwind through syntax.Position.Fail.
package translate
