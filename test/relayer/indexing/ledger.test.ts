import { expect } from "chai";

import { checkLedger } from "../../../src/relayer/indexing/ledger";
import { ChainKind } from "../../../src/sdk/chains";
import { useOfflineContext } from "../offline-context";
import { outcome, TOKEN, transfer } from "../store/records";

describe("relayer: the check that a chain's logs add up", () => {
  const HOME = { origin: "goliath", destination: "ethereum", destinationToken: TOKEN };
  let [store, topology] = [];
  useOfflineContext((context) => ({ store, topology } = context));

  /** In block 100, 1,000 are locked after the fee. */
  beforeEach(() => store.operations.record("ethereum", [transfer(0, { gross: 1_001n, fee: 1n })], 0));

  const release = (sequence, output, fields) =>
    store.outcomes.record("ethereum", [outcome(transfer(sequence, { ...HOME, output }), fields)], 0);

  function check(locked, verifiedBlock, { ledger = null } = {}) {
    const route = { chain: ChainKind.Goliath, token: TOKEN, locked, nextNonce: transfer(1).nonce };
    return checkLedger(store, topology, topology.get("ethereum"), [route], { ledger, verifiedBlock });
  }

  it("notices one unit too many or too few, and says from which block to read again", async () => {
    const checkpoint = await check(1_000n, 150);
    await release(0, 30n, { blockNumber: 151 });
    await release(1, 4n, { blockNumber: 152, kind: "held" });

    expect(await check(966n, 160, checkpoint)).to.have.keys("ledger");
    for (const locked of [965n, 967n]) expect(await check(locked, 160, checkpoint)).to.include({ sinceBlock: 151 });
  });

  it("keeps neither a hold nor an unconfirmed payout in its checkpoint, since either may be undone", async () => {
    await release(0, 4n, { blockNumber: 140, kind: "held" });
    await release(1, 30n, { blockNumber: 151, blockTime: null });
    const checkpoint = await check(966n, 150);
    expect(checkpoint).to.have.keys("ledger");

    await store.outcomes.record("ethereum", [], 200);
    await release(0, null, { blockNumber: 155, kind: "voided" });
    expect(await check(1_000n, 160, checkpoint)).to.have.keys("ledger");
  });

  it("counts the owner's correction of a locked amount once", async () => {
    const route = `${ChainKind.Goliath}:${TOKEN}`;
    const correction = { chain: "ethereum", blockNumber: 150, logIndex: 0, kind: "locked", route, value: -7n };
    await store.settings.record("ethereum", [{ ...correction, isFinal: true }], 0);
    const checkpoint = await check(993n, 150);
    expect(checkpoint).to.have.keys("ledger");
    expect(await check(993n, 160, checkpoint)).to.have.keys("ledger");
  });
});
