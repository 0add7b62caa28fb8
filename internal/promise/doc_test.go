// Package promise tests the whole solver against oracles: enumeration, closed forms, and the
// debug solution. It has tests only.
//
// Start with promise_test.go.
package promise
