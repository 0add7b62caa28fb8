package table

import (
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pareto-minlp/pareto/internal/reading/input"
)

// numbers reads the named columns, row after row.
func numbers(text string, names ...string) ([]float64, error) {
	table, err := File{Name: "t.csv", Data: []byte(text)}.Table(names...)
	if err != nil {
		return nil, err
	}
	var values []float64
	for _, row := range table.Rows {
		for _, name := range names {
			column, err := table.Column(name)
			if err != nil {
				return nil, err
			}
			value, err := table.Number(row, column)
			if err != nil {
				return nil, err
			}
			values = append(values, value)
		}
	}
	return values, nil
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	want := []float64{1234.5, 3.076, -2, 3.05}
	for name, text := range map[string]string{
		"clean":               "price,inflow\n1234.5,3.076\n-2,3.05\n",
		"semicolons":          "price;inflow\n1234,5;3,076\n-2;3,05",
		"semicolons, points":  "price;inflow\n1234.5;3.076\n-2;3.05",
		"tabs":                "note\tprice\tinflow\n\t1234,5\t3,076\na, b\t-2\t3,05\n",
		"bars":                "price|inflow\n1234.5|3.076\n-2|3.05\n",
		"quoted commas":       "price,inflow\n\"1234,5\",\"3,076\"\n-2,\"3,05\"\n",
		"thousands":           "price,inflow\n\"1,234.5\",3.076\n-2,3.05\n",
		"German thousands":    "price;inflow\n1.234,5;3,076\n-2;3,05\n",
		"French thousands":    "price;inflow\n1\u202F234,5;3,076\n−2;3,05\n",
		"case and spaces":     " Price , \"INFLOW\"\n 1234.5 ,\u00A03.076\n-2, 3.05\n",
		"blank rows":          "\n,\nprice,inflow\n\n1234.5,3.076\n,\n  \n-2,3.05\n,,,\n",
		"extra columns":       ",inflow,note,note,price\n0,3.076,\"a\nb\",,1234.5\n1,3.05,,,-2\n",
		"trailing delimiters": "price,inflow\n1234.5,3.076,\n-2,3.05,\n",
		"unnamed columns":     "price,inflow,,\n1234.5,3.076,,\n-2,3.05\n",
		"a title":             "Prices; 5\" pipe, April\n\nprice,inflow\n1234.5,3.076\n-2,3.05\n",
		"Excel's hint":        "sep=;\nprice;inflow\n1234,5;3,076\n-2;3,05\n",
		"a hint for colons":   "SEP=:\nprice:inflow\n1234,5:3,076\n-2:3,05\n",
		"notes at the side":   "price,inflow,,\n1234.5,3.076,,peak\n-2,3.05,,\n",
		"a bidding zone":      "price,inflow,BZN|DE-LU\n1234.5,3.076\n-2,3.05\n",
		"another code page":   "\xd6\xe5\xed\xfb\x98\nprice;inflow;note\n1234,5;3,076;\xef\xe8\xea\n-2;3,05;\n",
		"a comma in a name":   "day, hour;price;inflow\n1;1234,5;3,076\n2;-2;3,05\n",
	} {
		got, err := numbers(text, "price", "inflow")
		if err != nil || !cmp.Equal(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"":                              "t.csv:1: the table is empty",
		"\na,b\n\n":                     "t.csv:2: the table has a header but no rows",
		"b,c\n1,2\n":                    `t.csv:1: no column is named "a"; the header is b, c`,
		"a,b,a\n1,2,3\n":                `t.csv:1: columns 1 and 3 are both named "a"`,
		"a,b\n1,2\n\n3\n":               "t.csv:4: the row has only 1 of the header's 2 cells",
		"a,b,\n1,5,2\n":                 "t.csv:2: the row has 3 cells but the header names 2",
		"day, hour,a,b\n1,2,3\n2,3,4\n": "t.csv:2: the row has only 3 of the header's 4 cells",
		"a,b\n#DIV/0!,2\n":              `t.csv:2: column "a" holds the error #DIV/0!`,
		"Title\n\nb,c\n1,2\n":           `t.csv:3: no column is named "a"; the header is b, c`,
		"b,c\nm,kg\n1,2\n":              `t.csv:1: no column is named "a"; the header is b, c`,
		",n,a\n,x,1\n,y,2\n,Sum,3\n":    `t.csv:4: the last row, "Sum", looks like a summary`,
		"a,b\n1,5,2\n":                  "t.csv:2: the row has 3 cells but the header names 2",
		"a,b,note\n1,2,\n1,5,2,\n":      "t.csv:3: the row has 4 cells but the header names 3",
		"title\na,b\n1,2\n\"3,4\n5,6":   "t.csv:4: a quotation mark is unclosed",
		"a,b\n1,\"x\ny\"\nNaN,2\n":      `t.csv:4: column "a" holds "NaN", which is not a finite number`,
		"a,b\n1e999,2\n":                `t.csv:2: column "a" holds "1e999"`,
		"a,b\n,2\n":                     `t.csv:2: column "a" is empty`,
		"a;b\n1,234;2\n":                `t.csv:2: column "a" holds "1,234", which is ambiguous`,
		"a;b\n1.234;2\n":                `t.csv:2: column "a" holds "1.234", which is ambiguous`,
		"a;b\n1,5;2\n1.234;2\n":         `t.csv:3: column "a" holds "1.234", which is ambiguous`,
		"a\tb\n1.234\t2,5\n":            `t.csv:2: column "a" holds "1.234", which is ambiguous`,
		"a,b\n\"1,234\",2.5\n":          `t.csv:2: column "a" holds "1,234", which is ambiguous`,
		"a;b\n1,2,3;2\n":                `t.csv:2: column "a" holds "1,2,3", which is not`,
		"a;b\n1 2;2\n":                  `t.csv:2: column "a" holds "1 2", which is not`,
		"name,a\nx,1\ny,2\nTotal,3\n":   `t.csv:4: the last row, "Total", looks like a summary`,
		strings.Repeat("a,", 10_001):    "t.csv:1: the table is larger than the limit",
		strings.Repeat(",", 8_000_001):  "t.csv: the table is larger than the limit",
	} {
		if _, err := numbers(text, "a"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", input.Quote(text), err, want)
		}
	}
}

func TestHeadingsThatDifferOnlyInCase(t *testing.T) {
	got, err := numbers("a,A,Unit Cost\n1,2,3\n", "A", "a", "unit_cost")
	if err != nil || !cmp.Equal(got, []float64{2, 1, 3}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestNumbersRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	want := make([]float64, 1000)
	lines := []string{"a"}
	for i := range want {
		want[i] = random.NormFloat64() * math.Pow(10, float64(random.IntN(60)-30))
		lines = append(lines, strconv.FormatFloat(want[i], 'g', -1, 64))
	}
	if got, err := numbers(strings.Join(lines, "\n"), "a"); err != nil || !cmp.Equal(got, want) {
		t.Errorf("the numbers changed: %v", err)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"a,b\n1,2\n", "t\na;b;\n1.234,5;\"2\n\";\n", "sep=\t\na\tb\n1,234\t\n"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		values, err := numbers(text, "a", "b")
		if _, ok := errors.AsType[*input.Error](err); err != nil && !ok {
			t.Errorf("%v is not an *input.Error", err)
		}
		for _, value := range values {
			if math.IsNaN(value) || math.IsInf(value, 0) {
				t.Errorf("read %g", value)
			}
		}
	})
}
