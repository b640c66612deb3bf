//go:build !amd64 || purego

package block

import "github.com/widemath/widemath/internal/isa"

var backends [isa.AVX512 + 1]*routines
