package widemath

import (
	"unsafe"

	"github.com/widemath/widemath/internal/tally"
)

// Most 128-bit columns hold values that fit 64 bits, where the routines are several times
// quicker. So a 128-bit job first tries to narrow a block of its inputs onto the stack, run
// the 64-bit operation there, and widen the results.

const (
	// blockSize keeps three blocks and their sources within the first-level cache.
	blockSize = 256
	// Below fewToNarrow elements, the three passes cost more than they save.
	fewToNarrow = 32
	// After each block in a row that does not narrow, this many times as many go untried.
	growthWhileWide = 4
)

// A block holds narrowed elements.
type block [blockSize]uint64

func (b *block) address() unsafe.Pointer { return unsafe.Pointer(b) }

// runNarrowing does the job with narrowed where that works, and elsewhere with run, which
// drives the job's own tiers over a range.
func (j *job) runNarrowing(narrowed routine, run func(from, to int) (int, error)) (int, error) {
	n := j.n
	wideRun := blockSize
	for i := 0; i < n; {
		if n-i >= fewToNarrow && j.fitsAt(i) {
			stop := narrowed(i, n)
			if stop-i >= blockSize {
				wideRun = blockSize
			}
			i = stop
		}
		stop, err := run(i, i+min(n-i, wideRun))
		if err != nil {
			return stop, err
		}
		i = stop
		if wideRun < n/growthWhileWide {
			wideRun *= growthWhileWide
		} else {
			wideRun = n
		}
	}
	return n, nil
}

// fitsAt reports whether element i of every input fits 64 bits. It spares a column of wide
// values the cost of clearing blocks.
func (j *job) fitsAt(i int) bool {
	for _, slice := range [...]unsafe.Pointer{j.a, j.b, j.d} {
		if slice != nil && pair(slice, i).Hi != j.extension(pair(slice, i).Lo) {
			return false
		}
	}
	return true
}

// blockJob returns a job for blocks, with the same mode, sign and backend.
func (j *job) blockJob() job {
	return job{n: blockSize, rule: j.rule, backend: j.backend, mode: j.mode, variant: j.variant}
}

// inBlocks is a routine that widens results into dst, a block at a time. compute is given
// where a block starts and its length, and returns how many results it has left there.
func (j *job) inBlocks(from, to int, results *block, compute func(from, n int) (done int)) int {
	var copier widenJob
	copier.a = results.address()
	copier.rule, copier.backend, copier.variant = j.rule, j.backend, j.variant
	for from < to {
		n := min(to-from, blockSize)
		done := compute(from, n)
		if done > 0 {
			copier.dst = unsafe.Pointer(pair(j.dst, from))
			copier.generic(copier.vector(0, done), done)
			tally.Add(tally.Narrowed, done)
		}
		from += done
		if done < n {
			break
		}
	}
	return from
}

// narrowInto copies up to n elements of a slice into b, and returns how many fit.
func (j *job) narrowInto(b *block, slice unsafe.Pointer, from, n int) int {
	var copier narrowJob
	copier.dst, copier.a = b.address(), unsafe.Pointer(pair(slice, from))
	copier.rule, copier.backend, copier.variant = j.rule, j.backend, j.variant
	return copier.generic(copier.vector(0, n), n)
}
