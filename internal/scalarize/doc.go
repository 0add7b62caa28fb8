// Package scalarize finds points of a front by solving single-objective problems.
package scalarize
