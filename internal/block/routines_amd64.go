//go:build !purego

package block

import (
	"unsafe"

	"github.com/widemath/widemath/internal/isa"
	"github.com/widemath/widemath/wide"
)

//go:generate go run -C ../../tools/asmgen ./column ../../internal/block/routines_amd64.s

var backends = [...]*routines{
	isa.AVX512: {
		narrow: narrowAVX512, magnitudes: magnitudesAVX512, highBits: highBitsAVX512, least: leastAVX512,
		mul: mulAVX512, min: minAVX512, max: maxAVX512, compare: compareAVX512, abs: absAVX512,
		choose128: choose128AVX512, compare128: compare128AVX512,
		times: timesAVX512, over: overAVX512, times128: times128AVX512, over128: over128AVX512, round: roundAVX512, prefetch: prefetch,
		gather: gatherAVX512,
	},
	isa.AVX2: {
		narrow: narrowAVX2, magnitudes: magnitudesAVX2, highBits: highBitsAVX2, least: leastAVX2,
		mul: mulAVX2, min: minAVX2, max: maxAVX2, compare: compareAVX2, abs: absAVX2,
		choose128: choose128AVX2, compare128: compare128AVX2,
		times: timesAVX2, over: overAVX2, times128: times128AVX2, over128: over128AVX2, round: roundAVX2, prefetch: prefetch,
	},
}

func narrowAVX512(n int, dst *int64, src *wide.Int128, misfits *uint64) uint64
func magnitudesAVX512(n int, a *int64) uint64
func highBitsAVX512(n int, a *wide.Int128) uint64
func leastAVX512(n int, a *int64) int64
func mulAVX512(n int, dst, a, b *int64)
func minAVX512(n int, dst, a, b *int64)
func maxAVX512(n int, dst, a, b *int64)
func compareAVX512(n int, dst, a, b *int64, below, equal, above int64)
func absAVX512(n int, dst, a *int64)
func choose128AVX512(n int, dst, a, b, yes, no *wide.Int128)
func compare128AVX512(n int, dst *int64, a, b *wide.Int128, below, equal, above int64)
func timesAVX512(n int, t *float64, x *int64)
func overAVX512(n int, t *float64, x *int64)
func times128AVX512(n int, t *float64, x *wide.Int128)
func over128AVX512(n int, t *float64, x *wide.Int128)
func roundAVX512(n int, dst *int64, t *float64, positive, negative, tolerance float64, doubtful *uint64)
func gatherAVX512(n int, dst *int64, indices *uint32, table *int64, size int, outOfRange *uint64)

func prefetch(p unsafe.Pointer, lines int)

func narrowAVX2(n int, dst *int64, src *wide.Int128, misfits *uint64) uint64
func magnitudesAVX2(n int, a *int64) uint64
func highBitsAVX2(n int, a *wide.Int128) uint64
func leastAVX2(n int, a *int64) int64
func mulAVX2(n int, dst, a, b *int64)
func minAVX2(n int, dst, a, b *int64)
func maxAVX2(n int, dst, a, b *int64)
func compareAVX2(n int, dst, a, b *int64, below, equal, above int64)
func absAVX2(n int, dst, a *int64)
func choose128AVX2(n int, dst, a, b, yes, no *wide.Int128)
func compare128AVX2(n int, dst *int64, a, b *wide.Int128, below, equal, above int64)
func timesAVX2(n int, t *float64, x *int64)
func overAVX2(n int, t *float64, x *int64)
func times128AVX2(n int, t *float64, x *wide.Int128)
func over128AVX2(n int, t *float64, x *wide.Int128)
func roundAVX2(n int, dst *int64, t *float64, positive, negative, tolerance float64, doubtful *uint64)
