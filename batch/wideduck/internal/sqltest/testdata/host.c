// A host for the tests, on DuckDB's C library. host_test.go describes what it reads and prints.

#include <duckdb.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

int32_t duckdb_register_static_extensions(void);

enum { DATABASES = 3, CONNECTIONS = 3 };

static duckdb_database open_database(void) {
	duckdb_config config;
	duckdb_database database;
	char *message = "a setting was refused";
	if (duckdb_create_config(&config) || duckdb_set_config(config, "allow_unsigned_extensions", "true") ||
	    duckdb_set_config(config, "autoinstall_known_extensions", "false") ||
	    duckdb_set_config(config, "autoload_known_extensions", "false") || duckdb_open_ext(NULL, &database, config, &message)) {
		fprintf(stderr, "cannot open a database: %s\n", message);
		exit(1);
	}
	duckdb_destroy_config(&config);
	return database;
}

static void answer(duckdb_connection connection, const char *sql) {
	duckdb_result result;
	bool failed = duckdb_query(connection, sql, &result) != DuckDBSuccess;
	flockfile(stdout);
	if (failed) {
		const char *message = duckdb_result_error(&result);
		printf("!%.*s\n", (int)strcspn(message, "\n"), message);
	}
	for (idx_t row = 0; !failed && row < duckdb_row_count(&result); row++) {
		for (idx_t column = 0; column < duckdb_column_count(&result); column++) {
			char *text = duckdb_value_varchar(&result, column, row);
			printf("%c%s", column == 0 ? '=' : '\t', text ? text : "NULL");
			duckdb_free(text);
		}
		printf("\n");
	}
	funlockfile(stdout);
	duckdb_destroy_result(&result);
}

typedef struct {
	duckdb_database database;
	const char *sql;
} task;

static void *answer_task(void *argument) {
	task *t = argument;
	duckdb_connection connection;
	duckdb_connect(t->database, &connection);
	answer(connection, t->sql);
	duckdb_disconnect(&connection);
	return NULL;
}

static void answer_together(const char *sql) {
	task tasks[DATABASES];
	pthread_t threads[DATABASES * CONNECTIONS];
	for (int i = 0; i < DATABASES; i++) tasks[i] = (task){open_database(), sql};
	for (int i = 0; i < DATABASES * CONNECTIONS; i++) pthread_create(&threads[i], NULL, answer_task, &tasks[i % DATABASES]);
	for (int i = 0; i < DATABASES * CONNECTIONS; i++) pthread_join(threads[i], NULL);
	for (int i = 0; i < DATABASES; i++) duckdb_close(&tasks[i].database);
}

static void answer_in_child(duckdb_connection connection, const char *sql) {
	pid_t child = fork();
	if (child == 0) {
		alarm(60); // in case it hangs
		answer(connection, sql);
		fflush(stdout);
		_exit(0);
	}
	waitpid(child, NULL, 0);
}

int main(void) {
	duckdb_register_static_extensions();
	duckdb_database database = open_database();
	duckdb_connection connection;
	duckdb_connect(database, &connection);

	char *line = NULL;
	size_t size = 0;
	while (getline(&line, &size, stdin) > 0) {
		switch (line[0]) {
		case '&': answer_together(line + 1); break;
		case '^': answer_in_child(connection, line + 1); break;
		default: answer(connection, line);
		}
		printf(".\n");
		fflush(stdout);
	}
	free(line);
	duckdb_disconnect(&connection);
	duckdb_close(&database);
	return 0;
}
