//go:build !purego

package table

// markDelimiters is markDelimitersGeneric in SSE2, which every amd64 has.
//
//go:noescape
func markDelimiters(marks []uint64, text string, separator byte)
