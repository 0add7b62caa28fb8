// Package table is the one CSV reader. It takes tables as spreadsheets save
// them: separated by commas, semicolons, tabs or bars, with decimal points or
// commas, title rows, blank rows, and any letter case or spacing in the header.
// What could mean two things is an error that names the cell.
//
// Start at [Read] or [Parse], find columns with [Table.Column], and read cells
// with [Table.Number]. Every error is an *input.Error.
package table
