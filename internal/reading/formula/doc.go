// Package formula builds model expressions from arithmetic formulas.
//
// A formula is an AMPL expression of numbers, names, + - * / ^ (or **),
// parentheses and the functions exp, log (natural), sqrt, abs, sin and cos, in which no
// word is reserved. So -x^2 is -(x^2), and 2^3^2 is 2^(3^2). [Parse] reads a
// formula once; [Formula.Build] then makes an expression for each binding of its names.
package formula
