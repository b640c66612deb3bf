// A host for the tests, on DuckDB's client for Node. host_test.go describes what it reads and prints.

import { createInterface } from 'node:readline';
import { DuckDBInstance } from '@duckdb/node-api';

const DATABASES = 3, CONNECTIONS = 3;

const openDatabase = () => DuckDBInstance.create(':memory:', {
	allow_unsigned_extensions: 'true',
	autoinstall_known_extensions: 'false',
	autoload_known_extensions: 'false',
});

async function answer(connection, sql) {
	try {
		const rows = (await connection.runAndReadAll(sql)).getRows();
		process.stdout.write(rows.map((row) => `=${row.map((cell) => cell ?? 'NULL').join('\t')}\n`).join(''));
	} catch (error) {
		process.stdout.write(`!${error.message.split('\n')[0]}\n`);
	}
}

async function answerTogether(sql) {
	const databases = await Promise.all(Array.from({ length: DATABASES }, openDatabase));
	await Promise.all(Array.from({ length: DATABASES * CONNECTIONS }, async (_, i) => {
		const connection = await databases[i % DATABASES].connect();
		await answer(connection, sql);
		connection.closeSync();
	}));
	databases.forEach((database) => database.closeSync());
}

const connection = await (await openDatabase()).connect();
for await (const line of createInterface({ input: process.stdin })) {
	await (line.startsWith('&') ? answerTogether(line.slice(1)) : answer(connection, line));
	process.stdout.write('.\n');
}
