// Package formattest holds what the tests of all model formats share: seeded
// random programs ([Random]) and a comparison of two programs at random points
// ([Agree]), which together test a writer against its reader, and the bodies of
// fuzz tests and benchmarks.
package formattest
