package checkpoint

import (
	"bufio"
	"crypto/sha256"
	"fmt"

	"github.com/pareto-minlp/pareto/internal/expr"
	"github.com/pareto-minlp/pareto/internal/program"
)

// Fingerprint identifies a model by its mathematics and the order of its parts, without its names.
type Fingerprint [sha256.Size]byte

// FingerprintOf returns the fingerprint of p.
func FingerprintOf(p *program.Program) Fingerprint {
	sum := sha256.New()
	w := bufio.NewWriter(sum)
	write := func(n *expr.Node) {
		if n.Var != nil {
			fmt.Fprintf(w, " x%d", n.Var.Index)
		} else {
			fmt.Fprintf(w, " %d:%d:%b%b", n.Op, len(n.Args), n.Value, n.Coefs)
		}
	}
	for _, v := range p.Variables() {
		fmt.Fprintf(w, "\nvariable %b %b %t", v.Lower, v.Upper, v.Integer)
	}
	for _, c := range p.Constraints() {
		fmt.Fprintf(w, "\nconstraint %b %b", c.Lower, c.Upper)
		c.Body.Walk(write)
	}
	for _, o := range p.Objectives() {
		fmt.Fprintf(w, "\nobjective %t", o.Maximize)
		o.Body.Walk(write)
	}
	for _, s := range p.Semicontinuous() {
		fmt.Fprintf(w, "\nsemicontinuous %d %b %b", s.Variable.Index, s.On.Lower, s.On.Upper)
	}
	for _, s := range p.OrderedSets() {
		fmt.Fprintf(w, "\nset %d", s.Width)
		for _, v := range s.Members {
			fmt.Fprintf(w, " %d", v.Index)
		}
	}
	_ = w.Flush() // a hash takes everything
	return Fingerprint(sum.Sum(nil))
}
