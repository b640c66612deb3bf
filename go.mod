module github.com/widemath/widemath

go 1.26.0
