// Package quadratic converts between an expression and its coefficients as a
// polynomial of degree two, which is how most model files hold it. [Of] expands
// an expression and [Form.Node] builds one.
package quadratic
