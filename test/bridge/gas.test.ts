// Where the contracts save gas, for whoever changes this snapshot:
// - A route's locked amount, nonce, fee rate, step and switches share one slot. The minimums have a second, which is read
//   only if they are set. Its rate limit and its latest accepted route id share another.
// - The outbound pause shares a slot with a 248-bit filter of the reserved addresses, so a recipient is usually checked
//   with no look-up. The inbound pause shares one with the threshold, the gas allowances and the first attester.
// - A run of payouts on one route reads and writes the route's ledger entry and rate limit once, under one set of
//   signatures. A delivered transfer takes one bit, and the re-entry guard is in transient storage.
// - A bridged token is minted by a direct call. Other payouts need a call to the bridge itself, to be undone whole.
// - `TypedData`, `TransferId` and `LeanCall` hash and encode in a few lines of assembly.
//
// A fee makes a burn dearer because it stays in BridgeMint's balance: a second balance write and `Transfer` log (about
// 7,300), the slot with the minimums (2,100) and `FeeCharged` (about 1,500). Burning the gross and minting the fee later
// would need a counter (5,000), and the supply would fall short of what is locked, which is the simplest check of backing.
// A burn to forward is dearer again because `initTransfer` parses its recipient's text.
import { expect } from "chai";
import { artifacts } from "hardhat";

import { measureBridges } from "../../scripts/bench/gas/measure";
import snapshot from "./gas-snapshot.json";
import { IS_COVERAGE } from "./support/chain";

describe("the bridges' gas", () => {
  it("is what the snapshot says", async function () {
    if (IS_COVERAGE) this.skip();
    const advice = 'If the change is meant, run "npm run bench:gas" and update docs/gas.md';
    expect(await measureBridges(artifacts), advice).to.deep.equal(snapshot);
  });
});
