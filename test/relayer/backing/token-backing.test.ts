import { expect } from "chai";

import { tokenBackings } from "../../../src/relayer/backing/token-backing";
import { ChainKind } from "../../../src/sdk/chains";
import { nonceOf } from "../../../src/sdk/nonce";
import { BRIDGED, TOKEN, transfer } from "../store/records";

const WITHDRAWAL = { origin: "goliath", destination: "ethereum", token: BRIDGED };

/** One token, with 6 decimals on Ethereum. */
async function backingOf({ locked, outstanding, supply = outstanding, bridgedDecimals = 6 }, legs = []) {
  const shared = { nextNonce: nonceOf(1, 0), limit: { capacity: 9n, available: 9n, window: 1n } };
  const home = { ...shared, chain: ChainKind.Goliath, token: TOKEN, remoteToken: BRIDGED, decimals: 6, locked };
  const away = { ...shared, chain: ChainKind.Eth, token: BRIDGED, decimals: bridgedDecimals, locked: outstanding };
  const readings = new Map([
    ["ethereum", { ledger: [home], funds: new Map([[TOKEN, locked]]) }],
    ["goliath", { ledger: [away], funds: new Map([[BRIDGED, supply]]) }],
  ]);
  const unpaid = legs.map(([state, gross, fields]) => ({ state, leg: transfer(0, { gross, fee: 0n, ...fields }) }));
  const [{ balance, owed, inFlight, chains }] = await tokenBackings({ of: async () => "T" }, readings, unpaid);
  return [balance, owed, chains[0].outstanding, inFlight].map(BigInt);
}

describe("relayer: a token's backing", () => {
  it("shows no shortfall for a payout whose origin was read before it was sent", async () => {
    const figures = { locked: 100n, outstanding: 130n };
    expect(await backingOf(figures, [["early", 30n]])).to.eql([100n, 100n, 100n, 0n]);
    expect(await backingOf(figures, [["early", 30n, WITHDRAWAL]])).to.eql([100n, 100n, 100n, 0n]);
    expect(await backingOf(figures), "with no such transfer").to.eql([100n, 130n, 130n, 0n]);
  });

  it("shows nothing owed for a deposit whose return was paid before Goliath was seen to make it", async () => {
    const legs = [
      ["in flight", 30n],
      ["early", 30n, WITHDRAWAL],
    ];
    expect(await backingOf({ locked: 0n, outstanding: 0n }, legs)).to.eql([0n, 0n, 0n, 0n]);
  });

  it("counts tokens that were minted past the ledger", async () => {
    expect(await backingOf({ locked: 100n, outstanding: 100n, supply: 101n })).to.eql([100n, 101n, 101n, 0n]);
  });

  it("states every amount in the finer of the chains' decimals", async () => {
    const figures = { locked: 100n, outstanding: 7_000n, bridgedDecimals: 8 };
    expect(await backingOf(figures, [["in flight", 30n]])).to.eql([10_000n, 10_000n, 7_000n, 3_000n]);
  });
});
