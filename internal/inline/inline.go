// Package inline gets a function of middling size inlined.
//
// Go inlines a function only if it is tiny, but a function literal with one caller even if
// it is ten times that. And it does not count a literal's body against the function around
// it. So a function whose whole body is
//
//	return inline.Checked(func() (T, error) { … })
//
// is inlined, body and all. For a sum or a 64-bit product that halves the time: the call
// goes, and the caller's mode and types become constants. Only speed depends on this, and
// TestInlining in package fixed notices if a compiler stops doing it.
//
// Each function here just calls body.
package inline

// Checked is for a value and an error.
func Checked[T any](body func() (T, error)) (T, error) { return body() }

// Nested is Checked for a function that another body calls. Go would take a second use of
// Checked for recursion, and stop there.
func Nested[T any](body func() (T, error)) (T, error) { return body() }

// Innermost is the same, one level further down.
func Innermost[T any](body func() (T, error)) (T, error) { return body() }

// Parts is for a struct of two fields and an error. A struct too large for registers is
// better put together outside the body, since inlining would add copies of it.
func Parts[A, B any](body func() (A, B, error)) (A, B, error) { return body() }

// Value is for what cannot fail, such as a comparison.
func Value[T any](body func() T) T { return body() }

// Outer is Value for a body that calls such a function.
func Outer[T any](body func() T) T { return body() }

// Scanned is for two results and whether there are any.
func Scanned[A, B any](body func() (A, B, bool)) (A, B, bool) { return body() }
