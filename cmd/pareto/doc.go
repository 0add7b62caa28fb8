// Pareto computes Pareto fronts of mixed-integer nonlinear programs, with a
// proof of how close they are.
//
// Usage:
//
//	pareto solve FILE [flags]      compute a front
//	pareto check FILE              say what was read, without solving
//	pareto plot FRONT.csv... --out FIGURE.png
//	pareto explore FRONT.csv... --out PAGE.html
//	pareto pick FRONT.csv [RULE]   choose a point, or a few
//	pareto verify FILE --solutions F
//	pareto split FILE --parts N --dir RUN
//	pareto work RUN --part K       solve one part of a split front
//	pareto merge RUN [flags]       join the parts
//	pareto compare FILE [flags]    run several methods on one model
//	pareto metrics FRONT.csv...    print the quality indicators of fronts
//	pareto convert FILE --out F    write a model in another format
//	pareto example [NAME]          list the examples, or write one out
//	pareto generate KIND [flags]   write a seeded random instance
//
// An AMPL model may be followed by its data file.
//
// docs/commands.md lists the flags and exit statuses. Each command has a file
// of its name; main.go puts them together.
package main
