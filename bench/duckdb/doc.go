// Package duckdb benchmarks widemath and its extension beside DuckDB and arrow-go, and checks
// every answer. It needs cgo and a large download, so it is a module of its own, which CI
// does not build. ci/duckdb takes its version of DuckDB from this go.mod.
//
//	go test -run '^$' -bench . -benchtime 3x -count 6
package duckdb
