// Package parts is the folder of a run that is split into parts:
//
//	plan                      the coarse front and the boxes; it never changes
//	parts/7.checkpoint        what part 7 has so far
//	parts/7.result            the same, once its search has ended
//
// Each file is replaced all at once and is true on its own, so the folder needs no locks and
// may be read at any time. A second search of a part can replace a checkpoint, but never a result by
// less. No file holds a path, or anything of the reformulation. Start with [Open].
package parts
