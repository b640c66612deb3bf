package duckdb

import (
	"math/big"
	"slices"
	"testing"

	"github.com/widemath/widemath/internal/check/book"
	"github.com/widemath/widemath/internal/check/jobs"
	"github.com/widemath/widemath/internal/check/oracle"
	"github.com/widemath/widemath/kernel"
	"github.com/widemath/widemath/wide"
)

// A scratch hands out integers for one row's steps, and reuses their memory for the next.
type scratch struct {
	integers [16]big.Int
	used     int
}

func (s *scratch) next() *big.Int {
	s.used++
	return &s.integers[s.used-1]
}

func (s *scratch) add(x, y *big.Int) *big.Int { return s.next().Add(x, y) }
func (s *scratch) sub(x, y *big.Int) *big.Int { return s.next().Sub(x, y) }

func (s *scratch) mul(x *big.Int, others ...*big.Int) *big.Int {
	for _, y := range others {
		x = s.next().Mul(x, y)
	}
	return x
}

// round returns n/d for d > 0, in the modes that the jobs have.
func (s *scratch) round(n, d *big.Int, r kernel.Rounding) *big.Int {
	if d == nil {
		return n
	}
	q, rem := s.next().QuoRem(n, d, s.next())
	sign := rem.Sign()
	var away bool
	switch r {
	case kernel.Floor:
		away = sign < 0
	case kernel.Ceil:
		away = sign > 0
	case kernel.HalfUp, kernel.HalfEven:
		side := rem.Lsh(rem, 1).CmpAbs(d)
		away = side > 0 || side == 0 && (r == kernel.HalfUp || q.Bit(0) == 1)
	default:
		panic("no job divides in this mode")
	}
	if away {
		q.Add(q, signs[sign+1])
	}
	return q
}

var (
	signs = [...]*big.Int{big.NewInt(-1), big.NewInt(0), big.NewInt(1)}
	ten   = func() (powers [53]*big.Int) {
		for n := range powers {
			powers[n] = oracle.Pow10(n)
		}
		return powers
	}()

	twoE8, twoE38, yearE8 = big.NewInt(2e8), oracle.Mul(big.NewInt(2), ten[38]), big.NewInt(365e8)
	days360, days360E10   = big.NewInt(360), big.NewInt(360e10)
	afterFee              = big.NewInt(997)
)

// A fraction is a job written out by hand on the units of its inputs. A nil divisor is 1.
type fraction func(s *scratch, x []big.Int) (n, d *big.Int)

func productOver(digits int) fraction {
	return func(s *scratch, x []big.Int) (n, d *big.Int) { return s.mul(&x[0], &x[1], &x[2]), ten[digits] }
}

// exposure has the decimals of its haircut, those that align its two terms, and those to drop.
func exposure(haircut, align, digits int) fraction {
	return func(s *scratch, x []big.Int) (n, d *big.Int) {
		cover := s.mul(&x[3], &x[4], s.sub(ten[haircut], &x[5]))
		if align > 0 {
			cover = s.mul(cover, ten[align])
		}
		n = s.sub(s.mul(&x[0], &x[1], &x[2]), cover)
		if n.Sign() < 0 {
			return signs[1], nil
		}
		return n, ten[digits]
	}
}

var fractions = map[string]fraction{
	"revalue": productOver(24), "round-lots": productOver(24), "fine-result": productOver(18),
	"revalue-18": productOver(36), "scaled-balance": productOver(45),
	"exposure": exposure(6, 2, 24), "exposure-18": exposure(18, 0, 52),
	"pnl": func(s *scratch, x []big.Int) (n, d *big.Int) {
		return s.mul(&x[0], s.sub(&x[1], &x[2]), &x[3]), ten[24]
	},
	"pnl-two-rates": func(s *scratch, x []big.Int) (n, d *big.Int) {
		return s.mul(&x[0], s.sub(s.mul(&x[1], &x[4]), s.mul(&x[2], &x[3]))), s.mul(&x[3], &x[4], ten[4])
	},
	"inverse-pnl": func(s *scratch, x []big.Int) (n, d *big.Int) {
		return s.mul(&x[0], s.sub(&x[2], &x[1]), ten[16]), s.mul(&x[1], &x[2])
	},
	"greeks": func(s *scratch, x []big.Int) (n, d *big.Int) {
		linear := s.add(s.mul(&x[1], &x[2]), s.mul(&x[4], &x[5]))
		return s.mul(s.add(s.mul(linear, twoE8), s.mul(&x[3], &x[2], &x[2])), &x[0], &x[6]), twoE38
	},
	"expected-loss": func(s *scratch, x []big.Int) (n, d *big.Int) {
		return s.mul(&x[0], &x[1], &x[2], &x[3], days360), s.mul(s.add(days360E10, s.mul(&x[4], &x[5])), ten[24])
	},
	"accrual": func(s *scratch, x []big.Int) (n, d *big.Int) { return s.mul(&x[0], &x[1], &x[2]), yearE8 },
	"health": func(s *scratch, x []big.Int) (n, d *big.Int) {
		return s.mul(&x[2], &x[3], ten[14], &x[0], &x[1]), s.mul(&x[4], &x[6], &x[5])
	},
	"swap-out": func(s *scratch, x []big.Int) (n, d *big.Int) {
		paid := s.mul(&x[0], afterFee)
		return s.mul(paid, &x[1]), s.add(s.mul(&x[2], ten[3]), paid)
	},
	"breach-18": func(s *scratch, x []big.Int) (n, d *big.Int) {
		order := s.mul(&x[0], &x[1], &x[2]).Cmp(s.mul(&x[3], &x[4], ten[18]))
		return signs[1+max(order, 0)], nil
	},
}

// raceBig times a job on math/big, which allocates nothing for a row. Its inputs are converted
// before the clock starts, and it goes through the drawn rows once, which spares it memory.
func raceBig(b *testing.B, j jobs.Job, units [][]wide.Int128, accounts []uint32, want []wide.Int256) {
	b.Run("impl=big", func(b *testing.B) {
		rows := make([][]big.Int, len(accounts))
		for i := range rows {
			rows[i] = make([]big.Int, len(units))
			for k := range units {
				rows[i][k].Set(units[k][i].Big())
			}
		}
		var s scratch
		sums, value := make([]big.Int, book.Accounts), fractions[j.Name]
		for b.Loop() {
			for k := range sums {
				sums[k].SetInt64(0)
			}
			for i, account := range accounts {
				s.used = 0
				n, d := value(&s, rows[i])
				sums[account].Add(&sums[account], s.round(n, d, j.Mode))
			}
		}
		b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(len(rows)), "ns/row")
		for k := range sums {
			sums[k].Mul(&sums[k], big.NewInt(repeats))
		}
		if !slices.Equal(totalsOf(sums), want) {
			b.Fatal("the totals differ")
		}
	})
}
