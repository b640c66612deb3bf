//go:build linux || darwin

// Package guarded gives tests memory that lies between two unmapped pages, where
// a stray access faults even if the race detector would miss it.
package guarded

import (
	"os"
	"syscall"
	"testing"
	"unsafe"
)

// Page returns one page of words with no access allowed on either side.
func Page(t testing.TB) []uint64 {
	size := os.Getpagesize()
	mem, err := syscall.Mmap(-1, 0, 3*size, syscall.PROT_NONE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { syscall.Munmap(mem) })
	if err := syscall.Mprotect(mem[size:2*size], syscall.PROT_READ|syscall.PROT_WRITE); err != nil {
		t.Fatal(err)
	}
	return unsafe.Slice((*uint64)(unsafe.Pointer(&mem[size])), size/8)
}
