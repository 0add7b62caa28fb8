// Local compares the local solves of pareto with Ipopt on nonconvex NLPs, and
// prints Markdown tables of who finds a feasible point and whose is better:
//
//	go run ./bench/local                   # seeded instances of each family
//	go run ./bench/local -seed 2 -count 20 -only pooling -details
//	go run ./bench/local a.nl b.nl         # your own, as text
//
// Both get the same .nl file with the same starting values. Pareto runs as
// "pareto solve --assume-convex --start", and Ipopt as "ipopt -AMPL" with its
// default settings. If ipopt is not on PATH, pareto runs alone. Where a local
// solve fails, pareto tries other starts by itself, and Ipopt does not.
//
// Neither solver's status counts. A point is feasible if it passes the check of
// pareto verify, and its objective value is computed from the model.
package main
