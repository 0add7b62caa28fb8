// Peer runs pareto and the usual alternative on the same instances, checks that
// they agree, and prints Markdown tables of their time, memory and nodes, and of
// the ratio against the best loop:
//
//	go run ./bench/peer                  # the built-in instances
//	go run ./bench/peer -quick           # fewer of them, with a smaller budget
//	go run ./bench/peer -only 'hydro|valley' -budget 1m
//	go run ./bench/peer plan.mod plan.dat week.toml
//
// The alternative is an epsilon-constraint loop around each solver of package
// peers that is installed and can take the model. HiGHS and SCIP stay warm from
// solve to solve. The loop takes two objectives, or solves once for one.
//
// The loop proves what pareto proves, and no more: see problem.go for its gap
// and its step. It is told the range of each objective for free. Both sides are
// charged only their solving time, without starting, reading and writing.
//
// A loop that does not fit the budget is estimated from short runs in bands of
// the front (loop.go). The points of each side must cover those of the other
// within the tolerance; if not, the exit status is 1.
package main
