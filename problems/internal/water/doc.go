// Package water models the design of a water network: one diameter from a
// catalogue for each pipe, at the least cost and with the most pressure to spare
// (D'Ambrosio 2009, chapter 7).
//
// Start at [Read]. Package epanet reads the network, choices.go lists the ways to
// build each pipe, and model.go states the model. bounds.go proves the ranges
// that its relaxation rests on.
package water
