// Package propagators has the methods that narrow the box of a node, a file each.
// They implement node.Propagator, and package core lists them.
package propagators

// leastTightening is the share of its range by which a bound of a continuous variable must move to be worth the work.
const leastTightening = 0.1
