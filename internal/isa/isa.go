// Package isa decides which instructions may run, and holds the backend in use.
package isa

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/widemath/widemath/internal/bounds"
	"golang.org/x/sys/cpu"
)

// A Backend is a set of routines that share their requirements.
type Backend uint32

// The backends, from least to most preferred.
const (
	Generic Backend = iota
	NEON
	AVX2
	AVX512
)

// All lists every backend, best first.
var All = []Backend{AVX512, AVX2, NEON, Generic}

// String returns the backend's public name.
func (b Backend) String() string { return [...]string{"generic", "neon", "avx2", "avx512"}[b] }

// Lanes returns the number of elements that a vector routine of b takes at a time. NEON
// works on pairs of registers. Generic has no such routine, so its one vector is a chunk.
func (b Backend) Lanes() int { return lanes[b%4] }

var lanes = [...]int{Generic: bounds.Chunk, NEON: 4, AVX2: 4, AVX512: 8}

// A Feature is an instruction set extension. It is present if the CPU has it,
// the operating system supports it and GODEBUG has not turned it off.
type Feature struct {
	Name    string
	Present bool
}

// Needs lists every extension that a routine of b uses.
func (b Backend) Needs() []Feature {
	x := &cpu.X86
	switch b {
	case AVX512: // hands what its vectors cannot take to the scalar loops of avx2
		return append(AVX2.Needs(),
			Feature{"avx512f", x.HasAVX512 && x.HasAVX512F}, Feature{"avx512dq", x.HasAVX512DQ},
			Feature{"avx512vl", x.HasAVX512VL}, Feature{"avx512ifma", x.HasAVX512IFMA})
	case AVX2:
		return []Feature{{"avx", x.HasAVX}, {"avx2", x.HasAVX2}, {"fma", x.HasFMA}, {"bmi2", x.HasBMI2}}
	case NEON:
		return []Feature{{"fp", cpu.ARM64.HasFP}, {"asimd", cpu.ARM64.HasASIMD}}
	}
	return nil
}

// Obstacle says why b cannot run here, or is empty if it can.
func (b Backend) Obstacle() string {
	if b == Generic {
		return ""
	}
	if arch := [...]string{NEON: "arm64", AVX2: "amd64", AVX512: "amd64"}[b]; arch != runtime.GOARCH {
		return "needs " + arch
	}
	if purego {
		return "left out by the purego build tag"
	}
	var missing []string
	for _, f := range b.Needs() {
		if !f.Present {
			missing = append(missing, f.Name)
		}
	}
	if missing != nil {
		return "needs " + strings.Join(missing, ", ")
	}
	return ""
}

// Available lists the backends that can run here, best first.
func Available() []Backend {
	return slices.DeleteFunc(slices.Clone(All), func(b Backend) bool { return b.Obstacle() != "" })
}

var (
	current atomic.Uint32

	// Reason says how the backend was chosen at start-up.
	Reason = choose(os.Getenv("WIDEMATH_BACKEND"))
)

func choose(name string) (reason string) {
	const best = "the best that can run here"
	current.Store(uint32(Available()[0]))
	if name == "" {
		return best
	}
	if err := Set(name); err != nil {
		return fmt.Sprintf("%s; WIDEMATH_BACKEND is ignored: %v", best, err)
	}
	return "named by WIDEMATH_BACKEND"
}

// Current returns the backend in use.
func Current() Backend { return Backend(current.Load()) }

// Wide reports whether package wide may run its assembly. On amd64 that needs ADX
// too, which the first CPUs with AVX2 lack.
func Wide() bool { return Current() != Generic && (runtime.GOARCH != "amd64" || cpu.X86.HasADX) }

// Set makes the named backend the one in use, if it can run here.
func Set(name string) error {
	for _, b := range All {
		if b.String() != name {
			continue
		}
		if why := b.Obstacle(); why != "" {
			return fmt.Errorf("backend %q cannot run here: %s", name, why)
		}
		current.Store(uint32(b))
		return nil
	}
	return fmt.Errorf("unknown backend %q (want one of %v)", name, Available())
}

// Each makes every available backend the one in use, in turn, and then restores
// the choice.
func Each(yield func(Backend) bool) {
	defer current.Store(current.Load())
	for _, b := range Available() {
		if current.Store(uint32(b)); !yield(b) {
			return
		}
	}
}
