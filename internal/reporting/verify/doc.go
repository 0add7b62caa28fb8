// Package verify checks saved solutions, and their front, against a model, which
// need not be one that can be solved. Start with [Solutions].
package verify
