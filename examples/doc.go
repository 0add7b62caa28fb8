// Package examples embeds the instance files in this directory. To load one by
// name, use problems.Example.
package examples

import "embed"

// Files holds each example's TOML file and those that it names, or its model and data.
//
//go:embed *.toml *.csv *.inp *.mod *.dat
var Files embed.FS
