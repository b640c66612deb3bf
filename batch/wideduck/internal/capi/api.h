// The part of DuckDB's C API that the extension calls.
//
// DuckDB gives an extension a table of function pointers. Their places and signatures are fixed
// for version 1.2.0 of the API, which every later DuckDB serves. Declaring these few here means
// that the build needs no file of DuckDB's. Each duck_name is duckdb_name in duckdb.h.

#include <stdbool.h>
#include <stdint.h>

// A handle points to one of DuckDB's objects. As an integer, it is hidden from Go's collector.
typedef uintptr_t handle;
typedef void (*callback)(handle call, handle chunk, handle result);

// What DuckDB passes to the entry point.
typedef struct {
	void (*set_error)(handle info, const char *message);
	handle *(*get_database)(handle info);
	const handle *(*get_api)(handle info, const char *version);
} loader;

static inline void duck_set_load_error(loader *l, handle info, const char *message) { l->set_error(info, message); }
static inline handle *duck_get_database(loader *l, handle info) { return l->get_database(info); }
static inline const handle *duck_get_api(loader *l, handle info, const char *version) { return l->get_api(info, version); }

// The table is copied as far as the last place that is used below.
#define TABLE_LENGTH 226
extern handle wideduck_table[TABLE_LENGTH];

#define FUNCTION(place, result, name, parameters, arguments) \
	static inline result duck_##name parameters { return ((result(*) parameters)wideduck_table[place])arguments; }
#define DESTRUCTOR(place, name) \
	static inline void duck_##name(handle h) { ((void (*)(handle *))wideduck_table[place])(&h); }

FUNCTION(3, int, connect, (handle database, handle *connection), (database, connection))
DESTRUCTOR(6, disconnect)
FUNCTION(25, void, free, (void *memory), (memory))

FUNCTION(156, handle, create_logical_type, (int id), (id))
FUNCTION(165, handle, create_decimal_type, (uint8_t width, uint8_t scale), (width, scale))
FUNCTION(166, int, get_type_id, (handle type), (type))
FUNCTION(168, uint8_t, decimal_scale, (handle type), (type))
FUNCTION(169, int, decimal_internal_type, (handle type), (type))
FUNCTION(178, uint64_t, struct_type_child_count, (handle type), (type))
FUNCTION(179, char *, struct_type_child_name, (handle type, uint64_t i), (type, i))
DESTRUCTOR(184, destroy_logical_type)

FUNCTION(189, uint64_t, data_chunk_get_column_count, (handle chunk), (chunk))
FUNCTION(190, handle, data_chunk_get_vector, (handle chunk, uint64_t i), (chunk, i))
FUNCTION(191, uint64_t, data_chunk_get_size, (handle chunk), (chunk))
FUNCTION(193, handle, vector_get_column_type, (handle vector), (vector))
FUNCTION(194, void *, vector_get_data, (handle vector), (vector))
FUNCTION(195, void *, vector_get_validity, (handle vector), (vector))
FUNCTION(196, void, vector_ensure_validity_writable, (handle vector), (vector))
FUNCTION(198, void, vector_assign_string_element_len, (handle vector, uint64_t row, const char *text, uint64_t length), (vector, row, text, length))
FUNCTION(203, handle, struct_vector_get_child, (handle vector, uint64_t i), (vector, i))

FUNCTION(209, handle, create_scalar_function, (void), ())
DESTRUCTOR(210, destroy_scalar_function)
FUNCTION(211, void, scalar_function_set_name, (handle function, const char *name), (function, name))
FUNCTION(215, void, scalar_function_add_parameter, (handle function, handle type), (function, type))
FUNCTION(216, void, scalar_function_set_return_type, (handle function, handle type), (function, type))
FUNCTION(218, void, scalar_function_set_function, (handle function, callback run), (function, run))
FUNCTION(221, void, scalar_function_set_error, (handle call, const char *message), (call, message))
FUNCTION(222, handle, create_scalar_function_set, (const char *name), (name))
DESTRUCTOR(223, destroy_scalar_function_set)
FUNCTION(224, int, add_scalar_function_to_set, (handle set, handle function), (set, function))
FUNCTION(225, int, register_scalar_function_set, (handle connection, handle set), (connection, set))

// A slot holds a row's text on its way from Go to DuckDB. The longest is 78 digits, a point and
// a sign.
typedef struct {
	uint8_t length;
	uint8_t bytes[80];
} slot;

// In entry.c.
void wideduck_enter(handle call, handle chunk, handle result);
