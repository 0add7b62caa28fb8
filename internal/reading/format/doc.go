// Package format tells the formats of model files apart and hands each file to
// the subpackage that reads or writes it.
//
// [Open] loads a file, [File.Format] recognizes it and [Read] builds its program.
// A [Target] goes the other way.
package format
