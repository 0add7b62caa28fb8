// Package archive keeps the nondominated points found so far, and the local upper
// bounds that describe what they leave uncovered. All objectives are minimized here.
//
// Start with archive.go. The workers of a search use it through view.go.
package archive
