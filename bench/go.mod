module github.com/widemath/widemath/bench

go 1.26.0

require github.com/widemath/widemath v0.0.0

require (
	github.com/holiman/uint256 v1.3.2 // indirect
	github.com/klauspost/cpuid/v2 v2.4.2 // indirect
	golang.org/x/sys v0.51.0 // indirect
	lukechampine.com/uint128 v1.3.0 // indirect
)

replace github.com/widemath/widemath => ../
