package harness

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

func TestCells(t *testing.T) {
	for _, c := range [][2]string{
		{Number(0.012345), "0.012"}, {Number(9.96), "10"}, {Number(123456), "120,000"},
		{Count(1_002_003), "1,002,003"}, {Megabytes(41_600_000), "42"}, {Megabytes(0), Unknown},
		{Ratio(3, false, 2, false), "1.5"}, {Ratio(3, true, 2, false), "> 1.5"}, {Ratio(3, false, 2, true), "< 1.5"},
		{Ratio(3, true, 2, true), Unknown}, {Ratio(3, false, 0, false), Unknown},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestTableKeepsItsColumns(t *testing.T) {
	var text strings.Builder
	NewTable(&text, 1, "name", "size").Row("a|b")
	if want := "| name | size |\n| --- | ---: |\n| a\\|b | |\n"; text.String() != want {
		t.Errorf("got\n%s", &text)
	}
}

func TestPeakMemoryCountsTouchedPages(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux tells")
	}
	const size = 64 << 20
	block := strings.Repeat("x", size)
	if peak := PeakMemory(os.Getpid()); peak < size || peak > 16*size {
		t.Errorf("a peak of %d bytes with a block of %d", peak, len(block))
	}
}

func TestRowsOfStructs(t *testing.T) {
	type row struct {
		Name string `csv:"full name"`
		Effort
	}
	var text strings.Builder
	NewTable(&text, 1, Header[row]()...).Row(Cells(row{`"a"`, Effort{"> 1.5", "1,002", ""}})...)
	if want := "| full name | seconds | MB | nodes |\n| --- | ---: | ---: | ---: |\n| \"a\" | > 1.5 | 1,002 |  |\n"; text.String() != want {
		t.Errorf("got\n%s", &text)
	}
}
