// Peer runs pareto and the usual alternative on the same instances, checks that
// they agree, and prints Markdown tables of their time, memory and nodes:
//
//	go run ./bench/peer                  # the built-in instances
//	go run ./bench/peer -quick           # fewer of them, with a smaller budget
//	go run ./bench/peer -only hydro -budget 1h
//	go run ./bench/peer plan.mod plan.dat week.toml
//
// The alternative is an epsilon-constraint loop around each of scip, highs and
// cbc that is on PATH and can take the model, with default settings on one
// thread. It takes two objectives, or solves once for one objective.
//
// The loop proves what pareto proves, and no more: see problem.go for its gap
// and its step. It is told the range of each objective for free. Both sides are
// charged only the solving time that they report, without reading and writing.
// No solve is warm-started from the one before.
//
// A loop that does not fit the budget is estimated from short runs in bands of
// the front (loop.go). The points of each side must cover those of the other
// within the tolerance; if not, the exit status is 1.
package main
