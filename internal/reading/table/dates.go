package table

import (
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// dates tells a workbook's dates from its numbers, from which they differ only in format.
type dates struct {
	// used says that some style has the format of a date or a time.
	used     bool
	from1904 bool
}

// Built-in number formats (ECMA-376, 18.8.30).
const (
	generalFormat = 0
	clockFormat   = 20 // h:mm
)

func isBuiltInDate(format int) bool {
	return 14 <= format && format <= 22 || 27 <= format && format <= 36 || 45 <= format && format <= 47 || 50 <= format && format <= 58
}

// literals matches the parts of a format's code that do not stand for the value.
var literals = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`)

// markDates gives every date the format h:mm and every other number the general
// one. The row iterator of excelize does not tell a cell's style, but a number
// is then a date exactly if it is shown with a colon.
func markDates(book *excelize.File) dates {
	var d dates
	if properties, err := book.GetWorkbookProps(); err == nil && properties.Date1904 != nil {
		d.from1904 = *properties.Date1904
	}
	if book.Styles == nil || book.Styles.CellXfs == nil {
		return d
	}
	custom := map[int]bool{}
	if formats := book.Styles.NumFmts; formats != nil {
		for _, format := range formats.NumFmt {
			custom[format.NumFmtID] = strings.ContainsAny(strings.ToLower(literals.ReplaceAllString(format.FormatCode, "")), "ymdhs")
		}
		formats.NumFmt = nil
	}
	for _, style := range book.Styles.CellXfs.Xf {
		if style.NumFmtID == nil {
			continue
		}
		isDate, isCustom := custom[*style.NumFmtID]
		if isDate || !isCustom && isBuiltInDate(*style.NumFmtID) {
			*style.NumFmtID, d.used = clockFormat, true
		} else {
			*style.NumFmtID = generalFormat
		}
	}
	return d
}

// spell replaces the dates among a row's stored values by text such as
// 2024-01-31 or 2024-01-31 13:00:00. It takes the same row from shown.
func (d dates) spell(stored []string, shown *excelize.Rows) error {
	if !d.used || !shown.Next() {
		return nil
	}
	cells, err := shown.Columns()
	for i, cell := range cells[:min(len(cells), len(stored))] {
		if days, ok := input.ParseNumber(stored[i]); ok && strings.Contains(cell, ":") {
			stored[i] = d.format(days)
		}
	}
	return err
}

func (d dates) format(days float64) string {
	date, err := excelize.ExcelDateToTime(days, d.from1904)
	date = date.Round(time.Second)
	switch {
	case err != nil:
		return "#DATE!"
	case days < 1:
		return date.Format(time.TimeOnly)
	}
	return strings.TrimSuffix(date.Format(time.DateTime), " 00:00:00")
}
