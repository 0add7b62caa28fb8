// Package refine replaces the points of a front by ones that dominate them:
// with the same integers (local.go), or anywhere in the model (global.go).
// A gap that is proven for the old points therefore holds for the new ones.
package refine
