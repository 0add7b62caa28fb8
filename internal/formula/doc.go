// Package formula reads arithmetic formulas and builds model expressions from them.
//
//	sum     = product {("+" | "-") product}
//	product = signed {("*" | "/") signed}
//	signed  = ("+" | "-") signed | power
//	power   = atom [("^" | "**") signed]
//	atom    = number | name | function "(" sum ")" | "(" sum ")"
//
// So -x^2 is -(x^2), and 2^3^2 is 2^(3^2). The functions are exp, log (natural),
// sqrt and abs. [Parse] reads a formula once; [Formula.Build] then makes an
// expression for each binding of its names.
package formula
