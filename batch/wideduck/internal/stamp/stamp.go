// Package stamp has what DuckDB requires of the extension's file: its name, and the footer that
// tells it from any other shared library. It needs no cgo.
package stamp

import "fmt"

const (
	// File is the name that the file must have, since DuckDB derives the entry point from it.
	File = "widemath.duckdb_extension"
	// API is the version of DuckDB's C API that the extension asks for.
	API = "v1.2.0"
	// version is what duckdb_extensions() shows.
	version = "v1.0.0"
)

// platforms has DuckDB's name for each of Go's. All are little-endian, and of 64 bits.
var platforms = map[string]string{
	"linux/amd64":   "linux_amd64",
	"linux/arm64":   "linux_arm64",
	"darwin/amd64":  "osx_amd64",
	"darwin/arm64":  "osx_arm64",
	"windows/amd64": "windows_amd64",
}

// Footer returns the bytes that end the file, on a platform such as linux/amd64.
func Footer(platform string) ([]byte, error) {
	name, known := platforms[platform]
	if !known {
		return nil, fmt.Errorf("the extension cannot be built for %s: it needs Linux or macOS on amd64 or arm64, or Windows on amd64", platform)
	}
	const (
		fieldSize     = 32
		signatureSize = 256 // all zeros, for an unsigned extension
		layout        = "4" // the number of this form of footer
	)
	fields := []string{"", "", "", "C_STRUCT", version, API, name, layout}
	footer := make([]byte, len(fields)*fieldSize+signatureSize)
	for i, field := range fields {
		copy(footer[i*fieldSize:], field)
	}
	return footer, nil
}
