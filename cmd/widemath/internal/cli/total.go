package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"

	"github.com/widemath/widemath"
	"github.com/widemath/widemath/cmd/widemath/internal/table"
	"github.com/widemath/widemath/fixed"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A tally is a running total of any size, with a sum of units for each scale.
type tally struct {
	sums   [2*fixed.MaxScale + 1]big.Int
	finest fixed.Scale // the most decimals of any term
}

func (t *tally) add(units *big.Int, scale fixed.Scale) { t.sums[scale].Add(&t.sums[scale], units) }

// addWide adds a·b, however wide they are.
func (t *tally) addWide(x operands) error {
	product, scale := big.NewInt(1), fixed.Scale(0)
	for _, text := range x[:slotD] {
		abs, negative := strings.CutPrefix(text, "-")
		v, err := parseOperand[wide.Uint256](abs)
		if errors.Is(err, kernel.ErrOverflow) {
			return errTooLarge
		} else if err != nil {
			return err
		}
		if product.Mul(product, v.Units().Big()); negative {
			product.Neg(product)
		}
		scale += v.Scale()
	}
	t.add(product, scale)
	t.finest = max(t.finest, scale)
	return nil
}

// addBlock adds every row of a block and empties it.
func (t *tally) addBlock(b *block, source *table.Table) error {
	defer b.reset()
	sa, sb := b.finest(slotA), b.finest(slotB)
	x, y := b.align(slotA, int(sa)), b.align(slotB, int(sb))
	b.neutralize()
	var sum wide.Int256
	if b.command == "dot" {
		sum, _ = widemath.Dot(x, y) // the lengths are equal
	} else {
		sum = widemath.Sum(x)
	}
	t.add(sum.Big(), sa+sb)
	for i, isWide := range b.wide[:b.n] {
		if !isWide {
			t.finest = max(t.finest, b.scales[slotA][i]+b.scales[slotB][i])
		} else if err := t.addWide(b.text[i]); err != nil {
			return b.rowError(source, b.lines[i], b.text[i], err)
		}
	}
	return nil
}

// finish returns the total, exact or rounded once.
func (j *job) finish(t *tally) (string, error) {
	total := new(big.Rat)
	for scale := range t.sums {
		total.Add(total, new(big.Rat).SetFrac(&t.sums[scale], bigPow10(scale)))
	}
	exact := total.FloatString(int(t.finest))
	if j.exact {
		return exact, nil
	}
	rounding := job{call: &call{command: "round", scale: j.scale, mode: j.mode}}
	return rounding.evaluate(operands{exact})
}

func (j *job) total(t *table.Table, out io.Writer) error {
	var total tally
	for b := newBlock(j); ; {
		row, kind, err := t.Next()
		if kind >= table.Data {
			var x operands
			var empty bool
			if x, empty, err = j.read(t, row, kind); err == nil && !empty {
				b.add(row.Line, len(row.Raw), x)
			}
		}
		if err != nil || b.full() {
			err = cmp.Or(total.addBlock(b, t), err)
		}
		if err == io.EOF {
			break
		} else if err != nil {
			return err
		}
	}
	result, err := j.finish(&total)
	if err == nil {
		_, err = fmt.Fprintln(out, result)
	}
	return err
}
