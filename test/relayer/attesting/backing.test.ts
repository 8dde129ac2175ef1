import { expect } from "chai";
import { id } from "ethers";

import { isBacked } from "../../../src/relayer/attesting/backing";
import { Store } from "../../../src/relayer/store/store";
import { throwawaySqlite } from "../store/databases";
import { ALICE, BOB, BRIDGED, outcome, TOKEN, transfer } from "../store/records";

describe("relayer: what backs a return or a second leg", () => {
  let [database, store] = [];
  let sequence = 0;
  before(async () => (store = await Store.open((database = await throwawaySqlite()).location)));
  after(async () => (await store.close(), database.drop()));

  /** Stores a transfer that its destination has returned or forwarded, and gives the honest transfer that follows. */
  async function settled(kind, fields = {}) {
    const source = transfer(sequence++, { output: 100n, ...fields });
    const party = kind === "returned" ? source.sender : source.recipient;
    const log = outcome(source, { kind, recipient: party });
    await store.write(async ({ operations, outcomes }) => {
      await outcomes.record(source.destination, [log], 0);
      await operations.record(source.origin, [source], 0);
    });
    const link = kind === "returned" ? { returnOf: source.key } : { forwardOf: source.key };
    const lane = { origin: source.destination, destination: source.finalChain ?? source.origin };
    const funds = { token: source.destinationToken, gross: 100n, fee: 0n };
    return transfer(sequence++, { ...link, ...lane, ...funds, txHash: log.txHash, recipient: party });
  }

  async function expectOnly(honest, lies) {
    expect(await isBacked(store.queries, honest)).to.equal(true);
    for (const [what, lie] of Object.entries<object>(lies)) {
      expect(await isBacked(store.queries, { ...honest, ...lie }), what).to.equal(false);
    }
  }

  const OTHER_FUNDS = {
    more: { gross: 101n },
    less: { gross: 99n },
    "another token": { token: TOKEN },
    "from another chain": { origin: "arbitrum" },
    "to another chain": { destination: "arbitrum" },
    "in another transaction": { txHash: id("forged") },
  };

  it("backs a return only with the same funds, going to their sender from where they were returned", async () => {
    const lies = { "to the recipient": { recipient: BOB }, "of nothing": { returnOf: transfer(999).key } };
    await expectOnly(await settled("returned"), { ...OTHER_FUNDS, ...lies });
  });

  it("backs a second leg only with the same funds, going to the recipient and the chain that the first named", async () => {
    const first = { origin: "goliath", destination: "ethereum", finalChain: "base" };
    await expectOnly(await settled("forwarded", first), { ...OTHER_FUNDS, "to the sender": { recipient: ALICE } });
  });

  it("backs no return of a return", async () => {
    const { origin, destination, token, gross, txHash, recipient, returnOf } = await settled("returned");
    const back = { origin, destination, token, gross, txHash, recipient, returnOf, destinationToken: BRIDGED };
    expect(await isBacked(store.queries, await settled("returned", back))).to.equal(false);
  });

  it("backs nothing with a second leg whose own first leg was never sent", async () => {
    const forged = { origin: "ethereum", destination: "goliath", finalChain: "base", forwardOf: transfer(999).key };
    expect(await isBacked(store.queries, await settled("forwarded", forged))).to.equal(false);
  });
});
