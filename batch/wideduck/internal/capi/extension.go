// Package capi is the extension's side of DuckDB's C API: it registers scalar functions, and
// shows their arguments and results as Go slices. It holds all the cgo, and lets no panic
// cross into C.
package capi

// #cgo CFLAGS: -fasynchronous-unwind-tables
// #include <stdlib.h>
// #include "api.h"
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/widemath/widemath/batch/wideduck/internal/stamp"
)

// A Function is a scalar function of SQL.
type Function struct {
	Name       string
	Signatures [][]Type // the parameters of each overload
	Result     Type
	Scale      uint8 // of a result that is a Decimal, which has MaxDigits digits
}

// MaxDigits is the precision of DuckDB's widest decimal.
const MaxDigits = 38

// A Handler fills the result of one call of any function. Many threads run it at once. What it
// is given belongs to DuckDB, and is gone when it returns.
type Handler func(arguments Chunk, result Vector) error

var served struct {
	functions []Function
	handler   Handler
}

// Serve says what each database gets when it loads the extension. Call it from an init
// function, which ends before DuckDB can enter.
func Serve(functions []Function, h Handler) { served.functions, served.handler = functions, h }

//export wideduck_load
func wideduck_load(info C.handle, l *C.loader) C.bool {
	err := guard(func() error { return load(info, l) })
	if err != nil {
		withText(err.Error(), func(message *C.char) { C.duck_set_load_error(l, info, message) })
	}
	return err == nil
}

// wideduck_run returns a slot for each row if the result is text. The caller frees them.
//
//export wideduck_run
func wideduck_run(call, chunk, result C.handle) (slots *C.slot) {
	err := guard(func() error {
		arguments := Chunk{handle: chunk, Rows: int(C.duck_data_chunk_get_size(chunk))}
		if arguments.Rows == 0 {
			return nil
		}
		v := newVector(result, arguments.Rows)
		if v.Type == Varchar {
			if slots = (*C.slot)(C.calloc(C.size_t(v.Rows), C.sizeof_slot)); slots == nil {
				return errors.New("widemath is out of memory")
			}
			v.slots = unsafe.Slice(slots, v.Rows)
		}
		return served.handler(arguments, v)
	})
	if err != nil {
		withText(err.Error(), func(message *C.char) { C.duck_scalar_function_set_error(call, message) })
	}
	return slots
}

// guard turns a panic into an error.
func guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("a fault in widemath: %v", cause)
		}
	}()
	return work()
}

// withText lends a C string, in the valid UTF-8 that DuckDB's clients expect.
func withText(text string, use func(*C.char)) {
	lent := C.CString(strings.ToValidUTF8(text, "\uFFFD"))
	defer C.free(unsafe.Pointer(lent))
	use(lent)
}

func load(info C.handle, l *C.loader) error {
	var table *C.handle
	withText(stamp.API, func(version *C.char) { table = C.duck_get_api(l, info, version) })
	if table == nil {
		return errors.New("widemath needs version " + stamp.API + " of DuckDB's C API")
	}
	if err := keep(C.wideduck_table[:], unsafe.Slice(table, C.TABLE_LENGTH)); err != nil {
		return err
	}

	var connection C.handle
	database := C.duck_get_database(l, info)
	if database == nil || C.duck_connect(*database, &connection) != 0 {
		return errors.New("widemath cannot connect to the database")
	}
	defer C.duck_disconnect(connection)
	for _, f := range served.functions {
		if !f.register(connection) {
			return errors.New("widemath cannot register the function " + f.Name)
		}
	}
	return nil
}

var keeping sync.Mutex

// keep copies DuckDB's table of functions, which does not outlive the loading. There is one
// copy for the process. It is written once, as other databases may be calling through it.
func keep[T comparable](kept, offered []T) error {
	keeping.Lock()
	defer keeping.Unlock()
	var unset T
	if kept[0] == unset {
		copy(kept, offered)
	}
	if !slices.Equal(kept, offered) {
		return errors.New("widemath is in use by another copy of the DuckDB library in this process")
	}
	return nil
}

func (f Function) register(connection C.handle) (ok bool) {
	name := C.CString(f.Name)
	defer C.free(unsafe.Pointer(name))
	set := C.duck_create_scalar_function_set(name)
	defer C.duck_destroy_scalar_function_set(set)
	result := f.resultType()
	defer C.duck_destroy_logical_type(result)

	for _, parameters := range f.Signatures {
		overload := C.duck_create_scalar_function()
		defer C.duck_destroy_scalar_function(overload)
		C.duck_scalar_function_set_name(overload, name)
		for _, id := range parameters {
			parameter := C.duck_create_logical_type(C.int(id))
			C.duck_scalar_function_add_parameter(overload, parameter)
			C.duck_destroy_logical_type(parameter)
		}
		C.duck_scalar_function_set_return_type(overload, result)
		C.duck_scalar_function_set_function(overload, C.callback(C.wideduck_enter))
		if C.duck_add_scalar_function_to_set(set, overload) != 0 {
			return false
		}
	}
	return C.duck_register_scalar_function_set(connection, set) == 0
}

func (f Function) resultType() C.handle {
	if f.Result == Decimal {
		return C.duck_create_decimal_type(MaxDigits, C.uint8_t(f.Scale))
	}
	return C.duck_create_logical_type(C.int(f.Result))
}
