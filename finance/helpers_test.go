package finance

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"testing"

	"github.com/widemath/widemath/wide"
)

// An outcome is the two results of a call.
type outcome[T comparable] struct {
	value T
	err   error
}

func of[T comparable](value T, err error) outcome[T] { return outcome[T]{value, err} }

func (o outcome[T]) is(t *testing.T, want string) {
	t.Helper()
	if o.err != nil || fmt.Sprint(o.value) != want {
		t.Errorf("got %v, %v, want %s", o.value, o.err, want)
	}
}

func (o outcome[T]) fails(t *testing.T, want error) {
	t.Helper()
	if !errors.Is(o.err, want) || o.value != *new(T) {
		t.Errorf("got %v, %v, want %v", o.value, o.err, want)
	}
}

// stored pins the JSON of a state, which users keep.
func stored[T comparable](t *testing.T, state T, want string) {
	t.Helper()
	var back T
	got, _ := json.Marshal(state)
	if err := json.Unmarshal([]byte(want), &back); err != nil || string(got) != want || back != state {
		t.Errorf("saved as %s, and %s restores %v, %v", got, want, back, err)
	}
}

func from[T wide.Integer](x *big.Int) T {
	z, err := wide.FromBig[T](x)
	if err != nil {
		panic(err)
	}
	return z
}

func toBig[T wide.Integer](x T) *big.Int {
	z, _ := new(big.Int).SetString(fmt.Sprint(x), 10)
	return z
}
