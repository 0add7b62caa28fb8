package portfolio

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// These two tables describe the same market.
const (
	pricesTable  = "date,Gold,Oil & Gas\n2024-01-11,100,50\n2024-01-12,110,45\n2024-01-15,99,54\n2024-01-16,128.7,56.7\n"
	returnsTable = "date,Gold,Oil & Gas\n2024-01-12,0.1,-0.1\n2024-01-15,-0.1,0.2\n2024-01-16,0.3,0.05\n"
)

// expectTheMarket compares with values worked out by hand. The deviations from
// the means are (0, -0.2, 0.2) and (-0.15, 0.15, 0).
func expectTheMarket(t *testing.T, text string, prices bool) {
	t.Helper()
	assets, err := readHistory(saved(text), prices)
	if err != nil {
		t.Errorf("%v in\n%s", err, text)
		return
	}
	q := assets.covariance
	got := append(slices.Clone(assets.mean), q.At(0, 0), q.At(0, 1), q.At(1, 1))
	if !slices.Equal(assets.names, []string{"Gold", "Oil & Gas"}) || !slices.EqualFunc(got, []float64{0.1, 0.05, 0.04, -0.015, 0.0225}, near) {
		t.Errorf("got %q with %v from\n%s", assets.names, got, text)
	}
}

func TestFormsOfATable(t *testing.T) {
	for _, text := range []string{
		pricesTable,
		"Closing prices, in euros\n\nGold;Oil & Gas\n100;50\n110;45\n99;54\n128,7;56,7",
		"Closing prices,,\nWeek,Gold,Oil & Gas\n1,100,50\n2,110,45\n3,99,54\n4,128.7,56.7",
		"Gold,Remarks,Oil & Gas,\n100,,50,\n110,split 2:1,45,checked\n99,,54,\n128.7,,56.7,",
		"Gold,Oil & Gas\n100,50\n110,45\n99,54\n128.7,56.7",
		",Gold,Oil & Gas\n0,100,50\n1,110,45\n2,99,54\n3,128.7,56.7",
		",Gold,Oil & Gas,\n,100,50,\n,110,45,\n,99,54,\n,128.7,56.7,",
		"Closing prices\n\nGold\tOil & Gas\tDATE\n100\t50\t45302\n110\t45\t45303\n99\t54\t45306\n128.7\t56.7\t45307",
		"Datum;Gold;Oil & Gas\n11.01.2024;1.000,00 €;50\n12.01.2024;1.100,00 €;45\n15.01.2024;990,00 €;54\n16.01.2024;1.287,00 €;56,7",
		"Trade date,Gold,Oil & Gas\n45307,128.7,56.7\n45306,99,54\n45303,110,45\n45302,100,50",
		"Week,Gold,Oil & Gas\n1,\"$1,000.00\",50\n2,\"$1,100.00\",45\n3,$990.00,54\n4,\"$1,287.00\",56.7",
	} {
		expectTheMarket(t, text, true)
	}
	for _, text := range []string{
		returnsTable,
		"Gold,Oil & Gas\n10%,-0.1\n-10%,0.2\n30%,0.05",
		"Gold;Oil & Gas\n+10,000 %;(10%)\n−10,0 %;20%\n30 %;5%",
	} {
		expectTheMarket(t, text, false)
	}
}

func TestDatesInEitherDirection(t *testing.T) {
	for _, dates := range []string{
		"2023-12-30|2024-01-02|2024-01-15|2024-02-01", "2023/12/30|2024/1/2|2024/1/15|2024/2/1", "20231230|20240102|20240115|20240201",
		"12/30/2023|1/2/2024|1/15/2024|2/1/2024", "30/12/23|02/01/24|15/01/24|01/02/24", "1/2/2024|1/3/2024|1/4/2024|1/5/2024",
		"1/11/2024|8/11/2024|1/12/2024|8/12/2024", "30-Dec-99|02-JAN-00|15-Jan-00|01-Feb-00", "Dec 30, 2023|Jan 2, 2024|January 15, 2024|2024-02-01",
		"2023-11|2023-12|2024-01|2024-02", "Nov-23|Dec-23|Jan-24|Feb-24", "2023Q3|2023Q4|2024Q1|2024Q2",
		"2024-01-02 09:30|2024-01-02 13:00:00.5|2024-01-02T14:00:00Z|2024-01-02 10:00:00-05:00",
	} {
		var rows []string
		for k, date := range strings.Split(dates, "|") {
			rows = append(rows, fmt.Sprintf("%q,%s\n", date, []string{"100,50", "110,45", "99,54", "128.7,56.7"}[k]))
		}
		for range 2 {
			expectTheMarket(t, "when,Gold,Oil & Gas\n"+strings.Join(rows, ""), true)
			slices.Reverse(rows)
		}
	}
}

// The variance of the model is that of the portfolio's own returns, with more assets than dates too.
func TestVarianceIsThatOfThePortfolio(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	for range 50 {
		weights, history := make([]float64, 1+random.IntN(12)), make([]float64, 2+random.IntN(10))
		text, mean, squares := "period", 0.0, 0.0
		for i := range weights {
			weights[i], text = random.Float64(), fmt.Sprintf("%s,%d", text, 7200+i)
		}
		for date := range history {
			text += fmt.Sprintf("\n%d", date)
			for _, weight := range weights {
				value := random.NormFloat64() / 10
				text, history[date] = fmt.Sprintf("%s,%g", text, value), history[date]+weight*value
			}
			mean += history[date] / float64(len(history))
		}
		for _, value := range history {
			squares += (value - mean) * (value - mean)
		}
		want := []float64{squares / float64(len(history)-1), -mean}
		if got := mustBuild(t, "returns = 'data'", text).Minimized(weights); !slices.EqualFunc(got, want, near) {
			t.Errorf("got %v, want %v from\n%s", got, want, text)
		}
	}
}

func TestMistakesInPrices(t *testing.T) {
	edited := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(pricesTable) }
	for text, want := range map[string]string{
		edited("110", ""):                   `data:3: the price of "Gold" on 2024-01-12 is missing; fill it in`,
		edited("45", "#N/A", "56.7", "NaN"): `data:3: the price of "Oil & Gas" on 2024-01-12 is missing, the first of 2 holes`,
		edited("100", "", "110", "null"):    `data:2: the prices of "Gold" start only on 2024-01-15 (line 4); delete the 2 earlier rows`,
		edited("99", "", "128.7", ""):       `data:4: the prices of "Gold" end on 2024-01-12 (line 3); delete the 2 later rows`,
		edited("110,45", ".,."):             "data:3: no asset has a price on 2024-01-12; delete the row",
		"a,b\n1,\n2,\n4,":                   `data:1: column "b" has no prices at all`,
		"a,b\n1,\n2,delisted\n4,":           `data:1: column "b" holds text`,
		"a,note\n1,3\n2,split\n4,5":         `data:3: column "note" holds "split"`,
		"a,b\n1,1\n2,\n4,1":                 `data:3: the price of "b" is missing`,
		edited("110", "0"):                  `data:3: the price of "Gold" on 2024-01-12 is 0, but a price must be above 0`,
		returnsTable:                        `data:3: the price of "Gold" on 2024-01-15 is -0.1`,
		edited("110", "1e-300"):             `data:4: the price of "Gold" rises from 1e-300 to 99`,
		edited("110", "11O"):                `data:3: column "Gold" holds "11O"`,
		edited("110", "1$10"):               `data:3: column "Gold" holds "1$10"`,
		edited("110", "10%"):                `data:3: column "Gold" holds the percentage "10%"`,
		edited("100", "$100", "110", "€99"): `data:3: column "Gold" holds both "$100" and "€99"`,
		edited("-15", "-11"):                `data:4: the date "2024-01-11" is already on line 2`,
		edited("-15", "-10"):                `data:4: the date "2024-01-10" is out of order after "2024-01-12"`,
		edited("-15", "-32"):                `data:4: "2024-01-32" in the column of dates is not a date`,
		edited("2024-01-15", ""):            "data:4: the row has no date",
		edited("Oil & Gas", "Gold"):         `data:1: columns 2 and 3 are both named "Gold"`,
		edited("Gold", ""):                  "data:1: column 2 has no heading",
		edited("date,Gold,Oil & Gas\n", ""): `data:1: the header holds "2024-01-11" where a name belongs`,
		"1.5,2\n1,2\n3,1\n2,2":              `data:1: the header holds "1.5" where a name belongs`,
		"date\n1\n2\n3":                     "data:1: the table has 0 columns of prices",
		"a,b\n1,2\n3,1":                     "data:1: a variance takes at least 3 rows of prices, and the table has 2",
		"no,a\n1,9\n2,8\n3,9\n4,7\n5,8":     `data:1: column "no" numbers the rows`,
		"Open,High,Low,Close\n2,3,1,2":      "data:1: the columns open, high and low are quotes of one asset",

		"date,a\n1/3/24,1\n2/2/24,2\n3/1/24,1":  `data:2: the order of the dates depends on whether "1/3/24" starts with the day`,
		"date,a\n1/2/24,1\n2/2/24,2\n13/1/24,1": `data:4: the date "13/1/24" is out of order`,
	} {
		_, err := readHistory(saved(text), true)
		expectMistake(t, err, want)
	}
}

func TestMistakesInReturns(t *testing.T) {
	wide := "-1"
	for i := range mostAssets {
		wide += fmt.Sprint(",", i)
	}
	for text, want := range map[string]string{
		"a\n1%\n0\n2":                          `data:4: column "a" holds both "1%" and "2"`,
		"a\n$1\n$2":                            `data:2: column "a" holds the amount "$1"`,
		"a\n0.1":                               "data:1: a variance takes at least 2 rows of returns",
		"date,a\n1,\n2,0.1\n3,0.2":             "data:2: no asset has a return on 1; delete the row",
		"a\n" + strings.Repeat("98\n99\n", 10): "data:1: every return is a gain of more than 50%",
		wide + "\n" + wide:                     "data:1: the table has 2001 columns of returns",
	} {
		_, err := readHistory(saved(text), false)
		expectMistake(t, err, want)
	}
}
