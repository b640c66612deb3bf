//go:build purego || !(amd64 || arm64)

package widemath

func (j *job) lanes() int              { return 0 }
func (j *job) prepareVector()          {}
func (j *job) vector(from, _ int) int  { return from }
func (j *job) scalar(from, to int) int { return j.generic(from, to) }
