// Package portfolio divides a budget among assets for the least variance and
// the greatest mean return (Markowitz, 1952), with optional limits on how many
// assets are held and on the weight of each.
//
// [Read] takes the limits from a TOML file. [Problem.Model] reads the assets,
// from an OR-Library file or a table of prices or returns, and builds the model.
package portfolio
