// Package duckdb benchmarks widemath beside DuckDB and arrow-go, and checks that their
// answers are equal. It needs cgo and a large download, so it is a module of its own,
// which CI leaves out.
//
//	go test -run '^$' -bench . -benchtime 3x -count 6
package duckdb
