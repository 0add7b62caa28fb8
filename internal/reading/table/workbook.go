package table

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

const (
	// sheetDelimiter separates the cells of a sheet once it is text.
	sheetDelimiter = '\t'
	// unsavedValue stands for a formula without a value, so that its row is not taken for blank.
	unsavedValue = "#?"
	maxSheets    = 256
)

// workbook is an open .xlsx file.
type workbook struct {
	*excelize.File
	dates        dates
	uncalculated bool
}

// readWorkbook returns the first visible sheet with the most of the expected
// columns, as text with one line for each row. So a sheet is parsed like any
// other table, and a line's number is that of its row.
func (t *Table) readWorkbook(data []byte, expected []string) (text string, err error) {
	defer func() {
		if failure := recover(); failure != nil { // excelize trusts the indexes within a file.
			err = damaged(fmt.Errorf("%v", failure))
		}
		if err != nil {
			err = t.At(0).Errorf("%v", err)
		}
	}()
	if t.uncalculated, err = checkArchive(data); err != nil {
		return "", err
	}
	// With equal limits, nothing is unpacked to disk and the file needs no closing.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil {
		return "", damaged(err)
	}
	book := workbook{file, markDates(file), t.uncalculated}
	if t.sheet, err = t.chooseSheet(book, expected); err != nil {
		return "", err
	}
	return book.text(t.sheet, excelize.TotalRows)
}

func (t *Table) chooseSheet(book workbook, expected []string) (string, error) {
	sheets := book.GetSheetList()
	if len(sheets) > maxSheets {
		return "", fmt.Errorf("has more than the limit of %d sheets", maxSheets)
	}
	best, mostFound := "", -1
	for _, sheet := range sheets {
		if visible, err := book.GetSheetVisible(sheet); err == nil && !visible {
			continue
		}
		top, err := book.text(sheet, headerLines)
		if err != nil {
			return "", err
		}
		trial := Table{sheet: sheet, limits: t.limits}
		if found := trial.findHeader(top, expected).found; found > mostFound && !isPadding(top) {
			best, mostFound = sheet, found
		}
		if mostFound == len(expected) {
			break
		}
	}
	if best == "" {
		return "", fmt.Errorf("has no visible sheet with anything in its first %d rows", headerLines)
	}
	return best, nil
}

var oneLine = strings.NewReplacer("\r\n", " ", "\r", " ", "\n", " ")

// text returns the first rows of a sheet. Those that are not blank have equally many cells.
func (b workbook) text(sheet string, count int) (string, error) {
	rows, err := b.rows(sheet, count)
	if err != nil {
		return "", err
	}
	width, filled := 0, 0
	for _, cells := range rows {
		width, filled = max(width, len(cells)), filled+min(len(cells), 1)
	}
	if filled > dataLimits.cells/max(width, 1) {
		return "", sheetTooLarge(sheet)
	}
	var text strings.Builder
	writer := csv.NewWriter(&text)
	writer.Comma = sheetDelimiter
	for i, cells := range rows {
		if len(cells) > 0 {
			rows[i] = append(cells, make([]string, width-len(cells))...)
		}
	}
	err = writer.WriteAll(rows)
	return text.String(), err
}

// rows returns the values in the first rows of a sheet: numbers as they are
// stored, not as they are shown, and for a formula the result that was saved.
func (b workbook) rows(sheet string, count int) ([][]string, error) {
	stored, storedErr := b.Rows(sheet)
	shown, shownErr := b.Rows(sheet)
	if err := cmp.Or(storedErr, shownErr); err != nil {
		return nil, damaged(err)
	}
	var rows [][]string
	cellCount, size := 0, 0
	for len(rows) < count && stored.Next() {
		cells, err := stored.Columns(excelize.Options{RawCellValue: true})
		if err == nil {
			err = b.dates.spell(cells, shown)
		}
		if err != nil {
			return nil, damaged(err)
		}
		for i, cell := range cells {
			// Cells can share one long text, so a sheet can be larger than its file.
			if cellCount, size = cellCount+1, size+len(cell); cellCount > dataLimits.cells || size > dataLimits.bytes {
				return nil, sheetTooLarge(sheet)
			}
			cells[i] = tidy(cell)
		}
		// Only a formula makes excelize end a row with an empty cell.
		if b.uncalculated && len(cells) > 0 && isBlank(cells) {
			cells[len(cells)-1] = unsavedValue
		}
		rows = append(rows, cells)
	}
	if err := stored.Error(); err != nil {
		return nil, damaged(err)
	}
	return rows, nil
}

// tidy puts a cell on one line, and turns the 1.1000000000000001 that Excel stores back into 1.1.
func tidy(cell string) string {
	const storedDigits = 17
	if value, ok := input.ParseNumber(cell); ok && len(cell) > storedDigits && strings.Contains(cell, ".") {
		return input.FormatNumber(value)
	}
	return oneLine.Replace(cell)
}

func sheetTooLarge(sheet string) error {
	return fmt.Errorf("the sheet %s is larger than the limit of %d cells or %d MiB", input.Quote(sheet), dataLimits.cells, dataLimits.bytes>>20)
}

func damaged(cause error) error {
	return fmt.Errorf("is a damaged workbook (%s); save or copy it again", input.Clip(cause.Error(), 100))
}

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
