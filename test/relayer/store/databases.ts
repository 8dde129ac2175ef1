import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

import Sqlite from "libsql";
import pg from "pg";

/** A server on which the tests may create and drop databases. Never `DATABASE_URL`, which may be a real one. */
const SERVER_URL = process.env.TEST_POSTGRES_URL;

/** `describe`, for a suite that is reported as skipped without PostgreSQL. */
export function describeWithPostgres(title, suite) {
  if (SERVER_URL) describe(title, suite);
  else describe.skip(`${title} (needs TEST_POSTGRES_URL, which .ci/with-postgres sets)`, suite);
}

async function onPostgres(connectionString, statements) {
  const client = new pg.Client({ connectionString });
  await client.connect();
  await client.query(statements).finally(() => client.end());
}

export async function throwawayPostgres() {
  const url = new URL(SERVER_URL);
  const name = `relayer_test_${randomBytes(8).toString("hex")}`;
  url.pathname = name;
  await onPostgres(SERVER_URL, `create database ${name}`);
  return {
    location: url.href,
    run: (statements) => onPostgres(url.href, statements),
    drop: () => onPostgres(SERVER_URL, `drop database ${name} with (force)`),
  };
}

export async function throwawaySqlite() {
  const directory = mkdtempSync(join(tmpdir(), "store-"));
  const location = join(directory, "relayer.sqlite");
  return {
    location,
    async run(statements) {
      const database = new Sqlite(location);
      database.exec(statements);
      database.close();
    },
    drop: async () => rmSync(directory, { recursive: true }),
  };
}

/** A way to a PostgreSQL database that can be `"cut"`, or `"frozen"` so that what is sent arrives only later. */
export async function faultyLink(location) {
  const url = new URL(location);
  const target = { host: url.hostname, port: Number(url.port || 5432) };
  const clients = new Set();
  let state = "open";
  const server = createServer((client) => {
    if (state === "cut") return client.destroy();
    const upstream = connect(target);
    clients.add(client);
    client.on("data", (chunk) => upstream.write(chunk));
    upstream.pipe(client);
    if (state === "frozen") client.pause();
    const end = () => [client, upstream].forEach((socket) => clients.delete(socket.destroy()));
    for (const socket of [client, upstream]) socket.on("error", end).on("close", end);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  url.host = `127.0.0.1:${server.address().port}`;

  const set = (next) => {
    state = next;
    for (const client of clients) client[{ open: "resume", frozen: "pause", cut: "destroy" }[next]]();
  };
  return { location: url.href, set, close: () => void (set("cut"), server.close()) };
}
