package query

import (
	"errors"
	"fmt"
	"io"
)

// The exit statuses.
const (
	Done      = 0
	BadData   = 1 // or a failed check or job
	WrongCall = 2
)

// A wrongError is a fault of the call, and not of the data.
type wrongError struct{ error }

func (e wrongError) Unwrap() error { return e.error }

// Wrongf returns the error for a wrong call.
func Wrongf(format string, args ...any) error { return wrongError{fmt.Errorf(format, args...)} }

// Exit reports err, if there is one, and returns the exit status.
func Exit(program string, err error, stderr io.Writer) int {
	if err == nil {
		return Done
	}
	fmt.Fprintf(stderr, "%s: %v\n", program, err)
	if _, wrong := errors.AsType[wrongError](err); !wrong {
		return BadData
	}
	fmt.Fprintf(stderr, "Run %s --help for usage.\n", program)
	return WrongCall
}
