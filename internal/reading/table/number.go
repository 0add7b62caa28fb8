package table

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/gocarina/gocsv"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// decimalMarks is a set of the characters that can start a fraction.
type decimalMarks uint8

const (
	decimalPoint decimalMarks = 1 << iota
	decimalComma
)

// Numbers with separators between thousands.
var (
	groupedWithPoint = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((,\d{3})+|( \d{3})+|('\d{3})+)(\.\d+)?$`)
	groupedWithComma = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}((\.\d{3})+|( \d{3})+|('\d{3})+)(,\d+)?$`)
)

var typography = strings.NewReplacer("−", "-", "–", "-", "\u00A0", " ", "\u202F", " ", "\u2009", " ", "’", "'")

// Number returns a cell as a finite number.
//
// A cell such as 1,234 or 1.234 may be a fraction or a thousand times more. It
// is read as a fraction if other cells show that its mark is the decimal one,
// and is an error otherwise.
func (t *Table) Number(row Row, column int) (float64, error) {
	cell := row.Cells[column]
	value, mark, ok := parseCell(cell)
	switch {
	case !ok:
		return 0, t.notANumber(row, column)
	case isAmbiguous(cell) && t.marksOf(column) != mark:
		return 0, t.Mistake(row, column, "holds %s, which is ambiguous; write %s if it is a whole number, or %s0 if it is a fraction",
			input.Quote(cell), without(plainAmount(cell), ",."), plainAmount(cell))
	}
	return value, nil
}

func (t *Table) notANumber(row Row, column int) error {
	if err := t.checkValue(row, column); err != nil {
		return err
	}
	if cell := row.Cells[column]; cell != "" {
		return t.Mistake(row, column, "holds %s, which is not a finite number", input.Quote(cell))
	}
	return t.Mistake(row, column, "is empty; it needs a number")
}

// Bounded is [Table.Number] for the data of an instance, which must be within
// input.MaxMagnitude.
func (t *Table) Bounded(row Row, column int) (float64, error) {
	value, err := t.Number(row, column)
	if math.Abs(value) > input.MaxMagnitude {
		return 0, t.Mistake(row, column, "holds %g, beyond the limit of %g", value, input.MaxMagnitude)
	}
	return value, err
}

// parseCell returns a cell's value and its decimal mark, if it has one. It reads
// an ambiguous cell as a fraction.
func parseCell(cell string) (value float64, mark decimalMarks, ok bool) {
	cell = plainAmount(cell)
	if strings.ContainsFunc(cell, func(r rune) bool { return r >= utf8.RuneSelf }) {
		cell = typography.Replace(cell)
	}
	if !strings.ContainsAny(cell, " '") && strings.Count(cell, ",")+strings.Count(cell, ".") <= 1 {
		return parseUngrouped(cell)
	}
	switch {
	case groupedWithPoint.MatchString(cell):
		return parseUngrouped(without(cell, ", '"))
	case groupedWithComma.MatchString(cell):
		return parseUngrouped(without(cell, ". '"))
	}
	return 0, 0, false
}

const currency = `(?:[A-Z]{0,2}\p{Sc}|EUR|USD|GBP|CHF|NOK|SEK|DKK|kr\.?|zł)`

// amount matches a number with a currency, and with a minus sign or an accountant's parentheses on either side of that.
var amount = regexp.MustCompile(`^([(−–-]?)\pZ*(?:` + currency + `\pZ*([(−–-]?))?\pZ*([\d.,][\d.,'’\pZ]*?)\pZ*(\)?)\pZ*` + currency + `?(\)?)$`)

// plainAmount turns $2.35 into 2.35 and (25.04) into -25.04. It leaves any other cell as it is.
func plainAmount(cell string) string {
	isDigit := func(c byte) bool { return '0' <= c && c <= '9' }
	if unsigned := strings.TrimPrefix(cell, "-"); unsigned == "" || isDigit(unsigned[0]) && isDigit(cell[len(cell)-1]) {
		return cell
	}
	match := amount.FindStringSubmatch(cell)
	if match == nil {
		return cell
	}
	switch match[1] + match[2] + match[4] + match[5] {
	case "":
		return match[3]
	case "()", "-", "−", "–":
		return "-" + match[3]
	}
	return cell
}

func parseUngrouped(cell string) (value float64, mark decimalMarks, ok bool) {
	if strings.Contains(cell, ",") {
		cell, mark = strings.Replace(cell, ",", ".", 1), decimalComma
	} else if strings.Contains(cell, ".") {
		mark = decimalPoint
	}
	value, ok = input.ParseNumber(cell)
	return value, mark, ok
}

func without(text, separators string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(separators, r) {
			return -1
		}
		return r
	}, text)
}

var ambiguous = regexp.MustCompile(`^[+−–-]?[1-9]\d{0,2}[.,]\d{3}$`)

func isAmbiguous(cell string) bool {
	cell = plainAmount(cell)
	mark := len(cell) - len(".234")
	return mark > 0 && (cell[mark] == '.' || cell[mark] == ',') && ambiguous.MatchString(cell)
}

// marksOf returns the decimal marks that a column is known to use: those of its
// own unambiguous cells, else those of the other columns, else the point unless
// semicolons hint at a locale that writes 1.234 for a whole number.
func (t *Table) marksOf(column int) decimalMarks {
	if t.marks != nil {
		return t.marks[column]
	}
	t.marks = make([]decimalMarks, len(t.Header))
	var all decimalMarks
	for _, row := range t.Rows {
		for i, cell := range row.Cells {
			if _, mark, ok := parseCell(cell); ok && mark&^t.marks[i] != 0 && !isAmbiguous(cell) {
				t.marks[i] |= mark
				all |= mark
			}
		}
	}
	if all == 0 && t.delimiter != ';' {
		all = decimalPoint
	}
	for i, marks := range t.marks {
		t.marks[i] = cmp.Or(marks, all)
	}
	return t.marks[column]
}

// Decode fills a slice of structs with the [Table.Bounded] numbers of some columns, which
// go to the fields with the given csv tags. After an error it holds the rows before the faulty one.
func (t *Table) Decode(structs any, tags []string, columns ...int) error {
	// The cells are rewritten without the marks of a locale, which gocsv cannot read.
	plain := plainRows{tags}
	for _, row := range t.Rows {
		cells := make([]string, len(columns))
		for k, column := range columns {
			value, err := t.Bounded(row, column)
			if err != nil {
				return cmp.Or(gocsv.UnmarshalDecoder(plain, structs), err)
			}
			cells[k] = strconv.FormatFloat(value, 'g', -1, 64)
		}
		plain = append(plain, cells)
	}
	return gocsv.UnmarshalDecoder(plain, structs)
}

// plainRows is a gocsv.Decoder.
type plainRows [][]string

func (p plainRows) GetCSVRows() ([][]string, error) { return p, nil }
