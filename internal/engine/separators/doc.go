// Package separators has the methods that find cuts, a file each.
// They implement relaxation.Separator, and package core lists them.
package separators

// worthwhileShare is the part of the mean gain that a tangent or an envelope must promise.
const worthwhileShare = 0.5
