module github.com/widemath/widemath/bench

go 1.26.0

require (
	cosmossdk.io/math v1.5.3
	github.com/govalues/decimal v0.1.36
	github.com/holiman/uint256 v1.3.2
	github.com/quagmt/udecimal v1.13.0
	github.com/widemath/widemath v0.0.0
	github.com/shopspring/decimal v1.6.0
	golang.org/x/perf v0.0.0-20260929162123-406019bb8b68
	lukechampine.com/uint128 v1.3.0
)

require (
	github.com/aclements/go-moremath v0.0.0-20210112150236-f10218a38794 // indirect
	github.com/klauspost/cpuid/v2 v2.4.2 // indirect
	golang.org/x/sys v0.51.0 // indirect
)

replace github.com/widemath/widemath => ../

tool golang.org/x/perf/cmd/benchstat
