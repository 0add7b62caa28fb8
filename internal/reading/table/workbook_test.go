package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
)

func must(t testing.TB, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

func save(t testing.TB, book *excelize.File) []byte {
	t.Helper()
	buffer, err := book.WriteToBuffer()
	must(t, err)
	return buffer.Bytes()
}

// withPart returns an empty workbook in which one part is added or replaced.
func withPart(t testing.TB, name, contents string) []byte {
	t.Helper()
	data := save(t, excelize.NewFile())
	empty, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	var result bytes.Buffer
	archive := zip.NewWriter(&result)
	for _, part := range empty.File {
		if part.Name != name {
			must(t, archive.Copy(part))
		}
	}
	part, err := archive.Create(name)
	must(t, err)
	_, err = io.WriteString(part, contents)
	must(t, err, archive.Close())
	return result.Bytes()
}

const firstSheet = "xl/worksheets/sheet1.xml"

// withRows returns a workbook with the columns a and b, and rows in the XML that spreadsheets write.
func withRows(t testing.TB, rows string) []byte {
	return withPart(t, firstSheet, `<worksheet><sheetData><row><c t="str"><v>a</v></c><c t="str"><v>b</v></c></row>`+rows+`</sheetData></worksheet>`)
}

func TestTheFirstVisibleSheetWithTheColumnsIsRead(t *testing.T) {
	book := excelize.NewFile()
	must(t, book.SetSheetRow("Sheet1", "A1", &[]string{"price", "is on another sheet"}))
	for i, sheet := range []string{"hidden", "wanted", "later"} {
		_, err := book.NewSheet(sheet)
		must(t, err, book.SetCellStr(sheet, "A1", "A title"),
			book.SetSheetRow(sheet, "B3", &[]string{"Price", "In\nflow"}), book.SetSheetRow(sheet, "B5", &[]int{i, 7}))
	}
	must(t, book.SetSheetVisible("hidden", false))
	got, err := File{Data: save(t, book)}.Table("price", "in flow")
	must(t, err)
	if diff := cmp.Diff([]Row{{5, []string{"", "1", "7"}}}, got.Rows); diff != "" || got.HeaderLine != 3 {
		t.Errorf("header on line %d\n%s", got.HeaderLine, diff)
	}
}

func TestFormatsShowOnlyDates(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		book, want := excelize.NewFile(), []Row{}
		must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}), book.SetCellStr("Sheet1", "A1", "a"))
		day := time.Date(2024, 1, 31, 0, 0, 0, 0, time.UTC)
		for i, cell := range []struct {
			value        any // as excelize takes it
			format, want string
		}{
			{1234.5678, "#,##0", "1234.5678"}, {0.015, "0%", "0.015"}, {-0.375, `0.0 "m:s";[Red]\(0.0\)`, "-0.375"},
			{day, "dd/mm/yy", "2024-01-31"}, {day.Add(13 * time.Hour), "[$-409]mmm", "2024-01-31 13:00:00"}, {0.25, "h:mm", "06:00:00"},
			{"=1:2", "dd/mm/yy", "=1:2"}, {true, "General", "1"},
		} {
			line := 2 + 2*i
			name := fmt.Sprint("A", line)
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &cell.format})
			must(t, err, book.SetCellValue("Sheet1", name, cell.value), book.SetCellStyle("Sheet1", name, name, style))
			want = append(want, Row{line, []string{cell.want}})
		}
		got, err := File{Data: save(t, book)}.Table("a")
		must(t, err)
		if diff := cmp.Diff(want, got.Rows); diff != "" {
			t.Errorf("dates from 1904: %t\n%s", from1904, diff)
		}
	}
}

func TestFormulasGiveTheirSavedValues(t *testing.T) {
	data := withRows(t, `<row><c><v>1.234</v></c><c><f>1/3</f><v>0.33333333333333331</v></c></row><row><c t="str"><f>""</f><v></v></c></row>`)
	if got, err := numbers(string(data), "a", "b"); err != nil || !cmp.Equal(got, []float64{1.234, 1.0 / 3}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestMistakesInWorkbooks(t *testing.T) {
	const row = `<row><c><v>1</v></c><c><v>2</v></c></row>`
	shared := excelize.NewFile()
	for line := range 2100 {
		must(t, shared.SetCellStr("Sheet1", fmt.Sprint("A", line+1), strings.Repeat("a", 32_000)))
	}
	whole := withRows(t, row)
	for want, data := range map[string][]byte{
		`:3: column "b" (cell B3 of sheet "Sheet1") holds the error #REF!`:     withRows(t, row+`<row><c><v>1</v></c><c t="e"><f>Z1</f><v>#REF!</v></c></row>`),
		`:9: column "b" (cell B9 of sheet "Sheet1") is empty; it needs`:        withRows(t, row+`<row r="9"><c><v>1</v></c></row>`),
		`(cell A3 of sheet "Sheet1") is empty, or holds a formula whose value`: withRows(t, row+`<row><c><f>A2</f><v/></c><c><f>B2</f></c></row>`),
		`(cell A2 of sheet "Sheet1") holds "1,234", which is ambiguous`:        withRows(t, `<row><c t="str"><v>1,234</v></c><c><v>2</v></c></row>`),
		`no column of sheet "Sheet1" is named "a"`:                             withPart(t, firstSheet, `<worksheet><sheetData>`+row+row+`</sheetData></worksheet>`),
		"has no visible sheet with anything":                                   save(t, excelize.NewFile()),
		"is a damaged workbook (zip":                                           whole[:len(whole)/2],
		"is a damaged workbook (XML syntax":                                    withPart(t, firstSheet, `<worksheet><sheetData>`+row+`<row><c><v>1`),
		"nested more than 100 deep":                                            withRows(t, strings.Repeat("<a>", 1000)),
		"larger than the limit of 64 MiB when unpacked":                        withPart(t, "padding", strings.Repeat(" ", maxUnpacked)),
		`the sheet "Sheet1" is larger than the limit of 8000000 cells`:         withRows(t, `<row r="2"><c r="XFD2"><v>1</v></c></row>`+strings.Repeat(row, 500)),
		"cells or 64 MiB": save(t, shared),
	} {
		if _, err := numbers(string(data), "a", "b"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func BenchmarkWorkbook(b *testing.B) {
	data := withRows(b, strings.Repeat(`<row><c><v>48.71</v></c><c><v>3.44</v></c></row>`, 35_040)) // a year of quarter hours
	for b.Loop() {
		_, err := numbers(string(data), "a", "b")
		must(b, err)
	}
}
