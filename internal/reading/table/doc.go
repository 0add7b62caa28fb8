// Package table is the one reader of tables. It takes them as spreadsheets save
// them: as .xlsx workbooks, or separated by commas, semicolons, tabs or bars,
// with decimal points or commas, title rows, blank rows, and any letter case or
// spacing in the header. What could mean two things is an error that names the cell.
//
// Start at [File.Table] or [ReadResult], find columns with [Table.Column], and
// read cells with [Table.Number] and [Table.Name]. [File.Across] and [Table.Stack]
// reshape tables whose records run across the columns. Every error is an *input.Error.
package table
