import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";
import { CompiledQuery, sql } from "kysely";
import Sqlite from "libsql";

import { findUnpaid, MAX_LEGS } from "../../../src/relayer/backing/unpaid";
import { operationIdOf } from "../../../src/relayer/model";
import { Records, Store } from "../../../src/relayer/store/store";
import { nonceOf } from "../../../src/sdk/nonce";
import { describeWithPostgres, throwawayPostgres, throwawaySqlite } from "./databases";
import { LANE, outcome, transfer } from "./records";

/** Enough that PostgreSQL prefers an index wherever there is one. */
const FINISHED = 4_000;

const transfers = (from, count) => Array.from({ length: count }, (_, index) => transfer(from + index));

/** The blocks at which the transfers below one sequence number have left, and those below another have been paid. */
const blocksAt = (sent, paid) =>
  new Map([
    ["ethereum", { block: transfer(sent - 1).blockNumber, routes: [{ nextNonce: nonceOf(1, sent) }] }],
    ["goliath", { block: outcome(transfer(paid - 1)).blockNumber, routes: [] }],
  ]);

/** On a connection of its own, since the library never finishes an `explain`, and the store then could not close. */
function sqlitePlan({ sql: text, parameters }, _store, { location }) {
  const connection = new Sqlite(location);
  const steps = connection.prepare(`explain query plan ${text}`).all(parameters);
  connection.close();
  return steps.map(({ detail }) => detail);
}

async function postgresPlan({ sql: text, parameters }, { db }) {
  return (await db.executeQuery(CompiledQuery.raw(`explain ${text}`, parameters))).rows.flatMap(Object.values);
}

/** @param unbounded Matches a step of a plan that reads a whole table. */
function servesTheExplorer(createDatabase, planOf, unbounded) {
  let [database, store] = [];

  const record = (sent, paid = []) =>
    store.write(async ({ operations, outcomes }) => {
      await outcomes.record("goliath", paid, 0);
      await operations.record("ethereum", sent, 0);
    });

  /** What some reads give, the plan of each query, and how many rows they fetched in all. */
  async function observe(read) {
    const [queries, plans] = [[], []];
    let rows = 0;
    const db = store.db.withPlugin({
      transformQuery: ({ node, queryId }) => (queries.push(store.db.getExecutor().compileQuery(node, queryId)), node),
      transformResult: async ({ result }) => ((rows += result.rows.length), result),
    });
    const answer = await read(new Records(db));
    for (const query of queries) plans.push((await planOf(query, store, database)).join("\n"));
    return { answer, plans, rows };
  }

  describe("with a long history", () => {
    before(async () => {
      store = await Store.open((database = await createDatabase()).location);
      const finished = transfers(0, FINISHED);
      await record(
        finished,
        finished.map((each) => outcome(each)),
      );
      await record(transfers(FINISHED, 3));
      // As autovacuum does. Nothing analyzes an SQLite file.
      if (planOf === postgresPlan) await sql`analyze`.execute(store.db);
    });
    after(async () => (await store.close(), database.drop()));

    it("reads the latest transfers from the end of an index, with no sort", async () => {
      const { answer, plans } = await observe(({ queries }) => queries.latest(50));
      expect(answer.map(({ key }) => key)).to.eql(
        transfers(FINISHED - 47, 50)
          .map(({ key }) => key)
          .reverse(),
      );
      expect(plans).to.have.length(1);
      expect(plans[0])
        .to.include("operations_latest")
        .and.not.match(/sort|b-tree/i);
    });

    it("finds an operation's id, and a payout's hash, through an index", async () => {
      const wanted = transfer(7);
      const { answer, plans } = await observe(async ({ queries, outcomes }) => [
        (await queries.byOperationId(operationIdOf(wanted.transferId))).key,
        ...(await outcomes.keysIn(outcome(wanted).txHash)),
      ]);
      expect(answer).to.eql([wanted.key, wanted.key]);
      expect(plans[0]).to.include("operations_by_id");
      expect(plans[1]).to.include("outcomes_by_tx");
    });

    it("finds what is in flight without reading what is finished", async () => {
      const { answer, plans, rows } = await observe((records) =>
        findUnpaid(records, [LANE], blocksAt(FINISHED + 3, FINISHED)),
      );
      expect(answer.unpaid.map(({ leg, state }) => [leg.key, state])).to.have.deep.members(
        transfers(FINISHED, 3).map(({ key }) => [key, "in flight"]),
      );
      expect([answer.isPartial, rows]).to.eql([false, 6]);
      expect(plans[0]).to.include("operations_open");
      for (const plan of plans) expect(plan).to.not.match(unbounded);
    });

    it("judges a transfer by the blocks that were read, and not by what has happened since", async () => {
      const statesAt = async (sent, paid) =>
        (await findUnpaid(store, [LANE], blocksAt(sent, paid))).unpaid.map(({ leg, state }) => [leg.key, state]);
      const last = transfer(FINISHED - 1).key;
      expect(await statesAt(FINISHED, FINISHED - 1)).to.eql([[last, "in flight"]]);
      expect(await statesAt(FINISHED - 1, FINISHED)).to.eql([[last, "early"]]);
      expect(await statesAt(FINISHED - 1, FINISHED - 1)).to.eql([]);
    });

    it("reads no more than a fixed part of a backlog, and says so", async () => {
      await record(transfers(FINISHED + 3, MAX_LEGS + 500));
      const blocks = blocksAt(FINISHED + MAX_LEGS + 503, FINISHED);
      const { answer, rows } = await observe((records) => findUnpaid(records, [LANE], blocks));
      expect([answer.isPartial, answer.unpaid.length, rows]).to.eql([true, MAX_LEGS, 2 * MAX_LEGS]);
    });
  });

  it("gives an id to each operation that an earlier release stored", async () => {
    const earlier = await createDatabase();
    await earlier.run(readFileSync(join(__dirname, "format-0001.sql"), "utf8"));
    const opened = await Store.open(earlier.location);
    try {
      for (const { key, transferId } of transfers(0, 2)) {
        expect(await opened.queries.byOperationId(operationIdOf(transferId))).to.include({ key });
      }
    } finally {
      await opened.close();
      await earlier.drop();
    }
  });
}

describe("relayer: the explorer's queries on SQLite", () => servesTheExplorer(throwawaySqlite, sqlitePlan, /\bSCAN\b/));
describeWithPostgres("relayer: the explorer's queries on PostgreSQL", () =>
  servesTheExplorer(throwawayPostgres, postgresPlan, /Seq Scan/),
);
