//go:build purego || !(amd64 || arm64)

package widemath

import "github.com/widemath/widemath/wide"

func (j *job) prepareVector() (lanes int)             { return 0 }
func (j *job) prepareStream() (head int)              { return 0 }
func (j *job) vector(from, _ int) int                 { return from }
func (j *job) scalar(p *scalarPlan, from, to int) int { return j.generic(p, from, to) }

func sumAsm([]uint64, uint64) (done int, total, high uint64)        { return }
func dotAsm(_, _ []uint64, _ bool) (done int, lo, hi, top uint64)   { return }
func mulWideAsm(_ []wide.Uint128, _, _ []uint64, _ bool) (done int) { return }
