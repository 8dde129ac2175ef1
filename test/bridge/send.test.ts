import { expect } from "chai";
import { AbiCoder, dataSlice, getAddress, id, keccak256, toBeHex } from "ethers";

import { nonceOfTransferId, routeIdOf } from "../../src/sdk/nonce";
import { ALICE, BOB, COIN, coins, DAY, describeBoth, GUARDIAN, MAX_UINT128, Refusal, usdc } from "./support/world";

const addressOf = (number) => getAddress(toBeHex(number, 20));

describeBoth("starting a transfer", (load) => {
  it("takes the amount, and logs the transfer first", async () => {
    const { side, token } = await load();
    const before = await side.balanceOf(token, ALICE);
    const [first, ...others] = await side.events(side.send(token, usdc(100)));

    const chainIds = side.isLock ? [1] : [327, 1];
    expect(first.name).to.equal(side.outboundEvent);
    expect(first.args.slice(1)).to.deep.equal([token, ALICE, BOB, 100_000_000n, await side.chain.now(), ...chainIds]);
    expect(others).to.be.empty;
    expect(await side.balanceOf(token, ALICE)).to.equal(before - 100_000_000n);
  });

  it("gives a transfer an id whose high bits hash its content, fee included, and whose low bits are its nonce", async () => {
    const { side, bridge, other, token } = await load();
    await bridge.setFees(other, token, 100, 0, 0);
    const { nextNonce } = await side.route(token);
    const content = AbiCoder.defaultAbiCoder().encode(
      ["uint256", "address", "address", "address", "address", "uint256", "uint256"],
      [side.chain.chainId, side.address, token, ALICE, BOB, usdc(100), usdc(1)],
    );
    const expected = dataSlice(keccak256(content), 0, 24) + toBeHex(nextNonce, 8).slice(2);

    const returned = side.isLock
      ? side.as(ALICE).deposit.staticCall(token, usdc(100), BOB)
      : side.as(ALICE).burn.staticCall(token, usdc(100), BOB, 1);
    expect(await returned).to.equal(expected);
    expect((await side.events(side.send(token, usdc(100))))[0].args[0]).to.equal(expected);
  });

  it("numbers each route's transfers consecutively, and apart from other routes'", async () => {
    const { side, token } = await load();
    const nonces = [];
    for (const [asset, amount] of [
      [token, usdc(1)],
      [COIN, coins(1)],
      [token, usdc(1)],
      [token, usdc(2)],
    ]) {
      nonces.push(nonceOfTransferId((await side.events(side.send(asset, amount)))[0].args[0]));
    }
    expect([nonces[2], nonces[3]]).to.deep.equal([nonces[0] + 1n, nonces[0] + 2n]);
    expect(routeIdOf(nonces[1])).not.to.equal(routeIdOf(nonces[0]));
    expect((await side.route(token)).nextNonce).to.equal(nonces[0] + 3n);
  });

  it("refuses zero, either bridge, and any token of either chain as recipient", async () => {
    const { side, bridge, token } = await load();
    const tokens = [];
    for (const key of await bridge.getRouteKeys()) tokens.push(key.token, (await side.route(key.token)).remoteToken);
    const reserved = new Set([side.address, side.remote.address, ...tokens]);
    expect(reserved.size).to.equal(7);

    for (const recipient of reserved) {
      expect(await bridge.isReserved(recipient)).to.be.true;
      await side.refuses(side.send(token, usdc(1), recipient), "InvalidRecipient", recipient);
      await side.refuses(side.send(COIN, coins(1), recipient), "InvalidRecipient", recipient);
    }
  });

  it("refuses the system addresses, which end at 750, as recipient", async () => {
    const { side, bridge, token } = await load();
    for (const recipient of [1, 2, 0x167, 750].map(addressOf)) {
      expect(await bridge.isReserved(recipient)).to.be.true;
      await side.refuses(side.send(token, usdc(1), recipient), "InvalidRecipient", recipient);
      await side.refuses(side.send(COIN, coins(1), recipient), "InvalidRecipient", recipient);
      const text = `${side.remote.chain.prefix}:${recipient}`;
      await side.refuses(side.as(ALICE).initTransfer(token, usdc(1), 0, 0, text, ""), "InvalidRecipient", recipient);
    }
    expect(await side.sent(side.send(token, usdc(1), addressOf(751)))).to.include({ recipient: addressOf(751) });
  });

  it("skips a payout to a system address, pays the rest of the batch, and returns the skipped one", async () => {
    const { side, bridge, other } = await load();
    const [poisoned, honest] = [await side.incoming(COIN, coins(1)), await side.incoming(COIN, coins(2))];
    for (const recipient of [2, 750].map(addressOf)) {
      expect(await bridge.checkPayout(other, { ...poisoned, recipient })).to.equal(Refusal.InvalidRecipient);
    }
    const batch = side.deliverBatch([{ ...poisoned, recipient: addressOf(2) }, honest]);
    expect(await side.eventNames(batch)).to.deep.equal(["TransferSkipped", "FinTransfer"]);

    await side.chain.wait(8 * DAY);
    await side.refuses(side.giveBack({ ...poisoned, sender: addressOf(2) }), "InvalidRecipient", addressOf(2));
    await expect(side.giveBack(poisoned)).to.emit(bridge, "TransferReturned");
  });

  it("accepts a recipient who only shares a reserved address's bit in the filter", async () => {
    const { side, token } = await load();
    const neighbour = getAddress(toBeHex(BigInt(token) + 248n, 20));
    expect(await side.sent(side.send(token, usdc(1), neighbour))).to.include({ recipient: neighbour });
  });

  it("refuses an unlisted token", async () => {
    const { side, other } = await load();
    const unlisted = getAddress(dataSlice(id("unlisted"), 12));
    await side.refuses(side.send(unlisted, 1), "UnknownRoute", other, unlisted);
  });

  it("refuses a route that is closed outbound, while it still pays inbound", async () => {
    const { side, bridge, other, token } = await load();
    await bridge.setRouteOpen(other, token, false, true);
    await side.refuses(side.send(token, usdc(1)), "RouteClosed", other, token);
    await side.arrive(token, usdc(5));
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(5));
  });

  it("refuses while outbound transfers are paused, but not while only inbound ones are", async () => {
    const { side, bridge, token } = await load();
    await side.as(GUARDIAN).pause(false, true);
    await expect(side.send(token, usdc(1))).to.emit(bridge, side.outboundEvent);
    await side.as(GUARDIAN).pause(true, false);
    await side.refuses(side.send(token, usdc(1)), "OutboundPaused");
    await side.refuses(side.send(COIN, coins(1)), "OutboundPaused");
  });

  it("refuses an amount beyond 128 bits", async () => {
    const { side, token } = await load();
    await side.refuses(side.send(token, MAX_UINT128 + 1n), "AmountTooLarge", MAX_UINT128 + 1n, MAX_UINT128);
  });

  it("refuses to move the coin through the token's function, which carries no value", async () => {
    const { side } = await load();
    const alice = side.as(ALICE);
    const call = side.isLock ? alice.deposit(COIN, coins(1), BOB) : alice.burn(COIN, coins(1), BOB, 1);
    await side.refuses(call, "WrongValue", 0, coins(1));
  });
});
