package kernel

// Catch returns a function that takes a value and an error, as arithmetic returns
// them, and passes the value on. It stores the first error in *first, which must not
// be a nil pointer. So several steps can be nested, and checked once at the end.
//
// A step that failed passes on zero, and later steps carry on from that: use none of
// the values until *first has been checked. Functions for several types can share one
// error variable, within one goroutine.
//
// Give that variable a name of its own. If it is err, a later y, err := f() in the same
// block assigns to it, and erases the error that was caught.
func Catch[T any](first *error) func(T, error) T {
	return func(x T, err error) T {
		if err != nil && *first == nil {
			*first = err
		}
		return x
	}
}
