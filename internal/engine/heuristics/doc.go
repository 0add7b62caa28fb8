// Package heuristics has the methods that look for points, a file each.
// They implement node.Heuristic, and package core lists them.
package heuristics
