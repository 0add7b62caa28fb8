// Package branching has the rules that split a node, a file each.
// They implement node.Rule, and package core lists them.
package branching
