// Widemath does exact arithmetic on numbers, and on the columns of a CSV file.
//
//	widemath sqrt 2 --scale 18
//	widemath mul price size --in trades.csv --scale 2 --as notional
//	widemath total 'price*size - fee' --by symbol --in trades.csv --scale 2
//
// Run widemath --help for the rest, or read docs/command.md.
package main

import (
	"os"

	"github.com/widemath/widemath/cmd/widemath/internal/cli"
)

func main() {
	os.Exit(cli.Run(os.Args[1:], cli.Streams{In: os.Stdin, Out: os.Stdout, Err: os.Stderr}))
}
