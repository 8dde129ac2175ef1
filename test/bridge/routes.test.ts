import { expect } from "chai";
import { encodeBytes32String, ZeroAddress, ZeroHash } from "ethers";

import { nonceOf, routeIdOf } from "../../src/sdk/nonce";
import {
  addRoute,
  BOB,
  CAROL,
  COIN,
  deployBridge,
  describeBoth,
  HoldReason,
  loadWorld,
  STRANGER,
  usdc,
} from "./support/world";

const BASE = encodeBytes32String("base");

/** Either bridge lists this: BridgeLock as any ERC-20, and BridgeMint as one that it mints. */
const newToken = (side, decimals = 18) => side.chain.deploy("BridgedToken", "New", "NEW", decimals, side.address);

describeBoth("setChain", (load) => {
  it("lists a chain, and later names its bridge's successor, reserving both", async () => {
    const { bridge } = await load();
    await expect(bridge.setChain(4, 8453, CAROL, BASE))
      .to.emit(bridge, "ChainSet")
      .withArgs(4, 8453, CAROL, BASE);
    await bridge.setChain(4, 8453, STRANGER, BASE);
    expect(await bridge.chains(4)).to.deep.equal([8453, STRANGER, BASE]);
    expect([await bridge.isReserved(CAROL), await bridge.isReserved(STRANGER)]).to.deep.equal([true, true]);
  });

  it("refuses its own chain, a missing field, a taken prefix, and a change of id or prefix", async () => {
    const { side, bridge, other } = await load();
    const [chainId, , prefix] = await bridge.chains(other);
    for (const [chain, ...rest] of [
      [side.chain.kind, 8453, CAROL, BASE],
      [4, 0, CAROL, BASE],
      [4, 8453, CAROL, ZeroHash],
      [4, 8453, CAROL, prefix],
      [other, 8453, CAROL, prefix],
      [other, chainId, CAROL, BASE],
    ]) {
      await side.refuses(bridge.setChain(chain, ...rest), "InvalidChain", chain);
    }
    await side.refuses(bridge.setChain(4, 8453, ZeroAddress, BASE), "InvalidAddress", ZeroAddress);
  });
});

describeBoth("addRoute", (load) => {
  it("adds a route that is closed both ways, and holds everything until it has a rate limit", async () => {
    const { side, bridge, other } = await load();
    const { target: token } = await newToken(side);
    await expect(bridge.addRoute(other, token, 500, CAROL, 6))
      .to.emit(bridge, "RouteAdded")
      .withArgs(other, token, 500, CAROL);
    expect(await side.route(token)).to.deep.equal([0, 500n << 40n, 0, 12, false, false, false, 0, 0, CAROL, 18, 6]);
    expect((await bridge.getRouteKeys()).at(-1)).to.deep.equal([other, token]);
    expect(await bridge.getRateLimit(other, token)).to.deep.equal([0, 0, 0]);
    await side.refuses(side.send(token, 10n ** 12n), "RouteClosed", other, token);
  });

  it("never reuses a route id, a predecessor's included", async () => {
    const { side, bridge, other } = await load();
    const token = await newToken(side);
    for (const routeId of [0n, 1n, await bridge.lastRouteId()]) {
      await side.refuses(bridge.addRoute(other, token, routeId, CAROL, 18), "InvalidRouteId", routeId);
    }
  });

  it("gives a token, and a remote token, one route to a chain", async () => {
    const { side, bridge, other, token } = await load();
    const fresh = await newToken(side);
    await side.refuses(bridge.addRoute(other, token, 500, CAROL, 6), "RouteExists", other, token);
    const { remoteToken } = await side.route(token);
    await side.refuses(bridge.addRoute(other, fresh, 500, remoteToken, 6), "RouteExists", other, fresh);
  });

  it("refuses an unlisted chain, and decimals so far apart that no amount could cross", async () => {
    const { side, bridge, other } = await load();
    const token = await newToken(side, 39);
    await side.refuses(bridge.addRoute(4, token, 500, CAROL, 18), "InvalidChain", 4);
    await side.refuses(bridge.addRoute(other, token, 500, CAROL, 0), "InvalidToken", token);
    await expect(bridge.addRoute(other, token, 500, CAROL, 1)).to.emit(bridge, "RouteAdded");
  });

  it("comes before every other setting of a route", async () => {
    const { side, bridge, other } = await load();
    for (const [name, ...args] of [
      ["acceptRoute", nonceOf(77, 0), []],
      ["setRouteOpen", true, true],
      ["setFees", 0, 0, 0],
      ["setRateLimit", 1, 1],
    ]) {
      await side.refuses(bridge[name](other, CAROL, ...args), "UnknownRoute", other, CAROL);
    }
  });
});

describeBoth("acceptRoute", (load) => {
  it("accepts an id from its first nonce on, and the earlier nonces that it names", async () => {
    const { side, bridge, other, token } = await load();
    const [first, unpaid] = [nonceOf(77, 10), [nonceOf(77, 4)]];
    await expect(bridge.acceptRoute(other, token, first, unpaid))
      .to.emit(bridge, "RouteAccepted")
      .withArgs(other, token, first, unpaid);
    expect(await bridge.inboundRoutes(other, 77)).to.deep.equal([token, first]);

    const payouts = [0, 4, 9, 10, 11].map((n) => ({
      nonce: nonceOf(77, n),
      token,
      amount: usdc(n + 1),
      recipient: BOB,
    }));
    const paid = async () =>
      Promise.all(payouts.map(async (payout) => (await bridge.checkPayout(other, payout)) === 0n));
    expect(await paid()).to.deep.equal([false, true, false, true, true]);
    // The latest id of a route is looked up by a shorter way than the earlier ones.
    await bridge.acceptRoute(other, token, nonceOf(78, 0), []);
    expect(await paid()).to.deep.equal([false, true, false, true, true]);
    await side.deliverBatch(payouts);
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(5 + 11 + 12));
  });

  it("accepts an id once, and never id zero or another id's nonce", async () => {
    const { side, bridge, other, token } = await load();
    const { nonce } = await side.incoming(token, usdc(1));
    for (const asset of [token, COIN]) {
      await side.refuses(bridge.acceptRoute(other, asset, nonce, []), "InvalidRouteId", routeIdOf(nonce));
    }
    await side.refuses(bridge.acceptRoute(other, token, 5, []), "InvalidRouteId", 0);
    await side.refuses(bridge.acceptRoute(other, token, nonceOf(77, 9), [nonce]), "InvalidRouteId", routeIdOf(nonce));
  });
});

describe("the tokens that each bridge can list", () => {
  it("are contracts on BridgeLock, and a remote coin has 18 decimals", async () => {
    const { lock } = await loadWorld();
    await lock.refuses(lock.bridge.addRoute(128, CAROL, 500, BOB, 18), "InvalidToken", CAROL);
    await lock.bridge.setChain(4, 8453, CAROL, BASE);
    await lock.refuses(lock.bridge.addRoute(4, COIN, 500, COIN, 8), "InvalidToken", COIN);
  });

  it("are its own on BridgeMint, whose first payout is held if no rate limit was set", async () => {
    const { mint } = await loadWorld();
    const foreign = await mint.chain.deploy("BridgedToken", "New", "NEW", 18, CAROL);
    await mint.refuses(mint.bridge.addRoute(0, foreign, 500, CAROL, 18), "InvalidToken", foreign);

    const { target: token } = await newToken(mint);
    await addRoute(mint, token, CAROL, 18);
    const payout = { nonce: nonceOf(77, 0), token, amount: 1n, recipient: BOB };
    await mint.bridge.acceptRoute(0, token, payout.nonce, []);
    await mint.bridge.setRouteOpen(0, token, false, true);
    await mint.deliver(payout);
    expect((await mint.hold(payout)).reason).to.equal(HoldReason.RateLimited);
  });

  it("come from the home chain's id that BridgeMint was deployed with", async () => {
    const { mint } = await loadWorld();
    const bridge = await deployBridge(mint.chain);
    await mint.refuses(bridge.setChain(0, 11_155_111, CAROL, encodeBytes32String("eth")), "InvalidChain", 0);
    await mint.refuses(bridge.addRoute(0, COIN, 500, BOB, 18), "InvalidChain", 0);
  });
});
