import { expect } from "chai";
import { ZeroAddress } from "ethers";

import { nonceOf, routeIdOf } from "../../src/sdk/nonce";
import {
  addRoute,
  ALICE,
  BOB,
  CAROL,
  COIN,
  coins,
  deployOriginal,
  describeBoth,
  loadThreeChains,
  loadWorld,
  openRoute,
  STRANGER,
  usdc,
} from "./support/world";

async function unusedRoute(side, remoteDecimals = 6) {
  const { target: token } = await side.chain.deploy("BridgedToken", "New", "NEW", 18, side.address);
  return { token, routeId: routeIdOf(await addRoute(side, token, CAROL, remoteDecimals)) };
}

describeBoth("correctRoute", (load) => {
  it("gives an unused route other decimals and another remote token, and frees the wrong one", async () => {
    const { side, bridge, other } = await load();
    const { token, routeId } = await unusedRoute(side);
    await expect(bridge.correctRoute(other, token, routeId, STRANGER, 18))
      .to.emit(bridge, "RouteCorrected")
      .withArgs(other, token, routeId, STRANGER, 18);
    const expected = { dustDecimals: 0n, remoteToken: STRANGER, remoteDecimals: 18n, nextNonce: nonceOf(routeId, 0) };
    expect((await side.route(token)).toObject()).to.include(expected);
    if (!side.isLock) {
      expect(await bridge.getBridgedToken(`eth:${CAROL}`)).to.equal(ZeroAddress);
      expect(await bridge.getBridgedToken(`eth:${STRANGER}`)).to.equal(token);
    }
    await unusedRoute(side);
    await side.refuses(bridge.correctRoute(other, token, routeId, CAROL, 18), "RouteExists", other, token);
  });

  it("gives it a new id if asked, and then closes it outbound until the other side accepts that", async () => {
    const { side, bridge, other } = await load();
    const { token, routeId } = await unusedRoute(side);
    await bridge.setRouteOpen(other, token, true, true);
    await side.refuses(bridge.correctRoute(other, token, routeId - 1, CAROL, 6), "InvalidRouteId", routeId - 1);
    await bridge.correctRoute(other, token, 500, CAROL, 6);
    const expected = { nextNonce: nonceOf(500, 0), isOutboundOpen: false, isInboundOpen: true };
    expect((await side.route(token)).toObject()).to.include(expected);
    expect(await bridge.lastRouteId()).to.equal(500);
  });

  it("refuses a route that has sent a transfer", async () => {
    const { side, bridge, other, token } = await load();
    await side.send(token, usdc(1));
    const { nextNonce, remoteToken } = await side.route(token);
    await side.refuses(
      bridge.correctRoute(other, token, routeIdOf(nextNonce), remoteToken, 18),
      "RouteInUse",
      other,
      token,
    );
  });
});

describe("BridgeMint: correctRoute", () => {
  it("corrects the decimals, but not the remote token, of a route that has only received", async () => {
    const { lock, mint } = await loadWorld();
    const { target: original } = await deployOriginal(lock, "PlainToken", "Six", "SIX", 6);
    const { target: token } = await mint.chain.deploy("BridgedToken", "Six", "SIX", 6, mint.address);
    const [fromLock, fromMint] = [await addRoute(lock, original, token, 6), await addRoute(mint, token, original, 18)];
    await openRoute(lock, original, fromMint);
    await openRoute(mint, token, fromLock);
    await mint.arrive(token, usdc(5), ALICE);

    await mint.refuses(mint.bridge.correctRoute(0, token, routeIdOf(fromMint), CAROL, 6), "RouteInUse", 0, token);
    await mint.bridge.correctRoute(0, token, routeIdOf(fromMint), original, 6);
    await lock.arrive(original, usdc(5));
    expect(await lock.balanceOf(original, BOB)).to.equal(usdc(5));
  });

  it("carries a correction of the route home over to the forward routes, unless one of them has sent", async () => {
    const { mint, onBase, XCN } = await loadThreeChains();
    const routeId = routeIdOf((await mint.route(COIN)).nextNonce);
    const forwardDust = async () => (await mint.bridge.routes(4, COIN)).dustDecimals;
    await mint.bridge.correctRoute(0, COIN, routeId, XCN, 2);
    expect(await forwardDust()).to.equal(16);
    await mint.bridge.correctRoute(0, COIN, routeId, XCN, 18);
    expect(await forwardDust()).to.equal(12);

    await mint.sendTo(onBase, COIN, coins(1));
    await mint.refuses(mint.bridge.correctRoute(0, COIN, routeId, XCN, 2), "RouteInUse", 4, COIN);
  });
});
