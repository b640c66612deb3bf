//go:build !(amd64 || arm64) || purego

package block

import "github.com/widemath/widemath/internal/isa"

func (*Routines) useAssembly(isa.Backend) bool { return false }
