// Package destination writes files so that a long run is never lost and a
// reader never sees half of one.
//
// [Check] tries a destination before the work starts, and [File.Write] fills it
// afterwards under a temporary name that it then renames. Devices, pipes and
// the standard streams are written in place.
package destination
