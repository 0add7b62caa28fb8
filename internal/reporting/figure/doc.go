// Package figure draws fronts and schedules as PNG, SVG or PDF.
//
// Points are markers and are never joined. Nothing is known about what lies
// between two points of a front, so a dense part reads as a curve and a gap
// stays a gap.
//
// The figures are drawn on gonum/plot's canvases rather than with its Plot
// type. That lets panels share axes, and keeps the eleven other fonts that
// package plot loads at start-up out of every run.
//
// Start with [Write] in options.go. Panels of markers are in layout.go, parallel
// coordinates in parallel.go, and schedules in schedule.go.
package figure
