//go:build !amd64 || purego

package table

func markDelimiters(marks []uint64, text string, separator byte) {
	markDelimitersGeneric(marks, text, separator)
}
