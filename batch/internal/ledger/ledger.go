// Package ledger makes up positions for the tests of both batch modules, and works out
// their totals on math/big.
package ledger

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
)

// Formula is what [Position.Value] computes.
const Formula = "qty * price / lot"

// The decimals of a quantity and of a price.
const (
	QtyScale   = 8
	PriceScale = 4
)

// A Position is a row. Nil is null.
type Position struct {
	Account *string `json:"account"`
	Qty     *string `json:"qty"`
	Price   *string `json:"price"`
	Lot     int64   `json:"lot"`
}

// A Ledger is rows in order.
type Ledger []Position

// New returns n seeded positions. Some quantities need more than 64 bits, and some cells
// are null. Just one row has a value with more decimals than qty·price has.
func New(n int) Ledger {
	source := oracle.NewSource(uint64(n))
	random := rand.New(rand.NewPCG(uint64(n), 0))
	orNull := func(text string) *string {
		if random.IntN(30) == 0 {
			return nil
		}
		return &text
	}
	var accounts []string // of every length, as short keys take other paths
	for length := range 25 {
		accounts = append(accounts, "abcdefghijklmnopqrstuvwxyz"[length%2:][:length+1])
	}
	l := make(Ledger, n)
	for i := range l {
		qty := source.Bits(1 + random.IntN(70))
		if random.IntN(2) == 0 {
			qty.Neg(qty)
		}
		l[i] = Position{
			Account: orNull(accounts[random.IntN(len(accounts))]),
			Qty:     orNull(oracle.Decimal{Units: qty, Scale: QtyScale}.String()),
			Price:   orNull(oracle.Decimal{Units: source.Bits(1 + random.IntN(28)), Scale: PriceScale}.String()),
			Lot:     1,
		}
	}
	l[n*2/3] = Position{Account: new("A7"), Qty: new("0.00000001"), Price: new("0.0001"), Lot: 8}
	return l
}

// ExactScale is the least scale at which every value of a new ledger is exact.
const ExactScale = QtyScale + PriceScale + 3

// JSON returns the rows as Arrow reads them.
func (l Ledger) JSON() string {
	text, _ := json.Marshal(l) // strings and integers cannot fail
	return string(text)
}

// Value returns the units of the formula's rounded value, or nil for a null.
func (p Position) Value(scale int, r kernel.Rounding) *big.Int {
	if p.Qty == nil || p.Price == nil {
		return nil
	}
	qty, _ := oracle.Read(*p.Qty)
	price, _ := oracle.Read(*p.Price)
	n := oracle.Mul(oracle.Mul(qty.Units, price.Units), oracle.Pow10(scale))
	d := oracle.Mul(oracle.Int(p.Lot), oracle.Pow10(qty.Scale+price.Scale))
	return oracle.I256.MulDiv(n, oracle.Int(1), d, r).Value
}

// CSV returns the totals by account, as the commands write them.
func (l Ledger) CSV(scale int, r kernel.Rounding) string {
	totals := map[string]*big.Int{}
	for _, p := range l {
		account := ""
		if p.Account != nil {
			account = *p.Account
		}
		if totals[account] == nil {
			totals[account] = new(big.Int)
		}
		if value := p.Value(scale, r); value != nil {
			totals[account].Add(totals[account], value)
		}
	}
	var out strings.Builder
	out.WriteString("account,total\n")
	for _, account := range slices.Sorted(maps.Keys(totals)) {
		fmt.Fprintf(&out, "%s,%v\n", account, oracle.Decimal{Units: totals[account], Scale: scale})
	}
	return out.String()
}

// Cut returns the rows in so many parts of nearly equal length.
func (l Ledger) Cut(parts int) []Ledger {
	return slices.Collect(slices.Chunk(l, (len(l)+parts-1)/parts))
}
