// Package catalog lists the embedded examples and hands out their files.
//
// The files are the output of package generate, which copies the AMPL models
// from among them. After changing a generator,
// rewrite them with
//
//	go test ./internal/instances/catalog -update
package catalog
