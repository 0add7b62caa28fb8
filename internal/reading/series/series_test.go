package series

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/pareto-minlp/pareto/internal/reading/clock"
	"github.com/pareto-minlp/pareto/internal/reading/table"
)

// open reads a file whose lines are separated by " / ".
func open(name, text string, layout Layout) (*File, int, error) {
	layout.FilterKey = "rows"
	f, err := Open(table.File{Name: name, Data: []byte(strings.ReplaceAll(text, " / ", "\n"))}, layout)
	if err != nil {
		return nil, 0, err
	}
	column, err := f.Values(layout.Columns[0], "--flag", "")
	return f, column, err
}

func horizonOf(text string, layout Layout, w Window) (*Horizon, []float64, error) {
	layout.Columns = []string{"price"}
	f, column, err := open("p.csv", text, layout)
	if err != nil {
		return nil, nil, err
	}
	h, err := f.Horizon(column, w)
	if err != nil {
		return nil, nil, err
	}
	values, err := h.Numbers(column)
	return h, values, err
}

func outcome(text string, layout Layout, w Window) string {
	h, values, err := horizonOf(text, layout, w)
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(values, " ", h, " ", h.Notes())
}

func at(text string) *Limit {
	moment, _ := clock.ParseMoment(text)
	return &Limit{Moment: moment, Name: "limit"}
}

func TestLayoutsOfOneSeries(t *testing.T) {
	const want = "[1 2 3 4] p.csv: 4 periods of 1 h, the first at 2024-05-13 22:00 and the last at 2024-05-14 01:00"
	for _, text := range []string{
		"time,price / 2024-05-13 22:00,1 / 2024-05-13 23:00,2 / 2024-05-14,3 / 2024-05-14 01:00,4",
		"time,price / 5/14/24 1:00 AM,$4 / 5/14/24 12:00 AM,$3 / 5/13/24 11:00 PM,$2 / 5/13/24 10:00 PM,$1",
		"x,price / 2024-05-14 00:00,3 / 2024-05-13 22:00,1 / 2024-05-14 01:00,4 / 2024-05-13 23:00,2",
		"date;hours;price / 13.05.2024;22 - 23;1 / 13.05.2024;23 - 00;2 / 14.05.2024;00 - 01;3 / 14.05.2024;01 - 02;4 / Min;;1 / Max;;4",
		"date,hour,price / 2024-05-13,23,1 / 2024-05-13,24,2 / 2024-05-14,1,3 / 2024-05-14,2,4",
		"date,hour,price / 2024-05-14,0,3 / 2024-05-14,1,4 / 2024-05-13,22,1 / 2024-05-13,23,2",
		"Delivery Date,Hour Ending,price / 05/13/2024,23:00,1 / 05/13/2024,24:00,2 / 05/14/2024,01:00,3 / 05/14/2024,02:00,4",
		"year,month,day,hour,price / 2024,5,13,23,1 / 2024,5,13,24,2 / 2024,5,14,1,3 / 2024,5,14,2,4",
		"auction,end,start,price / 2024-05-12,2024-05-13 23:00,2024-05-13 22:00,1 / 2024-05-12,2024-05-14 00:00,2024-05-13 23:00,2 / " +
			"2024-05-12,2024-05-14 01:00,2024-05-14 00:00,3 / 2024-05-12,2024-05-14 02:00,2024-05-14 01:00,4",
		"timestamp,price / ,EUR/MWh / 1715637600,1 / 1715641200,2 / 1715644800,3 / 1715648400,4 / 1715652000,- / ,source",
		"Report / time,2024-05-13 22:00,2024-05-13 23:00,2024-05-14 00:00,2024-05-14 01:00,2024-05-14 02:00 / load,9,9,9,9,9 / price,1,2,3,4,",
	} {
		if got := outcome(text, Layout{}, Window{}); !strings.HasPrefix(got, want) {
			t.Errorf("%s\ngives %s", text, got)
		}
	}
}

// days returns rows "date,number,price" or, without numbers, "date,price", whose prices count from 1.
func days(numbered bool, first string, lengths ...int) (text string) {
	day, _ := time.Parse(time.DateOnly, first)
	price := 0
	for _, length := range lengths {
		for i := range length {
			if text += " / " + day.Format(time.DateOnly); numbered {
				text += fmt.Sprint(",", i+1)
			}
			price++
			text += fmt.Sprint(",", price)
		}
		day = day.AddDate(0, 0, 1)
	}
	return text
}

func TestWhatIsReadAndWhatIsRefused(t *testing.T) {
	const (
		hours  = "time,price / 2024-05-14 00:00,1 / 2024-05-14 01:00,2 / 2024-05-14 02:00,3"
		zones  = "zone,time,price / n,2024-05-14 00:00,1 / n,2024-05-14 01:00,2 / s,2024-05-14 00:00,3 / s,2024-05-14 01:00,4"
		unsure = "date,price / 01/02/2024 00:00,1 / 01/02/2024 01:00,2"
	)
	matrix := "date"
	for hour := range 25 {
		matrix += fmt.Sprint(",H", hour+1)
	}
	matrix += " / 2024-10-26" + strings.Repeat(",1", 24) + ", / 2024-10-27" + strings.Repeat(",2", 25)
	for _, c := range []struct {
		text, want string
		Layout
		Window
	}{
		{text: hours, Window: Window{From: at("2024-05-14 01:00"), Periods: 1}, want: "[2] p.csv: 1 period of 1 h"},
		{text: hours, Window: Window{Until: at("2024-05-14 02:00")}, want: "[1 2] "},
		{text: hours, Window: Window{From: at("2024-05-13")}, want: "the first period that p.csv has from then on is 2024-05-14 00:00"},
		{text: hours, Window: Window{Until: at("2024-05-15")}, want: "the last period with a value that p.csv has before then is 2024-05-14 02:00"},
		{text: hours, Window: Window{From: at("2025-01-01")}, want: "leaves no period of p.csv, which runs from 2024-05-14 00:00 to 2024-05-14 02:00"},
		{text: hours, Window: Window{From: at("2024-05-14T00:00Z")}, want: "has an offset from UTC"},
		{text: hours, Window: Window{Period: 2 * time.Hour}, want: "set period_hours = 1"},
		{text: hours + " / 2024-05-14 04:00,4", want: `p.csv:5: column "time" jumps from`},
		{text: hours + " / 2024-05-14 04:00,4", Layout: Layout{TimeColumn: NoTimes}, want: "[1 2 3 4] p.csv: 4 periods of 1 h, without times"},
		{text: hours + " / later,4", want: `p.csv:5: column "time" holds "later", which cannot be read as a time`},
		{text: hours + " / later,4", Window: Window{Periods: 3}, want: "[1 2 3] "},
		{text: hours + " / 2024-02-30 00:00,4", want: `p.csv:5: column "time" holds "2024-02-30 00:00", which is no day`},
		{text: hours + " / 2024-05-14 03:00,4 / 2024-05-14 03:15,5 / 2024-05-14 03:30,6", want: "choose a part with from and until"},
		{text: "time,price / 14.05. 00:00,1 / 14.05. 00:15,2", want: `p.csv:2: column "time" holds "14.05. 00:00", which cannot be read`},
		{text: "date,time,price / 14.05.2024,30,1 / 14.05.2024,45,2 / 14.05.2024,100,3", want: "3 periods of 15 min, the first at 2024-05-14 00:30"},
		{text: "date,time,price / 14.05.2024,00.15,1 / 14.05.2024,00.30,2", want: "2 periods of 15 min"},
		{text: "date,time,price / 14.05.2024,0,1 / 14.05.2024,15,2 / 14.05.2024,30,3", want: `p.csv:4: column "time" holds "30", which cannot be read`},
		{text: "time,price / 0,1 / 0.25,2 / 0.5,3", want: `column "time" is not read as times`},
		{text: "time,price / 0,1 / 15,2 / 30,3", want: `column "time" is not read as times`},
		{text: "time,price / 23:30,1 / 23:45,2 / 00:00,3", want: "3 periods of 15 min, the first at 23:30 and the last at 00:00"},
		{text: "date,time,price / 2024-05-14,23:00,1 / 2024-05-14,00:00,2 / 2024-05-14,01:00,3 / 2024-05-14,02:00,4", want: "goes back from"},

		{text: zones, want: `p.csv:4: column "time" repeats "2024-05-14 00:00" from line 2; column "zone" tells the rows apart ("n", "s")`},
		{text: zones, Window: Window{Periods: 1}, want: `column "zone" tells the rows apart`},
		{text: zones, Layout: Layout{Filters: []Filter{{"Zone", "S"}}}, want: "[3 4] "},
		{text: zones, Layout: Layout{Filters: []Filter{{"zone", "w"}}}, want: `no row has "w" in column "zone"; the choices are n, s`},
		{text: "area,hour,price / n,1,1 / n,2,2 / s,1,3 / s,2,4", want: `p.csv:4: the rows seem to be of several series; column "area"`},
		{text: "hour,price / 1,1 / 2,2 / 4,3", want: `column "hour" goes from 2 to 4 on line 4`},
		{text: "hour,price / 3,3 / 2,2 / 1,1", want: "[1 2 3] "},

		{text: unsure, want: `"01/02/2024 00:00" is read as 2024-02-01 00:00; if that is wrong, set date_order`},
		{text: unsure, Layout: Layout{Order: clock.MonthFirst}, want: "the last at 2024-01-02 01:00 []"},
		{text: unsure, Window: Window{From: at("2024-01-02"), Until: at("2024-01-02 02:00")}, want: "the last at 2024-01-02 01:00 []"},
		{text: "date,price / 1/2/24 23:00,1 / 1/3/24 0:00,2", want: "the last at 2024-01-03 00:00 []"},
		{text: "date,price / 2024-01,1 / 2024-02,2 / 2024-03,3", want: "months are not equally long"},
		{text: "date,price / 2024-01,1 / 2024-02,2 / 2024-03,3", Window: Window{Period: 730 * time.Hour}, want: "3 periods of 730 h"},

		{text: "time,price / 2024-03-31 01:00,1 / 2024-03-31 02:00, / 2024-03-31 03:00,2", want: "skipped the empty row of 2024-03-31 02:00 on line 3"},
		{text: "time,price / 2024-03-24 01:00,1 / 2024-03-24 02:00, / 2024-03-24 03:00,2", want: `p.csv:3: column "price" is empty`},
		{text: "time (UTC),price / 2024-03-31 00:00,0 / 2024-03-31 01:00,1 / 2024-03-31 03:00,2", want: "jumps from"},
		{text: "time,price / 2024-10-27 03:00,4 / 2024-10-27 02:00,3 / 2024-10-27 02:00,2 / 2024-10-27 01:00,1", want: "[1 2 3 4] "},
		{text: "time,price / 2024-10-27T02:00+01:00,2 / 2024-10-27T02:00+02:00,1 / 2024-10-27T03:00+01:00,3", want: "[1 2 3] "},
		{text: "time,price / 2024-03-29T23:00Z,1 / 2024-03-30T23:00Z,2 / 2024-03-31T22:00Z,3 / 2024-04-01T22:00Z,4", want: "4 periods of 24 h"},
		{text: "date,hour,price" + days(true, "2024-10-26", 24, 25, 24), want: "73 periods of 1 h, the first at 2024-10-26 00:00 and the last at 2024-10-28 23:00"},
		{text: "date,period,price" + days(true, "2024-03-30", 48, 46, 48), want: "142 periods of 30 min, the first at 2024-03-30 00:00 and the last at 2024-04-01 23:30"},
		{text: "date,hour,price" + days(true, "2024-05-13", 24, 23, 24), want: "jumps from"},
		{text: "date,price" + days(false, "2024-03-30", 24, 23, 24), want: "71 periods of 1 h"},
		{text: "date,price" + days(false, "2024-05-13", 2, 2), want: "the series needs one row for each period"},
		{text: matrix, want: "49 periods of 1 h, the first at 2024-10-26 00:00 and the last at 2024-10-27 23:00"},

		{text: "price / 1 / 2 / - / -", want: "[1 2] p.csv: 2 periods of 1 h, without times [p.csv: skipped 2 rows at the end, from line 4"},
		{text: "price / abc / 2", want: `p.csv:2: column "price" holds "abc"`},
		{text: "price / ct/kWh / 2", want: "speaks of kWh"},
		{text: "Title /  / ,1,2,3 / price,4,x,6", want: "p.csv:"},
		{text: ",1,2,3 / load,1,2,3 / price,4,,6", want: `p.csv:3: cell 3 of row "price" is empty`},
		{text: ",1,2,3 / Spain,1,2,3 / Portugal,4,5,6", want: `the other columns of numbers are "Spain", "Portugal"`},
		{text: "Price area,Intraday Price,Spot price / DK1,,3", want: `if "Spot price" is meant`},
		{text: "Buy price,Sell price / 1,3", want: `"Buy price", "Sell price" could be meant`},
	} {
		if got := outcome(c.text, c.Layout, c.Window); !strings.Contains(got, c.want) {
			t.Errorf("%.200s\ngives %s\nwant  %s", c.text, got, c.want)
		}
	}
}

func TestResample(t *testing.T) {
	const (
		night  = "time,price / 2024-05-13 23:00,1 / 2024-05-14 00:00,1"
		autumn = "time,price / 2024-10-27 01:00,1 / 2024-10-27 02:00,1 / 2024-10-27 02:00,1 / 2024-10-27 03:00,1"
	)
	for _, c := range [][3]string{
		{night, "date,q / 15.05.2024,- / 14.05.2024,0.7 / 13.05.2024,0.1", "[[0.1 0.7]]"},
		{night, "date,q / 2024-04,1 / 2024-05,2 / 2024-06,3", "[[2 2]]"},
		{night, "t,q / 2024-05-13 23:00,1 / 2024-05-13 23:30,2 / 2024-05-14 00:00,3 / 2024-05-14 00:30,5", "[[1.5 4]]"},
		{night, "t,q / 2024-05-13 22:45,0 / 2024-05-13 23:45,4 / 2024-05-14 00:45,8", "[[1 5]]"},
		{night, "date,q / 2024-05-12,1 / 2024-05-13,2", `q.csv:3: column "date" has no row for 2024-05-14 00:00`},
		{night, "date,q / 2024-05-11,1 / 2024-05-12,1 / 2024-05-14,2 / 2024-05-15,2", "has no row for 2024-05-13 23:00"},
		{night, "date,q / 2024-05-13,1 / 2024-05-14,n/a", `q.csv:3: column "q" holds "n/a"`},
		{night, "gauge,date,q / a,2024-05-13,1 / a,2024-05-14,1 / b,2024-05-13,2 / b,2024-05-14,2", `column "gauge" tells the rows apart`},
		{night, "q / 1 / 2", "q.csv:1: the table needs a column of dates"},
		{"price / 1 / 2", "date,q / 2024-05-13,1", "p.csv:1: the table needs a column of dates"},
		{"price / 1 / 2", "q / 3 / 4", "[[3 4]]"},
		{autumn, "t,q / 2024-10-27 01:00,1 / 2024-10-27 02:00,2 / 2024-10-27 02:00,3 / 2024-10-27 03:00,4", "[[1 2 3 4]]"},
		{autumn, "t,q / 2024-10-27 01:00,1 / 2024-10-27 02:00,2 / 2024-10-27 03:00,4", "[[1 2 2 4]]"},
		{"time,price / 2024-05-14T02:00+02:00,1", "t,q / 2024-05-14T00:00Z,1 / 2024-05-14T01:00Z,2 / 2024-05-14T02:00Z,3", "[[1]]"},
		{"time,price / 1/2/24 0:00,1", "date,q / 2024-01-01,1 / 2024-01-02,2", "[[2]]"},
		{"time,price / 1/2/24 0:00,1", "date,q / 2024-01,1 / 2024-02,2", "no date shows whether the day or the month comes first"},
	} {
		h, _, err := horizonOf(c[0], Layout{}, Window{})
		if err != nil {
			t.Fatal(err)
		}
		f, column, err := open("q.csv", c[1], Layout{Columns: []string{"q"}})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(f.Resample([]int{column}, h)); !strings.Contains(got, c[2]) {
			t.Errorf("%s\ngives %s\nwant  %s", c[1], got, c[2])
		}
	}
}

// Whatever is done to a file, the result is periods with values, or an error with the file's name.
func TestDamagedFilesAreReadOrRefused(t *testing.T) {
	files := []string{
		"zone,time,price\nn,2024-03-31 01:00,1\nn,2024-03-31 02:00,\nn,2024-03-31 03:00,$2\nn,2024-03-31 04:00,-\n",
		"date;hour;price\n;;EUR/MWh\n1/2/24;23;1,5\n1/2/24;24;2\n2/2/24;1;3\n",
		"Report\n,1,2,3\nprice,4,5,6\nload,1,2,3\n",
		"date,1,2,3,4\n2024-10-27,1,2,3,4\n",
		"time,price\n00:00 - 01:00,1\n01:00 - 02:00,2\n",
	}
	random, read := rand.New(rand.NewPCG(1, 2)), 0
	for range 2000 {
		text := files[random.IntN(len(files))]
		for range 1 + random.IntN(3) {
			i, j := random.IntN(len(text)), random.IntN(len(text))
			text = text[:i] + text[j:min(j+random.IntN(12), len(text))] + text[min(i+random.IntN(4), len(text)):]
		}
		h, values, err := horizonOf(text, Layout{}, Window{Periods: random.IntN(3)})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "p.csv") {
				t.Fatalf("%q gives %v", text, err)
			}
			continue
		}
		if read++; len(values) == 0 || h.Step <= 0 {
			t.Fatalf("%q gives %v and %v", text, values, h)
		}
		// A file is its own gauge, unless what lies beyond the horizon is faulty.
		f, column, _ := open("q.csv", text, Layout{Columns: []string{"price"}})
		if same, err := f.Resample([]int{column}, h); err == nil && len(same[0]) != len(values) {
			t.Fatalf("%q gives %v and %v", text, values, same)
		}
	}
	if read < 200 {
		t.Errorf("only %d files were read", read)
	}
}
