package lp

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/pareto-minlp/pareto/internal/program"
	"github.com/pareto-minlp/pareto/internal/reading/format/quadratic"
)

const (
	// lineWidth is where a sum or a list goes on to the next line.
	lineWidth = 100
	// nameWidth leaves room for a number within the 100 characters that CBC reads.
	nameWidth = 88
)

// Write writes p as an LP file. It writes nothing if p is not linear or quadratic.
// A constraint with two bounds becomes two, since few readers take ranges.
func Write(w io.Writer, p *program.Program) error {
	m, err := quadratic.Export(p, legalName, func(*quadratic.Row) bool { return false })
	if err != nil {
		return err
	}
	out := writer{Writer: bufio.NewWriter(w), Model: m}
	out.mentionUnused()
	out.objectives()
	out.constraints()
	out.bounds()
	out.list("Generals", func(c *quadratic.Column) bool { return c.Integer })
	out.list("Semi-Continuous", func(c *quadratic.Column) bool { return c.Semicontinuous })
	out.sets()
	out.WriteString("End\n")
	return out.Flush()
}

// numberLike matches the start of a name that could be taken for a part of a number or a formula.
var numberLike = regexp.MustCompile(`^([\d.,(]|[eE](\d|$)|$)`)

// reserved holds the words besides headings that some reader gives a meaning.
var reserved = []string{"free", "inf", "infinity", "nan", "subject", "such", "lazy", "user", "multi"}

// legalName keeps to the characters that CPLEX, GLPK and CBC all take: x[a,1] becomes x(a,1).
func legalName(name string) string {
	name = strings.Map(func(r rune) rune {
		switch {
		case r == '[':
			return '('
		case r == ']':
			return ')'
		case 'a' <= r && r <= 'z', 'A' <= r && r <= 'Z', '0' <= r && r <= '9', strings.ContainsRune("!\"#$%&(),.;?@'`{}~", r):
			return r
		}
		return '_'
	}, name)
	if lower := strings.ToLower(name); numberLike.MatchString(name) || headings[lower] != none || slices.Contains(reserved, lower) {
		name = "_" + name
	}
	return name[:min(len(name), nameWidth)]
}

type writer struct {
	*bufio.Writer
	*quadratic.Model
	// width is the length of the line so far.
	width int
}

// put writes a piece of a statement after a blank, on a new line if this one is full.
func (w *writer) put(piece string) {
	if w.width > 0 && w.width+len(piece) >= lineWidth {
		w.endLine()
		w.WriteString("  ")
	}
	w.WriteByte(' ')
	w.WriteString(piece)
	w.width += 1 + len(piece)
}

func (w *writer) endLine() {
	w.WriteByte('\n')
	w.width = 0
}

// mentionUnused adds the columns that no row has to the first objective, with
// a coefficient of zero. Some readers skip or refuse a name that is new in Bounds.
func (w *writer) mentionUnused() {
	used := make([]bool, len(w.Columns))
	for _, r := range slices.Concat(w.Objectives, w.Constraints) {
		for _, t := range r.Linear {
			used[t.Variable.Index] = true
		}
		for _, p := range r.Quadratic {
			used[p.First.Index], used[p.Second.Index] = true, true
		}
	}
	for j, c := range w.Columns {
		if first := w.Objectives[0]; !used[j] {
			first.Linear = append(first.Linear, quadratic.Term{Variable: &c.Variable})
		}
	}
}

// objectives states the sense of the first, and gives those of the other sense a negative weight.
func (w *writer) objectives() {
	several, sense := len(w.Objectives) > 1, w.Objectives[0].Maximize
	heading := "Minimize"
	if sense {
		heading = "Maximize"
	}
	if several {
		heading += " multi-objectives"
	}
	w.WriteString(heading + "\n")
	for _, o := range w.Objectives {
		w.put(o.Name + ":")
		if several {
			weight := 1
			if o.Maximize != sense {
				weight = -1
			}
			fmt.Fprintf(w, " Priority=0 Weight=%d AbsTol=0 RelTol=0", weight)
			w.endLine()
		}
		w.form(o.Form, 2, "] / 2")
		w.endLine()
	}
}

// form writes f with its products multiplied by scale, which closing undoes.
func (w *writer) form(f quadratic.Form, scale float64, closing string) {
	if len(f.Linear) == 0 {
		w.put("0 " + w.Columns[0].Name)
	}
	for _, t := range f.Linear {
		w.put(signed(t.Coef) + " " + w.Columns[t.Variable.Index].Name)
	}
	if len(f.Quadratic) > 0 {
		w.put("+ [")
		for _, p := range f.Quadratic {
			second := " ^2"
			if p.First != p.Second {
				second = " * " + w.Columns[p.Second.Index].Name
			}
			w.put(signed(scale*p.Coef) + " " + w.Columns[p.First.Index].Name + second)
		}
		w.put(closing)
	}
	if f.Constant != 0 {
		w.put(signed(f.Constant))
	}
}

func signed(value float64) string {
	if value < 0 {
		return "- " + quadratic.Number(-value)
	}
	return "+ " + quadratic.Number(value)
}

func (w *writer) constraints() {
	w.WriteString("Subject To\n")
	if len(w.Constraints) == 0 { // GLPK needs one.
		fmt.Fprintf(w, " always: 0 %s >= 0\n", w.Columns[0].Name)
	}
	for _, c := range w.Constraints {
		w.put(c.Name + ":")
		w.form(c.Form, 1, "]")
		switch {
		case c.Lower == c.Upper:
			w.put("= " + quadratic.Number(c.Upper))
		case math.IsInf(c.Lower, -1):
			w.put("<= " + quadratic.Number(c.Upper))
		default:
			w.put(">= " + quadratic.Number(c.Lower))
		}
		w.endLine()
	}
}

func (w *writer) bounds() {
	w.WriteString("Bounds\n")
	for _, c := range w.Columns {
		lower, upper := quadratic.Number(c.Lower), quadratic.Number(c.Upper)
		switch noLower, noUpper := math.IsInf(c.Lower, -1), math.IsInf(c.Upper, 1); {
		case noLower && noUpper:
			fmt.Fprintf(w, " %s free\n", c.Name)
		case noLower:
			fmt.Fprintf(w, " -inf <= %s <= %s\n", c.Name, upper)
		case noUpper:
			fmt.Fprintf(w, " %s >= %s\n", c.Name, lower)
		default:
			fmt.Fprintf(w, " %s <= %s <= %s\n", lower, c.Name, upper)
		}
	}
}

func (w *writer) list(heading string, belongs func(*quadratic.Column) bool) {
	if !slices.ContainsFunc(w.Columns, belongs) {
		return
	}
	w.WriteString(heading + "\n")
	for _, c := range w.Columns {
		if belongs(c) {
			w.put(c.Name)
		}
	}
	w.endLine()
}

func (w *writer) sets() {
	if len(w.Sets) > 0 {
		w.WriteString("SOS\n")
	}
	for _, s := range w.Sets {
		w.put(fmt.Sprintf("%s: S%d::", s.Name, s.Width))
		for _, member := range s.Members {
			w.put(member.Column.Name + ":" + quadratic.Number(member.Weight))
		}
		w.endLine()
	}
}
