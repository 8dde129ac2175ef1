import { readFileSync } from "node:fs";
import { join } from "node:path";

import { expect } from "chai";

import { Store } from "../../../src/relayer/store/store";
import { until } from "../rig";
import { describeWithPostgres, throwawayPostgres, throwawaySqlite } from "./databases";
import { ALICE, BOB, CURSOR, HUGE, intent, LANE, outcome, SUBMISSION, transfer } from "./records";

const ALL_BLOCKS = Number.MAX_SAFE_INTEGER;

function behavesAsAStore(createDatabase) {
  let [database, store, opened] = [];
  const open = async () => opened[opened.push(await Store.open(database.location)) - 1];
  const close = (one) => opened.splice(opened.indexOf(one), 1)[0].close();

  beforeEach(async () => ([database, opened] = [await createDatabase(), []]));
  afterEach(async () => {
    for (const each of opened) await each.close();
    await database.drop();
  });

  const keysOf = (operations) => operations.map(({ key }) => key);
  const statusOf = async ({ key }) => (await store.queries.byKey(key))?.status;
  const depart = (transfers, through = ALL_BLOCKS) =>
    store.write(({ operations }) => operations.record(transfers[0]?.origin ?? "ethereum", transfers, through));
  const arrive = (logs) =>
    store.write(async ({ outcomes, operations }) =>
      operations.update(await outcomes.record("goliath", logs, ALL_BLOCKS)),
    );
  const change = ({ key }, changes) => store.write(({ operations }) => operations.update([key], () => changes));

  describe("when new", () => {
    beforeEach(async () => (store = await open()));

    it("gives back every field as it was written, after it is opened again", async () => {
      const paid = transfer(0);
      await depart([paid]);
      await arrive([outcome(paid)]);
      await store.cursors.save({ ...CURSOR, nextBlock: 0 });
      await store.cursors.save(CURSOR);
      await store.submissions.add(SUBMISSION);
      await store.intents.add(intent("a"));
      await close(store);

      store = await open();
      expect(await store.queries.byTransferId(paid.transferId)).to.deep.include({ ...paid, completedTime: 2_000 });
      expect(await store.outcomes.of([paid.key])).to.eql([outcome(paid)]);
      expect(await store.cursors.get("ethereum")).to.eql(CURSOR);
      expect(await store.submissions.get("goliath")).to.eql(SUBMISSION);
      expect(await store.intents.by("id", "a")).to.eql(intent("a"));
      expect(await store.queries.byKeys([])).to.eql([]);
    });

    it("undoes the whole of a write that fails, and takes the next", async () => {
      const failing = store.write(async ({ cursors, submissions }) => {
        await cursors.save(CURSOR);
        await submissions.add(SUBMISSION);
        await submissions.add(SUBMISSION);
      });
      await expect(failing).to.be.rejectedWith(/unique/i);
      await depart([transfer(0)]);

      expect([await store.cursors.get("ethereum"), await store.submissions.get("goliath")]).to.eql([
        undefined,
        undefined,
      ]);
      expect(await statusOf(transfer(0))).to.equal("AWAITING_RELAY");
    });

    it("replaces unconfirmed transfers up to the block that was read, and never a final one", async () => {
      const [final, gone, later] = [transfer(0), transfer(1, { isFinal: false }), transfer(2, { isFinal: false })];
      await depart([final, gone, later]);
      await depart([{ ...final, recipient: ALICE }], gone.blockNumber);

      expect((await store.queries.byKey(final.key)).recipient).to.equal(BOB);
      expect([await statusOf(gone), await statusOf(later)]).to.eql([undefined, "CONFIRMING"]);
    });

    it("completes a transfer whichever chain is read first, and only by a final log", async () => {
      const [early, late] = [transfer(0), transfer(1)];
      await arrive([outcome(early)]);
      await depart([early, late]);
      await arrive([outcome(late, { blockTime: null })]);
      expect([await statusOf(early), await statusOf(late)]).to.eql(["COMPLETED", "PROCESSING_DESTINATION"]);

      await arrive([]);
      expect([await statusOf(early), await statusOf(late)]).to.eql(["COMPLETED", "AWAITING_RELAY"]);
      expect(await store.outcomes.latestTime("goliath")).to.equal(2_000);
    });

    it("takes more transfers in one write than an SQLite statement has parameters for", async () => {
      const transfers = Array.from({ length: 1_000 }, (_, sequence) => transfer(sequence));
      await depart(transfers);
      await arrive(transfers.slice(0, 600).map((each) => outcome(each)));

      const open = { ...LANE, status: "AWAITING_RELAY", count: 400, oldestBlockTime: 1_600 };
      expect(await store.queries.countOpen()).to.eql([open]);
    });

    it("orders a route's transfers by nonce, apart from its neighbours", async () => {
      const route = [9, 10, 15, 16].map((sequence) => transfer(sequence, { routeId: 10 }));
      const neighbours = [9, 11].map((routeId) => transfer(99, { routeId }));
      await depart([...neighbours, ...route, transfer(17, { routeId: 10, isFinal: false })]);

      expect((await store.queries.lastFinal("ethereum", 10)).key).to.equal(route[3].key);
      expect((await store.queries.since("ethereum", 10, 10)).map(({ blockNumber }) => blockNumber)).to.have.members([
        110, 115, 116, 117,
      ]);
      expect(await store.queries.lastFinal("goliath", 10)).to.equal(undefined);
    });

    it("offers what is due, oldest first, without what is held, put off or in flight", async () => {
      const transfers = [transfer(0, { holdEndTime: 5_001 }), ...[1, 2, 3, 4, 5].map((each) => transfer(each))];
      await depart(transfers.toReversed());
      await change(transfers[1], { retryAtMs: Date.now() + 3_600_000 });
      await change(transfers[2], { isInFlight: true });

      expect(keysOf(await store.queries.due(LANE, "deliver", 5_000, 2))).to.eql(keysOf(transfers.slice(3, 5)));
      expect(keysOf(await store.queries.due(LANE, "deliver", 5_001, 1))).to.eql([transfers[0].key]);
    });

    it("gives a stuck operation its turn before older ones that have had theirs", async () => {
      const [old, recent] = [transfer(0), transfer(1)];
      await depart([old, recent]);
      await change(old, { obstacle: "RouteClosed", retryAtMs: 2 });
      await change(recent, { obstacle: "RouteClosed", retryAtMs: 1 });
      expect(keysOf(await store.queries.due(LANE, "chase", 5_000, 1))).to.eql([recent.key]);
    });

    it("keeps an amount that no call can carry out of every batch", async () => {
      const [overflowing, next] = [transfer(0, { output: 2n ** 128n }), transfer(1)];
      await depart([overflowing, next]);
      expect(keysOf(await store.queries.due(LANE, "deliver", 5_000, 2))).to.eql([next.key]);
      expect(await store.queries.byKey(overflowing.key)).to.include({
        status: "DELAYED",
        reason: "The destination cannot represent the amount",
      });
    });

    it("pages an address's history newest first, counting a transfer to itself once", async () => {
      const transfers = [
        transfer(0),
        transfer(1, { sender: BOB, recipient: ALICE }),
        transfer(2, { recipient: ALICE }),
        transfer(3, { sender: BOB }),
      ];
      await depart(transfers);
      await arrive([outcome(transfers[0])]);
      const history = async (...args) =>
        store.queries.history(...args).then(({ page, total }) => [keysOf(page), total]);

      expect(await history({ address: ALICE }, 2, 1)).to.eql([[transfers[1].key, transfers[0].key], 3]);
      expect(await history({ address: ALICE, status: "COMPLETED", lane: LANE }, 9, 0)).to.eql([[transfers[0].key], 1]);
      expect(await history({ txHash: transfers[3].txHash }, 9, 0)).to.eql([[transfers[3].key], 1]);
    });

    describe("payouts that their origin does not explain", () => {
      const CORRECTION = { kind: "freed", token: null, amount: null, recipient: null, blockNumber: 900 };

      async function unexplained(routeId = 1) {
        await store.payouts.match(keysOf([0, 1, 2].map((sequence) => transfer(sequence))));
        const found = [];
        for await (const { use, isEnding } of store.payouts.unexplained(LANE, routeId)) found.push([use.key, isEnding]);
        return found;
      }

      for (const [what, difference] of Object.entries({
        recipient: { recipient: ALICE },
        "amount, though a smaller one": { amount: 1n },
        token: { token: ALICE },
        kind: { kind: "forwarded" },
        "party to a return": { kind: "returned", recipient: BOB },
        "amount in a hold": { kind: "held", amount: 1n },
      })) {
        it(`finds one with another ${what}, on its own route alone`, async () => {
          const [honest, forged] = [transfer(0), transfer(1)];
          await depart([honest, forged]);
          await arrive([outcome(honest), outcome(forged, difference)]);
          expect([await unexplained(), await unexplained(2)]).to.eql([[[forged.key, false]], []]);
        });
      }

      it("finds one whose transfer is not known, until it is, and again once a reorg takes that away", async () => {
        const sent = transfer(0, { isFinal: false });
        await arrive([outcome(sent)]);
        expect(await unexplained()).to.eql([[sent.key, false]]);
        await depart([sent]);
        expect(await unexplained()).to.eql([]);
        await depart([]);
        expect(await unexplained()).to.eql([[sent.key, false]]);
      });

      it("counts one until the log that frees its nonce is final", async () => {
        const forged = transfer(0);
        await arrive([outcome(forged), outcome(forged, { ...CORRECTION, blockTime: null })]);
        expect(await unexplained()).to.eql([[forged.key, true]]);
        await arrive([outcome(forged, CORRECTION)]);
        expect(await unexplained()).to.eql([]);
      });

      it("leaves out a hold that was suspended, and not one that came later", async () => {
        const [earlier, later] = [transfer(0), transfer(2)];
        await arrive([outcome(earlier, { kind: "held" }), outcome(later, { kind: "held" })]);
        const suspension = {
          chain: "goliath",
          blockNumber: 201,
          logIndex: 0,
          kind: "suspension",
          route: "",
          value: 0n,
        };
        await store.settings.record("goliath", [{ ...suspension, isFinal: true }], 0);
        expect(await unexplained()).to.eql([[later.key, false]]);
      });

      it("lets a suspension excuse only a hold, and only once it is final", async () => {
        const [paid, held] = [transfer(0), transfer(1)];
        await arrive([outcome(paid), outcome(held, { kind: "held" })]);
        const suspension = {
          chain: "goliath",
          blockNumber: 900,
          logIndex: 0,
          kind: "suspension",
          route: "",
          value: 0n,
        };
        await store.settings.record("goliath", [{ ...suspension, isFinal: false }], 0);
        expect(await unexplained()).to.eql([
          [paid.key, false],
          [held.key, true],
        ]);
      });

      it("lets nothing on another chain excuse one: neither the transfer's going there, nor a log there", async () => {
        const sent = transfer(0, { destination: "base" });
        await depart([sent]);
        await arrive([outcome(sent, { chain: "goliath" })]);
        await store.outcomes.record("base", [outcome(sent, { blockNumber: 900 })], 0);
        expect(await unexplained()).to.eql([[sent.key, false]]);
      });

      it("finds a second leg's return to a stranger once the first leg is known", async () => {
        const first = transfer(0, { origin: "base", destination: "ethereum", finalChain: "goliath" });
        const second = transfer(0, { forwardOf: first.key });
        await depart([second]);
        await arrive([outcome(second, { kind: "returned", recipient: BOB })]);
        expect(await unexplained()).to.eql([]);
        await depart([first]);
        expect(await unexplained()).to.eql([[second.key, false]]);
      });

      it("does not let a sender's second intent stop the route", async () => {
        const sent = transfer(0, { needsIntent: true });
        await depart([sent]);
        await arrive([outcome(sent, { recipient: ALICE })]);
        expect(await unexplained()).to.eql([]);
      });

      it("finds a return to the true sender on another chain", async () => {
        const sent = transfer(0);
        const returned = outcome(sent, { kind: "returned", recipient: ALICE });
        const back = { origin: "goliath", destination: "ethereum", returnOf: sent.key, txHash: returned.txHash };
        await depart([sent]);
        await store.operations.record("goliath", [transfer(0, { ...back, routeId: 9, finalChain: "base" })], 0);
        await arrive([returned]);
        expect(await unexplained()).to.eql([[sent.key, false]]);
      });
    });

    it("sums a history of more than one page, from a block on, without returns or ended holds", async () => {
      const sent = Array.from({ length: 2_300 }, (_, index) => transfer(index, { gross: 3n, output: 2n }));
      sent[500].returnOf = "goliath:0";
      await depart(sent);
      const [retried, held] = sent
        .slice(-2)
        .map((each) => outcome(each, { kind: "held", logIndex: 1, blockNumber: 5 + each.blockNumber }));
      await arrive([...sent.slice(0, -1).map((each) => outcome(each)), retried, held]);
      const sumOf = async (flows) => {
        let sum = 0n;
        for await (const { amount } of flows) sum += amount;
        return sum;
      };

      expect(await sumOf(store.flows.departures("ethereum", 1, 109))).to.equal(2n * (2_300n - 10n - 1n));
      expect(await sumOf(store.flows.arrivals("goliath", 209))).to.equal(2n * (2_299n - 10n));
      expect(keysOf(await store.flows.holds("goliath"))).to.eql([held.key]);
    });

    it("stores an intent once, and lets one of two racing writers spend it", async () => {
      await store.intents.add(intent("a"));
      expect((await store.intents.add({ ...intent("a"), id: "again" })).id).to.equal("a");

      const other = await open();
      const spent = await Promise.all([store.intents.use("a", "first"), other.intents.use("a", "second")]);
      expect(spent).to.have.members([true, false]);
      expect(await store.intents.unusedOf(ALICE)).to.eql([]);
    });

    it("purges expired intents, but none that has paid or that a waiting transfer could use", async () => {
      const lane = { origin: "goliath", destination: "ethereum" };
      await depart([transfer(0, { ...lane, recipient: null, needsIntent: true })]);
      const intents = [
        intent("expired", { valueRpc: HUGE - 1n }),
        intent("live", { valueRpc: 1n, deadline: 6_000 }),
        intent("spent", { valueRpc: 1n, operationKey: "some" }),
        intent("awaited"),
      ];
      for (const each of intents) await store.intents.add(each);
      await store.intents.purge(6_000);

      const left = await Promise.all(intents.map(async ({ id }) => (await store.intents.by("id", id))?.id));
      expect(left).to.eql([undefined, "live", "spent", "awaited"]);
    });

    it("keeps a halt's first reason through every checkup, until the index is forgotten", async () => {
      expect([await store.alerts.halt(LANE, "first"), await store.alerts.halt(LANE, "second")]).to.eql([true, false]);
      await store.alerts.replace(new Map([["gas", "low"]]));
      await store.alerts.replace(new Map());
      expect((await store.alerts.list()).map(({ message }) => message)).to.eql(["ethereum->goliath is stopped: first"]);

      await depart([transfer(0)]);
      await store.intents.add(intent("a"));
      await store.forgetIndex();
      expect([await store.alerts.isHalted(LANE), await statusOf(transfer(0))]).to.eql([false, undefined]);
      expect(await store.intents.by("id", "a")).to.eql(intent("a"));
    });

    it("has one leader at a time", async () => {
      const other = await open();
      expect([await store.leaderLock.hold(), await other.leaderLock.hold(), await store.leaderLock.hold()]).to.eql([
        true,
        false,
        true,
      ]);
      await close(store);
      await until("the lock to pass", () => other.leaderLock.hold());
    });
  });

  describe("in format 0001", () => {
    beforeEach(() => database.run(readFileSync(join(__dirname, "format-0001.sql"), "utf8")));

    it("opens whole, and can be written to", async () => {
      store = await open();
      const [paid, inFlight] = [transfer(0), transfer(1)];
      expect(await store.queries.byKey(paid.key)).to.deep.include({ ...paid, status: "COMPLETED" });
      expect(await store.queries.byKey(inFlight.key)).to.deep.include({ ...inFlight, isInFlight: true, failures: 2 });
      expect(await store.outcomes.of([paid.key])).to.eql([outcome(paid)]);
      expect(await store.cursors.get("ethereum")).to.eql(CURSOR);
      expect(await store.submissions.get("goliath")).to.eql(SUBMISSION);
      expect(await store.intents.unusedOf(ALICE)).to.eql([intent("a")]);
      expect(await store.alerts.isHalted(LANE)).to.equal(true);

      await depart([transfer(2)]);
      await arrive([outcome(inFlight)]);
      expect([await statusOf(inFlight), await statusOf(transfer(2))]).to.eql(["COMPLETED", "AWAITING_RELAY"]);
    });

    it("is left as it was by a migration that fails half way", async () => {
      await database.run("create table history_runs (obstacle text)");
      await expect(open()).to.be.rejectedWith(/history_runs.* already exists/);
      await expect(database.run("select batch_limit from operations")).to.be.rejectedWith(/batch_limit/);

      await database.run("drop table history_runs");
      expect((await (await open()).queries.history({ address: ALICE }, 1, 0)).total).to.equal(2);
    });

    it("is refused once a later release has migrated it", async () => {
      await database.run("insert into kysely_migration values ('9999-later', '2099-01-01T00:00:00.000Z')");
      await expect(open()).to.be.rejectedWith("a later release wrote it");
    });
  });
}

describe("relayer: the store on SQLite", () => behavesAsAStore(throwawaySqlite));
describeWithPostgres("relayer: the store on PostgreSQL", () => behavesAsAStore(throwawayPostgres));
