import { expect } from "chai";

import { findStop, knowsPayouts } from "../../../src/relayer/attesting/stopped-routes";
import { useOfflineContext } from "../offline-context";
import { CURSOR, LANE, outcome, transfer } from "../store/records";

describe("relayer: stopped routes", () => {
  const [settled, forged] = [transfer(0), transfer(1)];
  let context;
  useOfflineContext((made) => (context = made), { ethereum: { settledNonces: [`${settled.nonce}`] } });

  it("stop at the first unexplained payout that was not settled by hand, and no other route", async () => {
    const stopOn = async (routeId) => (await findStop(context, LANE, transfer(7, { routeId }).nonce))?.use.key;
    await context.store.outcomes.record("goliath", [outcome(settled)], 0);
    expect(await stopOn(1)).to.equal(undefined);
    await context.store.outcomes.record("goliath", [outcome(forged)], 0);
    expect([await stopOn(0), await stopOn(1), await stopOn(2)]).to.eql([undefined, forged.key, undefined]);
  });

  it("are known only of a destination that was read to its head, and lately", async () => {
    async function knowsAfter(fields) {
      const read = { ...CURSOR, chain: "goliath", indexedHash: CURSOR.anchorHash, polledAtMs: Date.now() };
      await context.store.cursors.save({ ...read, ...fields });
      return knowsPayouts(context, LANE);
    }
    expect(await knowsAfter({ chain: "ethereum" }), "only the origin").to.equal(false);
    expect(await knowsAfter({ indexedHash: null }), "behind").to.equal(false);
    expect(await knowsAfter({ polledAtMs: Date.now() - 120_000 }), "two minutes ago").to.equal(false);
    expect(await knowsAfter({})).to.equal(true);
  });
});
