//go:build purego || !(amd64 || arm64)

package widemath

func (j *job) prepareVector() (lanes int)             { return 0 }
func (j *job) prepareStream() (head int)              { return 0 }
func (j *job) vector(from, _ int) int                 { return from }
func (j *job) scalar(p *scalarPlan, from, to int) int { return j.generic(p, from, to) }
