package tuples

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// Atom is a number other than NaN, or a string of some [Strings]. Atoms are
// equal if their bits are: a string is its serial number inside a NaN.
type Atom uint64

const stringTag Atom = 0xFFF8 << 48

// Number returns the atom for x, which must not be NaN.
func Number(x float64) Atom {
	if x == 0 { // There is one zero.
		return 0
	}
	return Atom(math.Float64bits(x))
}

// IsString reports whether a is a string.
func (a Atom) IsString() bool { return a >= stringTag }

// Float returns the number that a is, or NaN for a string.
func (a Atom) Float() float64 { return math.Float64frombits(uint64(a)) }

// Strings gives each string its atom. The zero value is ready for use.
type Strings struct {
	atoms map[string]Atom
	texts []string
}

// Atom returns the atom for text.
func (s *Strings) Atom(text string) Atom {
	a, known := s.atoms[text]
	if !known {
		if s.atoms == nil {
			s.atoms = map[string]Atom{}
		}
		a = stringTag + Atom(len(s.texts))
		s.atoms[text], s.texts = a, append(s.texts, text)
	}
	return a
}

// significantDigits is the precision with which MathProg turns a number into a string.
const significantDigits = 15

// Text returns a string as it is, and a number as MathProg converts it.
func (s *Strings) Text(a Atom) string {
	if a.IsString() {
		return s.texts[a-stringTag]
	}
	return strconv.FormatFloat(a.Float(), 'g', significantDigits, 64)
}

// Compare orders numbers by value, before strings in the order of their bytes.
func (s *Strings) Compare(a, b Atom) int {
	switch {
	case a.IsString() && b.IsString():
		return strings.Compare(s.Text(a), s.Text(b))
	case a.IsString():
		return 1
	case b.IsString():
		return -1
	}
	return cmp.Compare(a.Float(), b.Float())
}

// Name returns name[a,b] for the subscripts a and b, and the bare name for none.
func (s *Strings) Name(name string, subscripts []Atom) string {
	if len(subscripts) == 0 {
		return name
	}
	text := append(make([]byte, 0, 64), name...)
	for i, a := range subscripts {
		text = append(text, "[,"[min(i, 1)])
		if a.IsString() {
			text = append(text, s.Text(a)...)
		} else {
			text = AppendNumber(text, a.Float())
		}
	}
	return string(append(text, ']'))
}

// AppendNumber prints a subscript with the fewest digits that tell it from any other.
func AppendNumber(text []byte, x float64) []byte {
	if x == math.Trunc(x) && math.Abs(x) < maxExact {
		return strconv.AppendInt(text, int64(x), 10)
	}
	return strconv.AppendFloat(text, x, 'g', -1, 64)
}

// maxExact is where whole numbers stop being exact.
const maxExact = 1 << 53
