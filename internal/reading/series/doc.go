// Package series reads a table with a row for each period, as it was downloaded.
// What it skips, reorders or assumes is listed in notes, and what could shift a
// value to the wrong period is an error.
//
// [Open] finds the rows and their times. [File.Horizon] takes the periods of a
// window from them, and [File.Resample] gives another file's values to those periods.
package series
