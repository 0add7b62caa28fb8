package portfolio

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// rowsOf writes the market of pricesTable, where N stands for the row's number, D for its date, G and O for the prices, and X for another number.
func rowsOf(pattern string) (text string) {
	for t, line := range strings.Split(strings.TrimSpace(pricesTable), "\n")[1:] {
		cells := strings.Split(line, ",")
		text += "\n" + strings.NewReplacer("N", fmt.Sprint(t), "D", cells[0], "G", cells[1], "O", cells[2], "X", fmt.Sprint(7*t), "#1", "Gold", "#2", "Oil & Gas").Replace(pattern)
	}
	return text
}

func TestTablesOfPandasAndYfinance(t *testing.T) {
	for _, text := range []string{
		"Price,Close,Close\nTicker,Gold,Oil & Gas\nDate,," + rowsOf("D,G,O"),
		"Price;Close;Close\nTicker;Gold;Oil & Gas\nDatetime;;" + rowsOf("D 00:00:00-05:00;G;O"),
		"Price,Adj Close,Adj Close,Close,Close,Open,Open,High,High,Low,Low\nTicker" + strings.Repeat(",Gold,Oil & Gas", 5) + "\nDate,,,,,,,,,," + rowsOf("D,G,O,X,X,X,X,X,X,X,X"),
		"Ticker,Gold,Gold,Oil & Gas,Oil & Gas\nPrice,Open,Close,Close,Volume\nDate,,,," + rowsOf("D,X,G,O,X"),
		",Close,Close,Volume,Volume\n,Gold,Oil & Gas,Gold,Oil & Gas\nDate,,,," + rowsOf("D,G,O,X,X"),
		",Close,Close\n,Gold,Oil & Gas" + rowsOf("D,G,O"),
		"date,Gold,Oil & Gas,notes" + rowsOf("D,G,O,adjusted"),
		"Date,Close,Close\n,Gold,Oil & Gas" + rowsOf("D,G,O"),
		"Price,Date,Close,Close\nTicker,,Gold,Oil & Gas" + rowsOf("N,D,G,O"),
		"Ticker,Gold,Oil & Gas\nDate,," + rowsOf("D,G,O"),
		",Date,Gold,Oil & Gas" + rowsOf("N,D,G,O"),
		",Unnamed: 0,Date,Gold,Oil & Gas" + rowsOf("N,X,D,G,O"),
		",Tag,Gold,Oil & Gas" + rowsOf("X,D,G,O"),
		"index,Date,Gold,Oil & Gas" + rowsOf("N,D,G,O"),
		"Date,Close_Gold,Close_Oil & Gas,Volume_Gold,Volume_Oil & Gas" + rowsOf("D,G,O,X,X"),
		"Date,Gold.Close,Gold.Adjusted,Oil & Gas Adj Close,Oil & Gas Low" + rowsOf("D,X,G,O,X"),
		`Date,"('Close', 'Gold')","('High', 'Gold')",Oil & Gas` + rowsOf("D,G,X,O"),
		"Date,Ticker,Open,High,Low,Close" + rowsOf("D,#1,X,X,X,G\nD,#2,X,X,X,O"),
		"symbol,date,close,adjusted" + rowsOf("#1,D,X,G") + rowsOf("#2,D,X,O"),
	} {
		expectTheMarket(t, text, true)
	}
}

func TestNamesThatOnlyResembleQuotes(t *testing.T) {
	assets, err := readHistory(saved("date,High Yield,Low Yield,AAA.Close,Index"+rowsOf("D,G,O,G,O")), true)
	if err != nil || strings.Join(assets.names, ",") != "High Yield,Low Yield,AAA.Close,Index" {
		t.Errorf("got %v, %v", assets, err)
	}
}

func TestMistakesInLayouts(t *testing.T) {
	long := "date,ticker,price" + rowsOf("D,#1,G") + rowsOf("D,#2,O")
	for text, want := range map[string]string{
		strings.Replace(long, "45", "4S", 1):                    `data:7: column "Oil & Gas" holds "4S"`,
		strings.Replace(long, "12,Oil", "11,Oil", 1):            `data:7: the price of "Oil & Gas" on 2024-01-11 is already on line 6`,
		strings.Replace(long, "2024-01-12,Oil & Gas,45", "", 1): `data:3: the price of "Oil & Gas" on 2024-01-12 is missing`,
		strings.Replace(long, "Oil & Gas", "", 1):               "data:6: the asset has no name",
		"date,close\n,100" + rowsOf("D,G"):                      "data:2: the row has no date",
		"date,ticker,price" + rowsOf("D,aN,G"):                  "data:1: the 4 assets share few of the 4 dates",
	} {
		_, err := readHistory(saved(text), true)
		expectMistake(t, err, want)
	}
}

func TestOneShareIsToldFromSeveralByItsNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for trial := range 200 {
		share, several := "date,e,d,c,b,a", "date,e,d,c,b,a"
		last, walks, common := 100.0, []float64{100, 100, 100, 100, 100}, float64(trial%3)/100
		for day := range 20 + trial {
			open := last * math.Exp(0.004*random.NormFloat64())
			high, low := open, open
			last = open
			for range 16 {
				last *= math.Exp(0.003 * random.NormFloat64())
				high, low = max(high, last), min(low, last)
			}
			share += fmt.Sprintf("\n%d,%.2f,%d,%.2f,%.2f,%.2f", day+2, last, 1+random.IntN(999), high, open, low)
			several += fmt.Sprint("\n", day+2)
			market := common * random.NormFloat64()
			for k := range walks {
				walks[k] *= math.Exp(market + 0.002*random.NormFloat64())
				several += fmt.Sprintf(",%.2f", walks[k])
			}
		}
		_, err := readHistory(saved(share), true)
		expectMistake(t, err, `data:1: by their numbers, the columns "b", "c", "a" and "e" are the open, high, low and close of one asset`)
		if _, err := readHistory(saved(several), true); err != nil {
			t.Errorf("trial %d: %v", trial, err)
		}
	}
}
