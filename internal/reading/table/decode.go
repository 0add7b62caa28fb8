package table

import (
	"cmp"
	"strconv"

	"github.com/gocarina/gocsv"
)

// Decode fills a slice of structs with the [Table.Bounded] numbers of some columns, which
// go to the fields with the given csv tags. After an error it holds the rows before the faulty one.
func (t *Table) Decode(structs any, tags []string, columns ...int) error {
	plain, mistake := t.plainNumbers(tags, columns)
	return cmp.Or(gocsv.UnmarshalDecoder(plain, structs), mistake)
}

// plainNumbers rewrites the cells without the marks of a locale, which gocsv cannot read.
func (t *Table) plainNumbers(header []string, columns []int) (plainRows, error) {
	plain := plainRows{header}
	for _, row := range t.Rows {
		cells := make([]string, len(columns))
		for k, column := range columns {
			value, err := t.Bounded(row, column)
			if err != nil {
				return plain, err
			}
			cells[k] = strconv.FormatFloat(value, 'g', -1, 64)
		}
		plain = append(plain, cells)
	}
	return plain, nil
}

// plainRows is a gocsv.Decoder.
type plainRows [][]string

func (p plainRows) GetCSVRows() ([][]string, error) { return p, nil }
