// Package quadratic converts between expressions and their coefficients as
// polynomials of degree two, which is how most model files hold them.
//
// [Of] expands one expression and [Form.Node] builds one. A [Model] is a whole
// program in that shape: the MPS and LP readers fill one in, and their writers
// print one.
package quadratic
