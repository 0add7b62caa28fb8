// Package output writes a front in the forms that pareto solve does: its points
// ([WriteFront]) and solutions ([WriteSolutions]) as CSV, its run as JSON
// ([WriteSummary]), a figure ([WritePlot]), and a web page ([WritePage]).
//
// The Front methods of a pareto.Result and a reform.Form give a front to write.
package output
