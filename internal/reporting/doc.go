// Package reporting holds what all reports on fronts share: a [Front] with its labels,
// numbers and names as people and spreadsheets read them, and tables ([Sheet]).
//
// Its subpackages each make one report, for package output or for a command.
package reporting
