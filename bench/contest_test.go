package bench

import (
	"math/big"
	"strings"
	"sync"
	"testing"

	"github.com/widemath/widemath/internal/check/oracle"
)

// values is the number of inputs that a contest rotates through.
const values = 1024

// A problem is up to three operands and the oracle's answer. Decimals are in units.
type problem struct {
	a, b, d, want *big.Int
	loose         bool // peers round twice here, so their last digit may be off by one
}

// An entrant is one library's way to do a contest's work.
type entrant func(b *testing.B, name string, problems func() []problem)

// contest benchmarks single values: one op is one value.
func contest(b *testing.B, name string, draw func(oracle.Source) problem, entrants ...entrant) {
	problems := sync.OnceValue(func() (all []problem) {
		for src := oracle.NewSource(9); len(all) < values; {
			all = append(all, draw(src))
		}
		return all
	})
	for _, e := range entrants {
		e(b, name, problems)
	}
}

// args are a problem's operands in a library's own type.
type args[T any] struct{ a, b, d T }

// A codec converts a library's values from and to the oracle's.
type codec[T any] struct {
	from func(*big.Int) T
	to   func(T) *big.Int
}

// The library's names as an entrant. The second enters once for each backend.
const (
	ours       = "widemath"
	eachOfOurs = ""
)

// enter makes an entrant of a loop. Each has its own, so that the call under test
// is direct and may be inlined, as in a user's code.
func (c codec[T]) enter(impl string, loop func(out []T, in []args[T])) entrant {
	return enter(impl, c.from, c.to, loop)
}

func enter[I, O any](impl string, from func(*big.Int) I, to func(O) *big.Int, loop func(out []O, in []args[I])) entrant {
	peer := impl != eachOfOurs && !strings.HasPrefix(impl, ours)
	return func(b *testing.B, name string, problems func() []problem) {
		run := func(b *testing.B) {
			in, out := make([]args[I], values), make([]O, values)
			for i, p := range problems() {
				in[i].a = from(p.a)
				if p.b != nil {
					in[i].b = from(p.b)
				}
				if p.d != nil {
					in[i].d = from(p.d)
				}
			}
			loop(out, in)
			b.ResetTimer()
			for left := b.N; left > 0; left -= values {
				loop(out, in[:min(left, values)])
			}
			b.StopTimer()
			for i, p := range problems() {
				if got := to(out[i]); got.Cmp(p.want) != 0 && !(peer && p.loose && oracle.Sub(got, p.want).BitLen() == 1) {
					b.Fatalf("%v, %v, %v gives %v, want %v", p.a, p.b, p.d, got, p.want)
				}
			}
		}
		if impl == eachOfOurs {
			eachBackend(b, name, run)
		} else {
			b.Run(name+"/impl="+impl, run)
		}
	}
}

// must is for conversions of inputs, outside the timed loops.
func must[T any](x T, err error) T {
	if err != nil {
		panic(err)
	}
	return x
}
