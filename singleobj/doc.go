// Package singleobj is the single-objective core for programs in extended form.
//
// Its centre is the Relaxation: one linear outer approximation, with one basis
// and one set of cuts, that follows a search from node to node and from goal to
// goal. Minimize (search.go) runs LP/NLP-based branch-and-cut on it, and package
// mobb its own tree.
//
// Start with relaxation.go, then tighten.go.
package singleobj
