module github.com/widemath/widemath/internal/check/pgtest

go 1.26.0

require github.com/widemath/widemath v0.0.0

require (
	github.com/lib/pq v1.12.3
	golang.org/x/sys v0.51.0 // indirect
)

replace github.com/widemath/widemath => ../../..
