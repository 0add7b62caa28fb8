// Package pick narrows a front to the [Candidates] within a user's limits, and says
// what is proven about a choice among them. The rules that choose are in package regret.
package pick
