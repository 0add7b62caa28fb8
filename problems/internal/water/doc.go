// Package water models the design of a water network: one diameter from a
// catalogue for each pipe, at the least cost and with the most pressure to spare
// (D'Ambrosio 2009, chapter 7).
//
// [Read] takes the TOML file, package epanet the network, and [Problem.Model]
// states the model. bounds.go proves the ranges that its relaxation rests on.
package water
