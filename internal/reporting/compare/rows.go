package compare

import (
	"encoding/csv"
	"reflect"
	"slices"

	"github.com/pareto-minlp/pareto/internal/reporting"
)

// sheetOf lays out rows that are structs of cells, under the headings in their csv tags.
func sheetOf[Row any](rows []Row) reporting.Sheet {
	s := make(reporting.Sheet, 1+len(rows))
	for _, field := range reflect.VisibleFields(reflect.TypeFor[Row]()) {
		s[0] = append(s[0], reporting.Text(field.Tag.Get("csv")))
		for i, row := range rows {
			s[1+i] = append(s[1+i], reflect.ValueOf(row).FieldByIndex(field.Index).Interface().(reporting.Cell))
		}
	}
	return s
}

// widened ends each row that gocsv writes with the next row of columns that no struct can list.
type widened struct {
	*csv.Writer
	more [][]string
}

func (w *widened) Write(row []string) error {
	row, w.more = slices.Concat(row, w.more[0]), w.more[1:]
	return w.Writer.Write(row)
}
