// The two ways in from DuckDB. Both are C, since a forked child must be turned away before it
// enters Go: it has the runtime's memory but none of its threads, and could hang.

#include <stdlib.h>
#include <unistd.h>

#include "_cgo_export.h"

#ifdef _WIN32
#define EXPORTED __declspec(dllexport)
#else
#define EXPORTED __attribute__((visibility("default")))
#endif

handle wideduck_table[TABLE_LENGTH];

static const char forked[] = "widemath cannot run in a process that was forked after it was loaded";
static pid_t owner;

__attribute__((constructor)) static void note_owner(void) { owner = getpid(); }

// DuckDB looks for this name, which it takes from the file's.
EXPORTED bool widemath_init_c_api(handle info, loader *l) {
	if (getpid() != owner) {
		l->set_error(info, forked);
		return false;
	}
	return wideduck_load(info, l);
}

void wideduck_enter(handle call, handle chunk, handle result) {
	if (getpid() != owner) {
		duck_scalar_function_set_error(call, forked);
		return;
	}

	// At its memory limit, DuckDB throws a C++ exception where it stores a text. That passes
	// through C, but would end the process in Go. So texts are stored here, and the slots that
	// an exception leaves behind are freed by the thread's next call.
	static _Thread_local slot *slots;
	free(slots);
	slots = wideduck_run(call, chunk, result);
	uint64_t rows = slots ? duck_data_chunk_get_size(chunk) : 0;
	for (uint64_t i = 0; i < rows; i++) {
		duck_vector_assign_string_element_len(result, i, (char *)slots[i].bytes, slots[i].length);
	}
	free(slots);
	slots = NULL;
}
