// Package settings reads a TOML file so that every mistake in it, of syntax or
// of meaning, is reported at its line.
//
// [Parse] returns the file's top [Section], whose methods return values by key.
// They return no errors: the first mistake is kept for [Section.Err], and a
// value that is missing or wrong reads as zero.
package settings
