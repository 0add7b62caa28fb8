// Package catalog lists the embedded examples and hands out their files.
//
// The files are the output of package generate. After changing a generator,
// rewrite them with
//
//	go test ./internal/catalog -update
package catalog
