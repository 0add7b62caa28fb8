// Package tuples holds the members of AMPL's sets: atoms, which are numbers or
// strings in one machine word, and ordered sets of tuples of them that are
// searched and sliced in constant time.
package tuples
