import { expect } from "chai";

import { waitsOf } from "../../src/chain/finality";
import { useOfflineContext } from "../relayer/offline-context";
import { transfer } from "../relayer/store/records";

describe("finality", () => {
  let [ethereum, goliath, store] = [];
  useOfflineContext((context) => ([[ethereum, goliath], store] = [context.topology.chains, context.store]), {
    ethereum: { confirmations: 12, finalityAbove: { usdc: "1000" } },
    goliath: { confirmations: "finalized" },
  });

  it("is awaited from one unit above a token's amount, until the transfer's own block is finalized", () => {
    const awaits = (finalizedBlock, gross, symbol = "USDC") =>
      waitsOf(ethereum.config, finalizedBlock, transfer(0, { blockNumber: 100, gross, symbol })).awaitsFinality;
    expect([awaits(99, 1_000_000_000n), awaits(99, 1_000_000_001n)]).to.eql([false, true]);
    expect([awaits(99, 10n ** 30n, "Usdc"), awaits(99, 10n ** 30n, "ETH")]).to.eql([true, false]);
    expect(awaits(100, 10n ** 30n)).to.equal(false);
  });

  it("keeps a transfer that awaits it from being delivered", async () => {
    const sent = transfer(0, { awaitsFinality: true });
    await store.operations.record("ethereum", [sent], 0);
    expect(await store.queries.byKey(sent.key)).to.include({ status: "CONFIRMING", task: "wait" });
  });

  it("counts a block as its own first confirmation, or goes by the finalized block alone", () => {
    const [head, finalized] = [{ number: 111 }, { number: 40 }];
    expect(ethereum.lastConfirmed(head, finalized)).to.equal(100);
    expect([goliath.lastConfirmed(head, finalized), goliath.lastConfirmed(head, undefined)]).to.eql([40, -1]);
  });
});
