// Package examples embeds the instance files in this directory. To load one by
// name, use problems.Example.
package examples

import "embed"

// Files holds each example's TOML file and its table.
//
//go:embed *.toml *.csv
var Files embed.FS
