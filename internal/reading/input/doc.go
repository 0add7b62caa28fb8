// Package input holds what every reader of users' files shares: reading and
// unpacking within a size limit ([Read]), text decoding ([Decode]), the one-line
// [Error] that names a file and a line, and suggestions for misspelt names ([Nearest]).
package input
