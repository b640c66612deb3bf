module github.com/widemath/widemath/batch/wideduck

go 1.26.0

require github.com/widemath/widemath v0.0.0

require (
	github.com/klauspost/cpuid/v2 v2.4.2 // indirect
	golang.org/x/sys v0.51.0 // indirect
)

replace github.com/widemath/widemath => ../../
