package cli

import (
	"os"
	"strings"
	"testing"
)

// The files are made up, in the shapes that brokers, banks and exchanges export.
func TestExports(t *testing.T) {
	t.Chdir("testdata")
	cases, err := os.ReadFile("cases.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range strings.Split(strings.TrimSpace(string(cases)), "\n")[1:] {
		c := strings.Split(strings.TrimSpace(row), "\t")
		line := c[1] + " --in " + c[0]
		if c[3] != "none" {
			fails(t, line, "", 1, c[3])
		} else if out, message, _ := runLine(line, ""); out != c[2]+"\n" {
			t.Errorf("%s: got %q, %s; want %s", line, out, message, c[2])
		}
	}
}

const (
	holdings = "Ticker,Name,Qty,Value\nQRTA,Quarta Mills,10,1250.00\nZELB,Zelb Foods,4,310.40\n"
	ledger   = "Date,Payee,Value,Memo\n2031-01-04,Grocer,1250.00,card\n2031-01-05,Baker,310.40,card\n"
	pairs    = "Name,Value\nQRTA,1250.00\nZELB,310.40\n"
)

// In each file the data add up to 1560.40, and the line given is a total.
func TestTotalsAreFound(t *testing.T) {
	for _, c := range [][2]string{
		{"4", holdings + "Total,,,1560.40\n"},
		{"4", holdings + "Total,,,999.00\n"},
		{"4", holdings + "Total,All holdings,14,999.00\n"},
		{"4", holdings + "Account Total,--,--,$1560.40\n"},
		{"4", holdings + ",Total for Roth IRA,,1560.41\n"},
		{"4", holdings + "Equities,Total,14,1560.40\n"},
		{"4", holdings + "EQ,Equities total,14,1560.40\n"},
		{"4", holdings + "Roth IRA total value,,,1560.40\n"},
		{"4", holdings + "** GRAND TOTAL **,x,14,7.00\n"},
		{"4", holdings + "SUM,,,1560.40\n"},
		{"4", holdings + ",,,1560.40\n"},
		{"4", holdings + "Guztira,,14,1560.40\n"}, // in no list of labels
		{"5", holdings + "\nTotals:,,,1560.40\n\nPrices are delayed.\n"},
		{"4", ledger + "Transactions Total,,5.00,\n"},
		{"4", ledger + "2031-01-31,Total for January,1560.40,all\n"},
		{"4", ledger + "Closing balance,,9000.00\n"},
		{"4", ledger + "Balance at month end,,9000.00,\n"},
		{"5", ledger + "\nZustatek,,9000.00,\n"},
		{"3", "Name,Value\nA,1560.40\nSumme Januar,1560.40\nB,0\n"},
		{"4", "Name,Value\nA,1000.15\nB,560.00\nTotal bonds,1560.15\nC,0.25\nTotal shares,0.25\nD,0\n"},
		{"4", pairs + "Gesamtsumme,1560.40\n"},
		{"4", pairs + "Yhteensä,1560.40\n"},
		{"4", pairs + "Yhteens\xe4,1560.40\n"},
		{"4", pairs + "ИТОГО по счёту,1560.40\n"},
		{"4", pairs + "評価額合計,1560.40\n"},
		{"4", pairs + "Total général,1560.40\n"},
		{"4", pairs + ",1560.40\n"},
		{"2", strings.Replace(pairs, "QRTA", "Total equities,1560.40\nQRTA", 1)},
		{"3", "Name,Qty,Value\nQRTA,1,1250.00\nQRTA total,,1250.00\nZELB,2,310.40\nZELB total,,310.40\nTotal,,1560.40\n"},
		{"5", "Day;Text;Unit;Value;Side\n01.02.2031;Rent;EUR;1.250,00;H\n02.02.2031;Pay;EUR;310,40;H\n\n" +
			"01.02.2031;Anfangssaldo;;5,00;\n02.02.2031;Endsaldo;;1.565,40;\n"},
	} {
		fails(t, "sum Value --in -", c[1], 1, "line "+c[0], "--totals skip")
		warns(t, "sum Value --in - --totals skip", c[1], "1560.40\n", "of totals (line", " "+c[0])
	}
}

// Each row is data with the value 40.00, though it has a sign of a total.
func TestDataIsNoTotal(t *testing.T) {
	const more = "XENO,Xeno Labs,1,0.60\n"
	for _, text := range []string{
		holdings + "SUM,Sumac Quarries,1,40.00\n" + more,
		holdings + more + "SUM,Sumac Quarries,1,40.00\n",
		holdings + "TOTAL,Total Quarries,1,40.00\n" + more,
		holdings + more + "TTE,Total,1,40.00\n",
		holdings + more + "ATM,Acme Total Market Index,,40.00\n",
		holdings + more + "VTI,VANGUARD TOTAL,1,40.00\n",
		holdings + more + "Cash,,,40.00\n",
		ledger + "2031-01-06,Total,40.60,\n",
		ledger + "2031-01-06,TOTAL WINE & MORE,40.60,\n",
		ledger + "2031-01-06,Gesamtbetrag Rechnung 7,40.60,\n",
		ledger + "Pending,TOTAL WINE & MORE,40.60,card\n",
		pairs + "SUM,40.00\nXENO,0.60\n",
		pairs + "Total Energies,40.60\n",
		"Date,Payee,Value,Memo\n2031-01-04,Grocer,500.25,a\n2031-01-05,Baker,300.25,b\n2031-01-06,Payment,800.50,\n",
		"Name,Value\n7-Eleven,1600.00\nTotal Energies,1.00\n",
		"Id,Kind,Value\na,Total,1600.00\nb,Total,1.00\n",
	} {
		for _, flag := range []string{"", " --totals skip"} {
			if out, message, _ := runLine("sum Value --in -"+flag, text); out != "1601.00\n" {
				t.Errorf("%q%s: got %q, %s", text, flag, out, message)
			}
		}
	}
	succeeds(t, "sum x --in -", "n,x\na,1\nb,2\nc,3\n", "6\n")
	succeeds(t, "sum x --in -", "n,x\na,100.00\nb,200.00\nAcme Total Market Index,300.00\n", "600.00\n")
}

func TestTotalsAreReported(t *testing.T) {
	const text = "n,q,x\na,1,2\nTotal,,2\n"
	warns(t, "mul x 2 --in -", text, "n,q,x,result\na,1,2,4\nTotal,,2,4\n", "warning", "line 3", "--totals skip")
	warns(t, "mul x 2 --in - --totals skip", text, "n,q,x,result\na,1,2,4\nTotal,,2,\n", "skipped", "line 3")
	warns(t, "mul x 2 --in - --totals keep", text, "n,q,x,result\na,1,2,4\nTotal,,2,4\n")
	fails(t, "mul x 2 --in -", text+"Total,,2x\n", 1, "line 4", "not a number")
	fails(t, "sum x --in -", "n,q,x\na,1,100\nb,2,200\nGuztira,,300\n", 1, "line 4", "sum of rows above")
	warns(t, "dot q x --in -", text, "2\n", "skipped", "line 3") // it could not have been counted
	warns(t, "total x --by n --in - --totals skip", text, "n,total\na,2\n", "line 3")
	warns(t, "sum Value --in -", pairs+"Guztira,1560.40\n", "3120.80\n", "may be a total", "line 4")
	warns(t, "sum Value --in -", strings.Replace(ledger, "Grocer", "Opening balance", 1), "1560.40\n", "may be a total", "line 2")
}

func TestAmounts(t *testing.T) {
	for cells, want := range map[string]string{
		"$1,200.50|-$1.00|$-2.00|($3.00)|$(4.00)|- $ 5.00|+$.50|0": "1186.00",
		"1.200,50 €|-1,00 €|2,00€|3,00-\u00a0€":                    "1198.50",
		"EUR 1.50|-EUR 2|3 EUR|EUR4":                               "6.50",
		"0.001BTC|2.5BTC":                                          "2.501",
		"R$ 1.234,50|-R$ 4,00":                                     "1230.50",
		"$5.00 USD|-$1.25 USD":                                     "3.75",
		"12,50 zł|1 000 zł":                                        "1012.50",
		"Rs.50|Rs. 1,00,000.25":                                    "100050.25",
		"CHF 1'234.50|CHF -4":                                      "1230.50",
		"\xa31.50|\xa32":                                           "3.50",
		"2.5%|-1 %|(0.25%)":                                        "0.0125",
		`="12.50"|'-2|–1|` + "\u200e3":                             "12.50",
	} {
		text := "n\tx\na\t" + strings.ReplaceAll(cells, "|", "\na\t") + "\n"
		succeeds(t, "sum x --in -", text, want+"\n")
		succeeds(t, "sum @2 --in -", text, want+"\n")
		succeeds(t, "sum @2 --in -", strings.TrimPrefix(text, "n\tx\n"), want+"\n")
	}
	for _, cell := range []string{"5K", "1.2M", "$3bn", "5K€", "2 MIO", "10.00 CR", "10.00 DEBIT", "51INCH", "INV001", "$5%", "-$-5", "$1-2", "12 items", "<0.01"} {
		fails(t, "sum x --in -", "n,x\na,1\nb,"+cell+"\n", 1, "line 3", "not a number")
	}
	fails(t, "sum x --in -", "n,x\na,1\nb,2 BTC\nc,3 ETH\n", 1, "line 4", "ETH", "line 3", "BTC")
	fails(t, "sum x --in -", "n,x\n"+strings.Repeat("a,$1\n", 60_000)+"b,€1\n", 1, "line 60002", "€", "$")
	fails(t, "sum x --in -", "n,x\na,€1.000\n", 1, "--decimal")
	fails(t, "sum x --in -", "x,y\n1.000,\"12,50 €\"\n250,-\n", 1, "--decimal")
	succeeds(t, "sum x --in -", "x;y\n1.000;12,50 €\n250;-\n", "1250\n")
	succeeds(t, "dot x y --in -", "x,y\n$2,3 BTC\n", "6\n")
	succeeds(t, "mul 200 2.5%", "", "5.000\n")
	succeeds(t, "dot x 2.5% --in -", "x\n200\n", "5.000\n")
	succeeds(t, "dot x 25% --in -", "x,25%\n200,3\n", "600\n")
}

func TestPlaceholders(t *testing.T) {
	const text = "n,x\na,-\nb,2\nc,N/A\nd, -- \ne,$ -\nf,\ng\n"
	fails(t, "sum x --in -", text, 1, "line 2", "--allow-empty")
	warns(t, "sum x --in - --allow-empty", "n,x,m\na,,1\nb,2,1\n", "2\n", "1 row", "line 2")
	warns(t, "sum x --in - --allow-empty", text, "2\n", "left out 5 rows")
	warns(t, "mul x 2 --in - --allow-empty", "x,n\n-,a\n1,b\n", "x,n,result\n-,a,\n1,b,2\n", "1 row")
	warns(t, "sum x --in - --allow-empty", "n,x\n"+strings.Repeat("a,\n", 25), "0\n", "25 rows", "21 and 5 more")
}

func TestNotesAndSections(t *testing.T) {
	for _, table := range []string{holdings, ledger, pairs, strings.ReplaceAll(pairs, ",", ";")} {
		for _, notes := range []string{
			"\nFigures are unaudited, and may change, without notice.\n",
			"\n\"Date downloaded 03/03/2031 4:10 pm\"\n",
			"\nPrinted on Mar 3, 2031\n",
			"End of report\n",
			"\n1. Prices are those of the last close.\n\n(c) Harbour Funds\nAsk us\nor your adviser\nbefore you\nbuy any\n",
			"-----\n# exported by hand\n",
			"\x1a",
		} {
			warns(t, "sum Value --in -", table+notes, "1560.40\n", "of notes")
		}
		header, rows, _ := strings.Cut(table, "\n")
		warns(t, "sum Value --in -", table+"\ufeff"+table, "3120.80\n", "headers (line 4)")
		warns(t, "sum Value --in -", table+"\nRoth IRA\n"+strings.ToUpper(header)+"\n"+rows, "3120.80\n", "headers (line 6)", "notes (line 5)")
		fails(t, "sum Value --in -", table+"\nSecond part\n"+rows, 1, "line 5", "--end 4")
	}
	warns(t, "sum Value --in -", holdings+",,,\nPrices are delayed,,,\n", "1560.40\n", "notes (line 5)")
	warns(t, "sum Value --in -", holdings+",,,\nDisclaimer,,,\n", "1560.40\n", "notes (line 5)")
	warns(t, "mul x 2 --in -", "n,x\na,1\nn,x\nb,2\n\nThe end\n", "n,x,result\na,1,2\nn,x,result\nb,2,4\n\nThe end\n", "notes")

	two := pairs + "\nValue,Day\n5,7\n"
	fails(t, "sum Value --in -", two, 1, "line 5", "another table", "--end 4", "--header 5")
	succeeds(t, "sum Value --in - --end 4", two, "1560.40\n")
	succeeds(t, "sum Value --in - --header 5", two, "5\n")
	succeeds(t, "mul x 2 --in - --end 2", "x\n1\n\"open\n", "x,result\n1,2\n\"open\n")

	// None of these last rows is a note.
	for _, text := range []string{
		holdings + "XENO,Xeno Labs,1,\n", holdings + "\nXENO,Xeno Labs,1,12x\n", pairs + "Acme Total Market Index,\n", pairs + "\nXENO,\n",
		ledger + "2031-01-0", ledger + "\nBalance,today,12.00\n", ledger + "2031-01-06,Grocer,12.5", "Value\n1\n2\n\nabc\n",
		ledger + "\nPending,Grocer,12.00 CR,card\n", ledger + "2031-01-06,12.00,77\n",
	} {
		fails(t, "sum Value --in -", text, 1, "line ")
	}
	fails(t, "sum Value --in - --allow-empty", holdings+"12\" pipe,\"Two\nlines\",1,2\n", 1, "line 4", "quote")
	fails(t, "sum Value --in - --allow-empty", ledger+"2031-01-06,Corner\nshop,12.00,card\n", 1, "line 5")
}

func TestLinesAboveTheTable(t *testing.T) {
	for _, above := range []string{
		"Value\n", "Value,all\nOrder,by day\n\n", "Value,1560.40\nRows,2\n", "Sorted by,Value,,\n,,,\n", "Account,1234,x\nBalance,today,$9.50\n\n",
		strings.Repeat("Statement,Data,x\n", 150),
	} {
		succeeds(t, "sum Value --in -", above+ledger, "1560.40\n")
	}
	succeeds(t, "sum @3 --in -", "Balance,today,$9.50\n\n"+ledger, "1560.40\n")
	succeeds(t, "sum Fee --in -", "Type,Fee\nFee,1.25\nBuy,2\n", "3.25\n")
	warns(t, "sum Fee --in - --allow-empty", "Type,Fee\nFee,\nBuy,2\n", "2\n", "line 2")
	warns(t, "sum Fee --in - --allow-empty", "Type,Fee,Note\nFee,,x\nBuy,2,y\n", "2\n", "line 2")
	fails(t, "sum x --in -", "n,x,note\na,1\n\nday,n,x,note\nd,a,2,b\n", 1, "line 4", "another table")
	succeeds(t, "sum v --in -", "n;v;remark\na;1,5;x\nb;2,5\nc;3,5;\nd;1,5;;\n", "9.0\n")
}

func TestSplitNumbersAreRefused(t *testing.T) {
	for _, rows := range []string{
		"d,1,200.50,\nd,3,750.00,\n",
		"d,50.00,\nd,1,200.50,\n",
		"d,50.00,\nd,60.00,x\nd,$1,200.50,\n",
		"d,50.00\nd,1,200.50\n",
		"d,50\nd,1,200\n",
		"d,12,50,\nd,3,75,\n",
		"d,1,000.00\n",
	} {
		for _, line := range []string{"sum Amount --in -", "sum @2 --in -"} {
			fails(t, line, "Day,Amount,Note\n"+rows, 1, "line ", "quote")
		}
	}
	for _, end := range []string{"\n", ",\n"} {
		fails(t, "sum Amount --in -", "Day,Amount,Balance,Note\nd,50,900.00"+end+"d,1,200.50,2100.50"+end, 1, "line 3", "1,200.50")
	}
	fails(t, "sum Debit --in -", "Day,Debit,Credit\nd,1,200.50,\n", 1, "--sep ,")
	fails(t, "sum @1 --in -", "1,5\n2\n3,25\n", 1, "line 1")
	succeeds(t, "sum Qty --in - --sep ,", "Day,Qty,Price\nd,1,200.50,\n", "1\n")
	succeeds(t, "sum Qty --in -", "Day,Qty,Price\nd,\"1\",\"200.50\",\n", "1\n")
	succeeds(t, "dot Qty Price --in -", "Day,Qty,Price\nd,1,200.50,\n", "200.50\n")
	succeeds(t, "sum Qty --in -", "Day,Qty,Price\nd,1,200.50,\nd,2,7.50,\n", "3\n")
	succeeds(t, "sum Qty --in -", "Day,Qty,Price,Note\nd,1,200.50\nd,2,100.50,late\n", "3\n")
}

func TestLongDecimals(t *testing.T) {
	half := "x\n0.5" + strings.Repeat("0", 60) + "1\n"
	succeeds(t, "sum x --in - --scale 0", half, "1\n")
	succeeds(t, "total x*1 --in - --scale 0", half, "1\n")
	succeeds(t, "sqrt 0.25"+strings.Repeat("0", 60)+"1 --scale 0", "", "1\n")
	succeeds(t, "dot x x --in - --scale 2", "x\n1e-45\n1.5\n", "2.25\n")
	fails(t, "sum x --in -", half, 1, "line 2", "--scale")
	fails(t, "sum x --in - --scale 2", "x\n1e-99999999\n", 1, "line 2", "widemath round")
}
