package main

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	savedPlant = `problem = "hydro"
series = "table"
reservoir = {initial = 1e5, min = 0, max = 2e5}
units = [{name = "Mühle", min_flow = 2, max_flow = 9, power = [0, 1.1, -0.01]}]
`
	savedPack = `problem = "knapsack"
items = "table"
objectives = [{name = "=gain", maximize = "unit_gain*x"}, {name = "@risk <b>&", minimize = "risk*x"}]
limits = [{name = "count", use = "x", capacity = 2}]
`
	savedFront = "point,'=gain,coût\n1,1.5,0.125\n2,2.375,4\n3,21000.25,17.5"
	savedItems = "name,unit_gain,risk\nGröße €,12.5,1.125\n=1+1,7,0.5\n<i>,9.25,3"
)

// savedTables are clean tables, each with a command whose output shows every cell.
var savedTables = []struct{ name, problem, text, command string }{
	{"front", "", savedFront, "plot table --maximize =gain --out result.svg"},
	{"solutions", "", "point,x[Öl],'-y\n1,0.125,3\n2,0.5,2\n3,1.75,1", "explore front.csv --solutions table --maximize =gain --out result.html"},
	{"series", savedPlant, "price,inflow\n48.125,3.5\n1039.5,2.125", "solve p.toml --tolerance 0.05 --threads 1 --solutions result.csv"},
	{"items", savedPack, savedItems, "solve p.toml --threads 1 --solutions result.csv"},
	{"prices", "problem = 'portfolio'\nprices = 'table'", "Gold,Öl\n10.5,20\n11.125,19\n10,22.5", "convert p.toml --out result.mod"},
}

func replacing(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }

// encodings are the ways to save any text.
func encodings(t *testing.T) map[string]func(string) string {
	encoded := func(e encoding.Encoding) func(string) string {
		return func(text string) string {
			data, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
			succeed(t, err)
			return data
		}
	}
	return map[string]func(string) string{
		"byte-order mark": encoded(unicode.UTF8BOM),
		"UTF-16LE":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"Windows-1252":    encoded(charmap.Windows1252),
		"CRLF":            replacing("\n", "\r\n"),
		"CR":              replacing("\n", "\r"),
	}
}

// layouts are the ways to save a table.
func layouts(t *testing.T) map[string]func(string) string {
	ways := encodings(t)
	german := replacing(",", ";", ".", ",")
	title := func(text string) string { return "Export of 3 April\n\n" + text }
	remarks := func(text string) string {
		header, rows, _ := strings.Cut(text, "\n")
		return header + ",Remarks\n" + strings.ReplaceAll(rows, "\n", ",checked\n") + ","
	}
	ways["decimal commas"] = german
	ways["tabs"] = replacing(",", "\t")
	ways["sep line"] = func(text string) string { return "sep=;\n" + german(text) }
	ways["case and spaces"] = replacing("point", " POINT ", "price,inflow", "Price , INFLOW", "name,unit_gain", "Name, Unit Gain ")
	ways["title"] = title
	ways["blank rows"] = replacing("\n", "\n\n,,\n")
	ways["extra column"] = remarks
	ways["workbook"] = func(text string) string { return workbookOf(t, remarks(text)) }
	ways["all at once"] = func(text string) string { return ways["UTF-16LE"](title(german(remarks(text)))) }
	return ways
}

// workbookOf puts a table at B3 under a title, with numbers shown rounded.
func workbookOf(t *testing.T, text string) string {
	book := excelize.NewFile()
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 3})
	succeed(t, err, book.SetCellStr("Sheet1", "A1", "Export"), book.SetColStyle("Sheet1", "B:F", rounded))
	for i, line := range strings.Split(text, "\n") {
		for j, cell := range strings.Split(line, ",") {
			name := fmt.Sprintf("%c%d", 'B'+j, 3+i)
			if number, err := strconv.ParseFloat(cell, 64); err == nil {
				succeed(t, book.SetCellFloat("Sheet1", name, number, -1, 64))
			} else {
				succeed(t, book.SetCellStr("Sheet1", name, cell))
			}
		}
	}
	buffer, err := book.WriteToBuffer()
	succeed(t, err)
	return buffer.String()
}

func succeed(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// resultOf runs pareto among files. It returns what it prints, and the file named by its last argument.
func resultOf(t *testing.T, files map[string]string, command string) (printed, written string) {
	t.Helper()
	arguments := strings.Fields(command)
	run := exec.CommandContext(t.Context(), "pareto", arguments...)
	run.Dir = t.TempDir()
	for name, text := range files {
		succeed(t, os.WriteFile(filepath.Join(run.Dir, name), []byte(text), 0o600))
	}
	var messages bytes.Buffer
	run.Stderr = &messages
	output, err := run.Output()
	if err != nil {
		t.Fatalf("pareto %s: %v: %s", command, err, &messages)
	}
	result, err := os.ReadFile(filepath.Join(run.Dir, arguments[len(arguments)-1]))
	succeed(t, err)
	return string(output), string(result)
}

func TestSavedTablesGiveTheCleanResult(t *testing.T) {
	for _, table := range savedTables {
		result := func(t *testing.T, text string) string {
			printed, written := resultOf(t, map[string]string{"p.toml": table.problem, "front.csv": savedFront, "table": text}, table.command)
			return printed + written
		}
		want := result(t, table.text)
		if result(t, strings.Replace(table.text, ".125", ".625", 1)) == want {
			t.Errorf("%s: the result does not depend on the table", table.name)
		}
		for way, saved := range layouts(t) {
			text := saved(table.text)
			t.Run(table.name+"/"+way, func(t *testing.T) {
				if got := result(t, text); got != want {
					t.Error(cmp.Diff(want, got))
				}
			})
		}
	}
}

func TestSavedModelsGiveTheCleanResult(t *testing.T) {
	const model = "var x >= 0, <= 4, integer;\nvar y >= 0, <= 3;\nmaximize gain: 3*x + 2*y;\nsubject to room: 2*x + y <= 7.5;\n"
	models := map[string]string{
		"m.toml": savedPack,
		"m.mod":  model,
		"m.mof.json": `{"version": {"major": 1, "minor": 7}, "variables": [{"name": "x"}],` + "\n" +
			`"objective": {"sense": "max", "function": {"type": "Variable", "name": "x"}},` + "\n" +
			`"constraints": [{"function": {"type": "Variable", "name": "x"}, "set": {"type": "Interval", "lower": 0, "upper": 4}}]}`,
	}
	for _, name := range []string{"m.nl", "m.mps", "m.lp"} {
		_, models[name] = resultOf(t, map[string]string{"m.mod": model}, "convert m.mod --out "+name)
	}
	for name, clean := range models {
		result := func(t *testing.T, text string) string {
			printed, written := resultOf(t, map[string]string{name: text, "table": savedItems}, "solve "+name+" --threads 1 --solutions result.csv")
			return printed + written
		}
		want := result(t, clean)
		for way, saved := range encodings(t) {
			text := saved(clean)
			t.Run(name+"/"+way, func(t *testing.T) {
				if got := result(t, text); got != want {
					t.Error(cmp.Diff(want, got))
				}
			})
		}
	}
}

func TestNamesStayTextFromAProblemToItsFigure(t *testing.T) {
	front, solutions := resultOf(t, map[string]string{"p.toml": savedPack, "table": savedItems}, "solve p.toml --solutions result.csv")
	for text, want := range map[string][]string{
		front:     {"point", "'=gain", "'@risk <b>&"},
		solutions: {"point", "x[Größe €]", "x[=1+1]", "x[<i>]"},
	} {
		if header, err := csv.NewReader(strings.NewReader(text)).Read(); err != nil || !slices.Equal(header, want) {
			t.Errorf("got %q, %v; want %q", header, err, want)
		}
	}
	_, figure := resultOf(t, map[string]string{"f.csv": front}, "plot f.csv --maximize =gain --out result.svg")
	shown := ""
	for decoder := xml.NewDecoder(strings.NewReader(figure)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		succeed(t, err)
		if text, ok := token.(xml.CharData); ok {
			shown += "\n" + string(text)
		}
	}
	if !strings.Contains(shown, "\n=gain") || !strings.Contains(shown, "\n@risk <b>&") {
		t.Errorf("the figure's text is %q", strings.Fields(shown))
	}
}
