// Package checkpoint is the file from which a search resumes: its solutions, in
// the user's own variables, and what is proven, in the user's own objectives.
// It holds nothing of the reformulation, so any release can go on from it.
//
// Start with [Open]; [State.Write] describes the layout.
package checkpoint
