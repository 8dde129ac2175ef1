import { expect } from "chai";
import fc from "fast-check";

import { Store } from "../../../src/relayer/store/store";
import { describeWithPostgres, throwawayPostgres, throwawaySqlite } from "./databases";
import { ALICE, BOB, outcome, TOKEN, transfer } from "./records";

const ALL_BLOCKS = Number.MAX_SAFE_INTEGER;
const PEOPLE = [ALICE, BOB, TOKEN];
const LANES = [
  { origin: "ethereum", destination: "goliath" },
  { origin: "goliath", destination: "ethereum" },
  { origin: "goliath", destination: "base" },
];
const SHAPES = [
  LANES[0],
  LANES[1],
  { ...LANES[1], recipient: null, needsIntent: true },
  { ...LANES[1], finalChain: "base", finalToken: TOKEN, finalDecimals: 6 },
  { ...LANES[0], forwardOf: "base:0000010000000000" },
];

const person = fc.constantFrom(...PEOPLE);
const step = fc.record({
  kind: fc.constantFrom("send", "send", "send", "pay", "pay", "name", "reorg"),
  shape: fc.constantFrom(...SHAPES),
  fields: fc.record({ sender: person, recipient: person, isFinal: fc.boolean(), blockTime: fc.nat(9) }),
  pick: fc.nat(),
});
const question = fc.record({
  address: person,
  status: fc.constantFrom(undefined, undefined, "COMPLETED", "CONFIRMING", "AWAITING_RELAY"),
  lane: fc.constantFrom(undefined, undefined, ...LANES),
  limit: fc.integer({ min: 1, max: 5 }),
  offset: fc.nat(12),
});

/** What history means, worked out from every operation. */
function expected(operations, { address, status, lane, limit, offset }) {
  const matching = operations
    .filter((each) => each.sender === address || (each.recipient === address && each.forwardOf === null))
    .filter((each) => each.status === (status ?? each.status))
    .filter(
      (each) => !lane || (each.origin === lane.origin && (each.finalChain ?? each.destination) === lane.destination),
    )
    .sort((a, b) => b.blockTime - a.blockTime || b.blockNumber - a.blockNumber);
  return { page: matching.slice(offset, offset + limit), total: matching.length };
}

function keepsHistory(createDatabase) {
  let [database, store] = [];
  before(async () => (store = await Store.open((database = await createDatabase()).location)));
  after(async () => (await store.close(), database.drop()));

  it("gives the page and the total that reading every operation would, through payouts, reorgs and reindexes", async () => {
    const holds = async (steps, questions) => {
      const sent = [];
      await store.write(async ({ operations, outcomes }) => {
        for (const { kind, shape, fields, pick } of steps) {
          const some = sent[pick % sent.length];
          if (kind === "send" || some === undefined) {
            sent.push(transfer(sent.length, { ...fields, ...shape }));
            await operations.record(shape.origin, [sent.at(-1)], 0);
          } else if (kind === "pay") {
            await operations.update(await outcomes.record(some.destination, [outcome(some)], 0));
          } else if (kind === "name") await operations.update([some.key], () => ({ recipient: fields.recipient }));
          else await operations.record(shape.origin, [], ALL_BLOCKS);
        }
      });
      const all = await store.queries.byKeys(sent.map(({ key }) => key));
      for (const each of questions) {
        expect(await store.queries.history(each, each.limit, each.offset)).to.eql(expected(all, each));
      }
      await store.forgetIndex();
      expect(await store.db.selectFrom("historyRuns").selectAll().execute()).to.eql([]);
    };
    const [steps, questions] = [
      fc.array(step, { minLength: 30, maxLength: 40 }),
      fc.array(question, { minLength: 20 }),
    ];
    await fc.assert(fc.asyncProperty(steps, questions, holds), {
      seed: 327,
      numRuns: 8,
      endOnFailure: true,
      includeErrorInReport: true,
    });
  });
}

describe("relayer: history on SQLite", () => keepsHistory(throwawaySqlite));
describeWithPostgres("relayer: history on PostgreSQL", () => keepsHistory(throwawayPostgres));
