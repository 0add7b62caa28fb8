// Package node is the node of a search tree that one worker is at, for the tree of
// package singleobj and that of package mobb alike.
//
// A [Node] ties a box of variables to a relaxation, a goal and the worker's plug-ins.
// A tree enters it with a [Visit] and then only names occasions. The scheduler calls the
// [Propagator], [Heuristic] and branching [Rule] plug-ins that are due, and each of them
// finds the relaxation solved, whatever the one before has done.
//
// Start with node.go, then plugins.go and scheduler.go.
package node
