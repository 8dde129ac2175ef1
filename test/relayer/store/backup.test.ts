import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";

import { expect } from "chai";
import { sql } from "kysely";
import Sqlite from "libsql";

import { backUp, restore } from "../../../src/relayer/store/backup";
import { Store } from "../../../src/relayer/store/store";
import { describeWithPostgres, throwawayPostgres, throwawaySqlite } from "./databases";
import { ALICE, CURSOR, intent, LANE, outcome, SUBMISSION, transfer } from "./records";

const ALL_BLOCKS = Number.MAX_SAFE_INTEGER;

/** Every row of every table, but the times of the migrations. */
async function dump({ db }) {
  const tables = (await db.withoutPlugins().introspection.getTables()).map(({ name }) => name).sort();
  const rowsOf = async (table) => (await sql`select * from ${sql.table(table)}`.execute(db)).rows;
  const texts = async (table) => (await rowsOf(table)).map((row) => JSON.stringify(row)).sort();
  return Object.fromEntries(await Promise.all(tables.map(async (table) => [table, await texts(table)])));
}

function useFiles() {
  const files = { folder: "", backup: "", endings: [] };
  beforeEach(() => {
    files.folder = mkdtempSync(join(tmpdir(), "backup-"));
    files.backup = join(files.folder, "it's a backup.sqlite");
  });
  afterEach(async () => {
    for (const end of files.endings.splice(0).reverse()) await end();
    rmSync(files.folder, { recursive: true });
  });
  return Object.assign(files, {
    async create(createDatabase) {
      const database = await createDatabase();
      files.endings.push(database.drop);
      return database;
    },
    async open(location) {
      const store = await Store.open(location);
      files.endings.push(() => store.close());
      return store;
    },
  });
}

function behavesAsABackup(createSource, createTarget) {
  const files = useFiles();
  let [source, target] = [];
  beforeEach(async () => ([source, target] = [await files.create(createSource), await files.create(createTarget)]));

  it("restores every row of a database that is in use, and overwrites nothing", async () => {
    const live = await files.open(source.location);
    await live.leaderLock.hold();
    await live.write(async ({ operations, outcomes, cursors, submissions, intents, alerts }) => {
      await outcomes.record("goliath", [outcome(transfer(0))], ALL_BLOCKS);
      await operations.record("ethereum", [transfer(0), transfer(1)], ALL_BLOCKS);
      await Promise.all([cursors.save(CURSOR), submissions.add(SUBMISSION), alerts.halt(LANE, "why")]);
      await intents.add(intent("a", { operationKey: transfer(0).key }));
    });

    expect(await backUp(source.location, files.backup)).to.eql({ operations: 2, intents: 1 });
    expect(statSync(files.backup).mode & 0o777).to.equal(0o600);
    await expect(backUp(source.location, files.backup)).to.be.rejectedWith("exists, and nothing is overwritten");
    await restore(files.backup, target.location);
    const restored = await files.open(target.location);
    await expect(restore(files.backup, target.location)).to.be.rejectedWith(/is not empty|nothing is overwritten/);

    expect(await dump(restored)).to.eql(await dump(live));
    expect((await restored.queries.history({ address: ALICE }, 10, 0)).total).to.equal(2);
    expect(readdirSync(files.folder)).to.eql(["it's a backup.sqlite"]);
  });

  it("copies all tables at one moment", async () => {
    const live = await files.open(source.location);
    let [written, isWriting] = [0, true];
    const writing = (async () => {
      for (; isWriting; written++, await nextTurn()) {
        await live.write(async ({ operations, intents }) => {
          await operations.record("ethereum", [transfer(written)], ALL_BLOCKS);
          await intents.add(intent(`${written}`));
        });
      }
    })();
    while (written === 0) await nextTurn();
    const { operations, intents } = await backUp(source.location, files.backup).finally(() => (isWriting = false));
    await writing;
    expect(operations).to.equal(intents).and.be.within(1, written);
  });

  it("leaves an earlier release's database in its format, and the restored one opens whole", async () => {
    await source.run(readFileSync(join(__dirname, "format-0001.sql"), "utf8"));
    await backUp(source.location, files.backup);
    await expect(source.run("select batch_limit from operations")).to.be.rejectedWith(/batch_limit/);

    await restore(files.backup, target.location);
    expect(await dump(await files.open(target.location))).to.eql(await dump(await files.open(source.location)));
  });
}

describe("relayer: a backup of SQLite", () => {
  describe("restored to SQLite", () => behavesAsABackup(throwawaySqlite, throwawaySqlite));

  describe("when things are amiss", () => {
    const files = useFiles();
    const at = (name) => join(files.folder, name);

    it("refuses a file that is no backup or is cut short, and leaves nothing behind", async () => {
      const { location } = await files.create(throwawaySqlite);
      await files.open(location);
      await backUp(location, files.backup);
      const whole = readFileSync(files.backup);
      new Sqlite(at("other")).exec("create table other (a)");
      const cases = [
        ["{}".repeat(100), "file is not a database"],
        ["", "it is no relayer's or attester's database"],
        [readFileSync(at("other")), "it is no relayer's or attester's database"],
        [whole.subarray(0, whole.length / 2), /malformed|damaged/],
        [Buffer.from(whole).fill(0xff, whole.length - 4_096), /malformed|damaged/],
      ];
      for (const [bytes, words] of cases) {
        writeFileSync(at("other"), bytes as string);
        await expect(restore(at("other"), at("new.sqlite"))).to.be.rejectedWith(words as string);
      }
      await expect(restore(at("absent"), at("new.sqlite"))).to.be.rejectedWith("there is no such file");
      await expect(restore(location, at("new.sqlite"))).to.be.rejectedWith("a database in use, not a backup");
      expect(readdirSync(files.folder)).to.have.members(["other", "it's a backup.sqlite"]);
    });

    it("refuses to restore beside the log of a deleted database, or from a later release", async () => {
      const database = await files.create(throwawaySqlite);
      await files.open(database.location);
      await backUp(database.location, files.backup);
      writeFileSync(at("new.sqlite-wal"), "old");
      await expect(restore(files.backup, at("new.sqlite"))).to.be.rejectedWith("new.sqlite-wal exists");

      new Sqlite(files.backup).exec("insert into kysely_migration values ('9999-later', '2099-01-01T00:00:00.000Z')");
      await expect(restore(files.backup, at("newer.sqlite"))).to.be.rejectedWith("a later release wrote it");
    });

    it("finds the intents in a plain copy of the file, once the service has stopped", async () => {
      const store = await Store.open(at("stopped.sqlite"));
      await store.intents.add(intent("a"));
      await store.close();
      copyFileSync(at("stopped.sqlite"), at("copy.sqlite"));
      expect(await (await files.open(at("copy.sqlite"))).intents.by("id", "a")).to.eql(intent("a"));
    });
  });
});

describeWithPostgres("relayer: a backup with PostgreSQL", () => {
  describe("from it, restored to it", () => behavesAsABackup(throwawayPostgres, throwawayPostgres));
  describe("from it, restored to SQLite", () => behavesAsABackup(throwawayPostgres, throwawaySqlite));
  describe("from SQLite, restored to it", () => behavesAsABackup(throwawaySqlite, throwawayPostgres));

  describe("of more rows than a page", () => {
    const files = useFiles();
    it("has them all", async () => {
      const [source, target] = [await files.create(throwawayPostgres), await files.create(throwawayPostgres)];
      await files.open(source.location);
      await source.run("insert into alerts (name, message) select n, n from generate_series(1, 10001) as n");
      await backUp(source.location, files.backup);
      await restore(files.backup, target.location);
      expect(await (await files.open(target.location)).alerts.list()).to.have.length(10_001);
    });
  });
});
