package cli

import (
	"os"
	"regexp"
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
		{"4", holdings + ",,14,1560.40\n"},
		{"4", holdings + ",,,1560.41\n"}, // added up before its terms were rounded
		{"4", holdings + "Total equities,,,999.00\n"},
		{"4", holdings + "T O T A L,all,14,999.00\n"},
		{"4", holdings + "BND,Total Bond,14,1560.40\n"},
		{"4", ledger + "2031-01-31,S A L D O,9000.00,x\n"},
		{"4", ledger + "2031-01-31,Closing  Balance,9000.00,x\n"},
		{"4", ledger + "2031-01-31,Monthly total,9000.00,\n"},
		{"4", ledger + "2031-01-31,Total,1560.40,\n"},
		{"4", ledger + "2031-01-31,Saldo,1560.40,x\n"},
		{"4", "Date,Payee,Value,Balance\n2031-01-04,Grocer,1250.00,1255.00\n2031-01-05,Baker,310.40,1565.40\n2031-01-31,Saldo,1565.40,\n"},
		{"4", pairs + "Total for Kids,9.00\n"},
		{"4", pairs + "Sum,9.00\n"},
		{"4", ledger + "2 transactions,,1560.40,\n"},
		{"4", ledger + "Guztira,,1560.40,\n"}, // in no list of labels
		{"4", ledger + ",,1560.40,Grand Total\n"},
		{"5", "Value\n1250.00\n310.40\n\n1560.40\n"},
		{"4", holdings + "Total,,,1560.40,x\n"},
		{"4", pairs + "合\u3000計,9.00\n"},
		{"4", "Name,Value\nTotal January,1250.00\nTotal February,310.40\nTotal 2031,1560.40\n"},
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
		holdings + "BND,Total Bond,,40.60\n",
		ledger + "\nPending,,40.60,\n",
		"Name,Value,Sector,Note\nQRTA,1560.40,a,b\nZELB,0.60,c,d\nTotal Return Fund,40.00,,\n",
		holdings + "Cash balance,,,40.60\n",
		ledger + "2031-01-06,TOTAL 4521,40.60,card\n",
		ledger + "2031-01-06,Grocer,40.60,Total: 3 items\n",
		ledger + "2031-01-06,Balance,40.60,card\n",
		ledger + "2031-01-06,Saldo,40.60,card\n",
		ledger + "2031-01-06,Statement Balance,40.60,\n",
		ledger + "2031-01-06,Account balance,40.00,card\n2031-01-07,Total for Kids,0.60,card\n",
		pairs + "Suma,40.00\nXENO,0.60\n",
		"Name,Value,Note\nAnn,1560.40,cash\n\nBob,40.00\nCy,0.60,card\n",
		"Name,Value,Note\nAnn,500.25,cash\nBob,300.25,card\nCy,800.50",
		"Name,Value,Yield\nQRTA,1560.40,1.5\nZELB,0.60,2\nTotal Bond,40.00,\n",
		"Ticker,Name,Value,Yield\nQRTA,Quarta,1560.40,1.5\nZELB,Zelb,0.60,2\nTTE,Total,40.00,\n",
		"Name,Value\nJanuary total,1560.40\nFebruary total,40.60\n",
		"Name,Value,Note\nAnn,500.25,cash\nBob,300.25,card\nCy,800.50,\n",
		"Name,Value,Note\nAnn,500.25,cash\nAnn,300.25,card\nAnn,800.50,\n",
		"Id,Value,Note,Ref\n1,500.25,cash,a\n2,300.25,card,b\n3,800.50,,\n",
		"Date,Payee,Value\n2031-01-04,Grocer,500.25\n2031-01-05,Baker,300.25\n,Tailor,800.50\n",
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
	fails(t, "sum x --in -", "n,q,x\na,1,100\nb,2,200\n,,300\n", 1, "line 4", "sum of rows above")
	warns(t, "sum x --in -", "n,q,x\na,1,100\nb,2,200\nGuztira,,300\n", "600\n", "may be a total", "line 4")
	warns(t, "sum Value --in -", holdings+",,,5.00\n", "1565.40\n", "may be a total", "line 4")
	warns(t, "sum Value --in -", ledger+"2031-01-06,Total,5.00,card\n", "1565.40\n", "may be a total", "line 4")
	warns(t, "dot q x --in -", text, "2\n", "skipped", "line 3") // it could not have been counted
	warns(t, "total x --by n --in - --totals skip", text, "n,total\na,2\n", "line 3")
	warns(t, "sum Value --in -", pairs+"Guztira,1560.40\n", "3120.80\n", "may be a total", "line 4")
	warns(t, "sum Value --in -", strings.Replace(ledger, "Grocer", "Opening balance", 1), "1560.40\n", "may be a total", "line 2")
	warns(t, "sum Value --in -", strings.Replace(ledger, "Grocer", "Balance forward", 1), "1560.40\n", "may be a total", "line 2")
	warns(t, "sum Value --in -", ledger+"2031-01-06,Saldo,5.00,card\n", "1565.40\n", "may be a total", "line 4")
	warns(t, "sum x --in -", "day,n,x,y\n2031-01-04,a,1,6\n2031-01-05,b,1,7\n2031-01-06,Balance held,7,\n", "9\n", "may be a total", "line 4")
	warns(t, "sum x --in -", "n,q,x\na,2,855\n,2,855\n", "1710\n", "may be a total", "line 3")
	warns(t, "sum x --in - --totals skip", "n,q,x\na,2,855\n,2,855\n", "855\n", "totals (line 3)")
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
		for _, title := range []string{"Second part", "Card 0000 A HOLDER", "4111 XXXX 1234 A HOLDER", "2031-02", "2031", "Bonds"} {
			warns(t, "sum Value --in -", header+"\n"+title+"\n"+rows+title+"\n"+rows+"\n"+title+"\n"+rows, "4681.20\n", "notes (lines 2, 5, 9)")
		}
		// None of these is a title: each is a row of data that has lost its separators or its cells.
		fails(t, "sum Value --in -", table+"XENO|Xeno Labs|40.00\n"+rows, 1, "line 4")
		fails(t, "sum Value --in -", table+"XENO 40.00\n"+rows, 1, "line 4")
		fails(t, "sum Value --in -", table+"40.00\n"+rows, 1, "line 4")
	}
	warns(t, "sum Value --in -", strings.Replace(ledger, "\n", "\nCard 0000 A HOLDER,,,\n", 1), "1560.40\n", "notes (line 2)")
	warns(t, "sum Value --in -", strings.Replace(holdings, "\n", "\nEquities,,,\n", 1), "1560.40\n", "notes (line 2)")
	warns(t, "sum Value --in -", strings.Replace(ledger, "\n", "\n,Card 0000,,\n", 1), "1560.40\n", "notes (line 2)")
	warns(t, "sum Value --in -", pairs+"\nBy month\nMarch,1560.40\n", "3120.80\n", "below a note (line 6)")
	warns(t, "sum @2 --in -", "2031-01-04,5\n2031-01-05,6\n\nPrinted on Mar 3, 2031\n", "11\n", "notes (line 4)")
	warns(t, "sum @2 --in -", "a;1,50\nb;2,25\n\nFigures are unaudited, and may change.\n", "3.75\n", "notes (line 4)")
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
	fails(t, "sum Debit --in -", "Day,Debit,Credit\nd,1,200.50,\n", 1, "1,200.50")
	fails(t, "sum Amount --in -", "Day,Amount,Balance\nd,1,200.50,\n", 1, "1,200.50")
	fails(t, "sum Amount --in -", "Day,Amount,Currency,Note\nd,12,50,EUR,\n", 1, "12,50")
	for _, column := range []string{"Qty", "@2"} { // each row ends in a comma
		succeeds(t, "sum "+column+" --in -", "Item,Qty,Price,Note\nbolt,5,100,,\nnut,3,250,,\n", "8\n")
		succeeds(t, "sum "+column+" --in -", "Item,Qty,Price,Note\nbolt,5,10,late,\nnut,3,25,,\n", "8\n")
		succeeds(t, "sum "+column+" --in -", "Day,Qty,Price\nd,1,200.50,\n", "1\n")
	}
	succeeds(t, "sum Amount --in -", "Day,Amount,Units\nd,10,100.50,\ne,20,200.25,\n", "30\n")
	warns(t, "sum Amount --in -", "Id,Amount,Note\n1,311.73,card\n2,979.34,cash\n\nPrinted on Mar 3, 2031\n", "1291.07\n", "notes (line 5)")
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

func TestOddQuotes(t *testing.T) {
	const header, plain = "day,payee,x,balance,note\n", "d,Cafe,4.00,983.50,\n"
	for cell, payee := range map[string]string{
		"\"Shop\"\t":            "Shop",
		"\t\"Shop\" \t":         "Shop",
		"\"Shop\"\u00a0":        "Shop",
		`"Club "North""`:        `"Club ""North"""`,
		`"Club "North" Ltd"`:    `"Club ""North"" Ltd"`,
		`""North" Club"`:        `"""North"" Club"`,
		`"Pipe 12""`:            `"Pipe 12"""`,
		`Pipe 12"`:              `"Pipe 12"""`,
		`"Pipe 12"""`:           `"Pipe 12"""`,
		`"The "N" Club, Leeds"`: `"The ""N"" Club, Leeds"`,
		"\"The\nClub\"\t":       "\"The\nClub\"",
	} {
		for _, rest := range []string{",12.50,987.50,\n", `,"12.50","987.50",""` + "\r\n"} {
			for _, below := range []string{plain, `"d","Cafe","4.00"` + "\n"} {
				out, message, _ := runLine("sum x --by payee --in -", header+"d,"+cell+rest+below)
				if !strings.Contains(out, "\nCafe,4.00\n") || !strings.Contains(out, "\n"+payee+",12.50\n") {
					t.Errorf("%q: got %q, %s", cell+rest+below, out, message)
				}
			}
		}
	}
	// Read in some way, each of these has a number in the wrong column.
	for _, row := range []string{`"d"x,"Shop",12.50,987.50,`, `d,"Big" Shop,"12.50",987.50`, `"Club "North", Leeds",7,12.50`} {
		fails(t, "sum x --in -", header+row+"\n"+plain, 1, "line 2", "quote")
	}
}

func TestListsShowNoDecimalComma(t *testing.T) {
	succeeds(t, "sum x --in -", "x,lots\n1.250,\"12,13\"\n2.500,\"14,15\"\n", "3.750\n")
	succeeds(t, "sum x --in -", "x,lots\n1.250,\"12,13\"\n2,7\n", "3.250\n")
	succeeds(t, "sum x --in -", "x,y,lots\n1.250,0.5,\"12,13\"\n2,1,\"14,15\"\n", "3.250\n")
	fails(t, "sum x --in -", "x,lots\n\"1,250\",\"12,13\"\n2,\"4,5,6\"\n3,7\n", 1, "--decimal")
	succeeds(t, "dot x y --in -", "x,y,lot\n1.250,2,\"12,13\"\n", "2.500\n")
	succeeds(t, "sum x --in -", "x,seats\n1.250,\"12,13\"\n2,\"14,15\"\n", "3.250\n")
	succeeds(t, "sum x --in -", "x,lots\n1.125,\"3,17\"\n2.375,\"14,02\"\n", "3.500\n")
	fails(t, "sum x --in -", "x,euros\n1.000,\"3,00\"\n250,\"14,02\"\n", 1, "--decimal")
	fails(t, "sum x --in -", "x,Preis\n1.250,\"12,13\"\n", 1, "--decimal")
	fails(t, "sum x --in -", "x,y\n1.250,\"12,05\"\n", 1, "--decimal")
	fails(t, "sum x --in -", "x,y\n1.000,\"12,50\"\n250,\"3,20\"\n", 1, "--decimal")
}

func TestRowsBelowATotal(t *testing.T) {
	const call = "sum Value --in - --totals skip"
	for _, text := range []string{
		holdings + "Total,,,1560.40\n,,,2031\n",
		holdings + "Grand total,,,1560.40\nBonds,,,310.40\n",
		ledger + "Total,,1560.40,\n,Page,1,x\n",
		pairs + "Total,1560.40\nAverage,780.20\n",
		pairs + "Summary\nDeposits,1560.40\n",
		pairs + "Grand total,1560.40\nYear,2031\n",
	} {
		fails(t, call, text, 1, "line 5", "--end 4")
	}
	warns(t, call, ledger+",Subtotal,1560.40,\n,Tax,9.60,\n,Total,1570.00,\n", "1570.00\n", "totals (lines 4, 6)")
	warns(t, call, ledger+"2031-01-31,Closing balance,7.00,x\n2031-02-01,Opening balance,7.00,x\n", "1560.40\n", "totals (lines 4, 5)")
	const more = "XENO,Xeno Labs,1,0.60\n"
	warns(t, call, holdings+"Total,,,1560.40\n"+more, "1561.00\n", "below a total", "line 5")
	warns(t, call, holdings+"Grand total,,,1560.40\n"+more+"Total,,,0.60\n", "1561.00\n", "below a total", "line 5")
	if _, message, _ := runLine(call, holdings+"Total,,,1560.40\n"+more+"Total,,,0.60\n"); strings.Contains(message, "warning") {
		t.Errorf("each part has its total, but: %s", message)
	}
}

var suggestion = regexp.MustCompile(`--allow-empty|--(end|header|totals|decimal|sep) ('.'|,|\w+)( --decimal point)?`)

// Each case lists the answer that each suggested flag must give, in the order of the message.
// Where there are two, the file can be meant in two ways. Where there is none, no flag would be right.
func TestAdviceIsSafeToFollow(t *testing.T) {
	for _, c := range [][]string{
		{"sum Value", holdings + "Total,,,1560.40\n", "1560.40"},
		{"sum Value", holdings + "SUM,,,1560.40\n", "1560.40", "3120.80"},
		{"sum Value", holdings + "Guztira,,14,1560.40\n", "1560.40"},
		{"sum Value", holdings + "Shares,,,1560.40\nBND,Bonds,1,5.00\n", "1565.40"},
		{"sum Value", pairs + "Guztira,1560.40\n"},
		{"sum Value --totals skip", holdings + "Total,,,1560.40\n\nPrices are delayed.\n,,,2031\n", "1560.40"},
		{"sum Value", holdings + "\nBy sector\nMills,,,1250.00\n", "1560.40"},
		{"sum Value", holdings + "\nSector,Kind,Count,Share\nMills,x,1,0.8\n", "1560.40"},
		{"sum Value", pairs + "\nValue,Day\n5,7\n", "1560.40", "5"},
		{"sum @2", "Name,Value\nValue,Day\n5,7\n", "7"},
		{"sum Value", "Name,Value,Note\nValue,Day\n5,7\n", "5"},
		{"sum Value", ledger + "\nValued at,noon,12.00\n", "1560.40"},
		{"sum Value", ledger + "\n2031-01-06,Tailor,,card\n2031-01-07,Tailor,1.00,card\n", "1561.40"},
		{"sum Value", ledger + "\n2031-01-06,Tailor,1x,card\n2031-01-07,Tailor,1.00,card\n"},
		{"sum Value", holdings + "XENO,Xeno Labs,1,12x\n"},
		{"sum Value", ledger + "2031-01-06,Grocer,12.5"},
		{"sum Value", "Date,Payee,Value,Memo\nValued at,noon,12.00\n2031-01-06,Tailor,1.00,card\n2031-01-07,Tailor,1.00,card\n"},
		{"sum x", "x,y\n\"1,234\",1\n", "1234", "1.234"},
		{"sum x", "x;y\n2,5;0.5\n1.5;1\n"},
		{"sum x", "x;y\n" + strings.Repeat("1;0.5\n", 6000) + "2,5;1\n", "6002.5"},
		{"sum Amount", "Day,Amount,Note\nd,1,200.50,\n"},
		{"sum @2", "item,amount\nrope,12,50\nnails,3,75\n"},
		{"sum x", "x,y\n1,2\n1,234,5\n"},
		{"sum Qty", "Day,Qty,Price,Note\nd,1,200,late\nd,2,300.50\nd,3\n", "6"},
		{"sum @1", "1,234\n12,500.5\n", "13", "13734.5"},
		{"sum @1", "x\n1,5\n2,5\n", "4.0"},
		{"sum @2", "id,2025\n1,3\n2,4\n", "7", "2032"},
	} {
		call, text, answers := c[0]+" --in -", c[1], c[2:]
		_, message, _ := runLine(call, text)
		flags := suggestion.FindAllString(message, -1)
		if message == "" || len(flags) != len(answers) {
			t.Errorf("%s on %.200q: want %d flags, got: %s", call, text, len(answers), message)
			continue
		}
		for i, flag := range flags {
			if out, message, _ := runLine(call+" "+strings.ReplaceAll(flag, "'", ""), text); out != answers[i]+"\n" {
				t.Errorf("%s %s on %.200q: got %q, %s; want %s", call, flag, text, out, message, answers[i])
			}
		}
	}
}

// Where a block ends among odd quotes and cells of several lines must not change the rows.
func TestOddQuotesAcrossBlocks(t *testing.T) {
	const rows = "\"TV 55\"\",1\nplain,2\n\"two\nlines\",3\n\"a \"b\"\"\t,4\n\"c \"\"d\"\"\n\",5\n"
	for pad := range 6 {
		text := "name,x\n" + strings.Repeat("p", 1+9*pad) + ",0\n" + strings.Repeat(rows, 6000)
		succeeds(t, "sum x --in - --totals keep", text, "90000\n")
		fails(t, "sum x --in - --totals keep", text+"z,?\n", 1, "line 42003")
	}
}
