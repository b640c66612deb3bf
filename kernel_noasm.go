//go:build purego || !(amd64 || arm64)

package widemath

import "unsafe"

// With no assembly, every vector routine is missing and every scalar one is generic.

func (j *mulDivJob) vector(from, _ int) int    { return from }
func (j *mulDiv128Job) vector(from, _ int) int { return from }
func (j *sqrtJob) vector(from, _ int) int      { return from }
func (j *sqrt128Job) vector(from, _ int) int   { return from }
func (j *addJob) vector(from, _ int) int       { return from }
func (j *add128Job) vector(from, _ int) int    { return from }
func (j *widenJob) vector(from, _ int) int     { return from }
func (j *narrowJob) vector(from, _ int) int    { return from }

func (j *mulDivJob) scalar(p *scalarPlan, from, to int) int { return j.generic(p, from, to) }
func (j *mulDiv128Job) scalar(from, to int) int             { return j.generic(from, to) }
func (j *add128Job) scalar(from, to int) int                { return j.generic(from, to) }

func sumWords(_ *wordSums, _ unsafe.Pointer, _ int, _, _ uint64) (done int)       { return }
func dotPrefix(_, _ unsafe.Pointer, _ int, _ bool) (done int, lo, hi, top uint64) { return }
func mulWidePrefix(_, _, _ unsafe.Pointer, _ int, _ bool) (done int)              { return }

type vectorPlan128 struct{}
