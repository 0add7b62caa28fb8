// Package rlt is the reformulation-linearization technique (Sherali and Adams 1999):
// a linear row times the distance of a variable from its bound is linear in their products.
package rlt
