import { expect } from "chai";

import { PayoutWatch } from "../../../src/relayer/watch/payout-watch";
import { REFUSALS } from "../../../src/sdk/bridge-contract";
import { ChainKind } from "../../../src/sdk/chains";
import { useOfflineContext } from "../offline-context";
import { ALICE, outcome, TOKEN, transfer } from "../store/records";

// The guard's tests run this on chains. Here the indexers' readings are given, to put each doubt at its edge.
describe("relayer: the alert for an unexplained payout", () => {
  const [sent, settled] = [transfer(0), transfer(1)];
  const PAID_AT = outcome(sent).blockTime;
  let [context, watch, origin, destination, refusal, rereads] = [];
  useOfflineContext((made) => (context = made), { ethereum: { settledNonces: [`${settled.nonce}`] } });

  beforeEach(() => {
    [refusal, rereads] = ["AlreadyFinalized", []];
    origin = { chain: context.topology.get("ethereum"), timeAfter: (time) => time, requestSnapshotAfter() {} };
    const bridge = { checkPayout: async () => REFUSALS.indexOf(refusal) };
    destination = { chain: { name: "goliath", bridge }, reread: (gap) => rereads.push(gap) };
    watch = new PayoutWatch(context, origin, destination);
  });

  const log = (...outcomes) => context.store.outcomes.record("goliath", outcomes, 0);

  /** Whether there is an alert once both chains have been read up to a time. */
  async function alertsAt(time) {
    origin.snapshot = { head: { time }, routes: [{ chain: ChainKind.Goliath, token: TOKEN, nextNonce: sent.nonce }] };
    destination.head = { number: 900, time };
    await watch.round();
    return (await context.store.alerts.list()).length > 0;
  }

  it("waits for a block of the origin that is later than the payout", async () => {
    await log(outcome(sent));
    expect([await alertsAt(PAID_AT), await alertsAt(PAID_AT + 1)]).to.eql([false, true]);
  });

  it("does not wait for the payout's confirmations", async () => {
    await log(outcome(sent, { blockTime: null }));
    expect([await alertsAt(PAID_AT), await alertsAt(PAID_AT + 1)]).to.eql([false, true]);
  });

  it("comes at once if a different transfer has the nonce, but only a final one", async () => {
    await log(outcome(sent, { recipient: ALICE }));
    await context.store.operations.record("ethereum", [{ ...sent, isFinal: false }], 0);
    expect(await alertsAt(PAID_AT)).to.equal(false);
    await context.store.operations.record("ethereum", [sent], sent.blockNumber);
    expect(await alertsAt(PAID_AT)).to.equal(true);
  });

  it("leaves out what the owner is freeing, and what was settled by hand", async () => {
    const freeing = { kind: "freed", token: null, amount: null, recipient: null, blockNumber: 900, blockTime: null };
    await log(outcome(sent), outcome(sent, freeing), outcome(settled));
    expect(await alertsAt(PAID_AT + 1)).to.equal(false);
  });

  it("has the logs read again instead, if the destination says that the nonce is free", async () => {
    refusal = "None";
    await log(outcome(sent));
    expect([await alertsAt(PAID_AT + 1), rereads]).to.eql([false, [{ sinceBlock: outcome(sent).blockNumber }]]);
  });
});
