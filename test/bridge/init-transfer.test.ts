import { expect } from "chai";
import { encodeBytes32String, ZeroAddress } from "ethers";

import { ALICE, BOB, COIN, coins, describeBoth, loadWorld, usdc } from "./support/world";

function start(side, token, amount, { fee = 0n, nativeFee = 0n, memo = "", ...rest } = {}) {
  const { to = `${side.remote.chain.prefix}:${BOB}`, value = nativeFee + (token === COIN ? amount : 0n) } = rest;
  return side.as(ALICE).initTransfer(token, amount, fee, nativeFee, to, memo, { value });
}

describeBoth("initTransfer", (load) => {
  it("logs the short form's event, the fee and then its own, and the net arrives", async () => {
    const { side, bridge, token } = await load();
    const { nextNonce, remoteToken } = await side.route(token);
    const transfer = await start(side, token, usdc(100), { fee: usdc(2), nativeFee: coins("0.5"), memo: "rent" });

    expect(await side.eventNames(transfer)).to.deep.equal([side.outboundEvent, "FeeCharged", "InitTransfer"]);
    await expect(transfer)
      .to.emit(bridge, "InitTransfer")
      .withArgs(
        ALICE,
        token,
        nextNonce,
        usdc(100),
        usdc(2),
        coins("0.5"),
        `${side.remote.chain.prefix}:${BOB}`,
        "rent",
      );
    expect([await bridge.fees(token), await bridge.fees(COIN)]).to.deep.equal([usdc(2), coins("0.5")]);
    await side.remote.deliver(await side.sent(transfer));
    expect(await side.remote.balanceOf(remoteToken, BOB)).to.equal(usdc(98));
  });

  it("sends the coin with a value of the amount plus the native fee", async () => {
    const { side, bridge } = await load();
    const before = await side.balanceOf(COIN, side.address);
    const transfer = await start(side, COIN, coins(10), { fee: coins(1), nativeFee: coins("0.25") });
    expect(await side.sent(transfer)).to.include({ amount: coins(9) });
    expect(await bridge.fees(COIN)).to.equal(coins("1.25"));
    expect(await side.balanceOf(COIN, side.address)).to.equal(before + coins("10.25"));
  });

  it("refuses any other value, and reports both figures with 18 decimals", async () => {
    const { side, token } = await load();
    await side.refuses(start(side, token, usdc(1), { value: coins(1) }), "WrongValue", coins(1), 0);
    await side.refuses(start(side, token, usdc(1), { nativeFee: coins(1), value: 0 }), "WrongValue", 0, coins(1));
    await side.refuses(start(side, COIN, coins(2), { value: coins(1) }), "WrongValue", coins(1), coins(2));
    await side.refuses(start(side, COIN, coins(2), { value: coins(3) }), "WrongValue", coins(3), coins(2));
  });

  it("refuses a fee below the route's, and one that leaves nothing", async () => {
    const { side, bridge, other, token } = await load();
    await bridge.setFees(other, token, 25, usdc(5), 0);
    await side.refuses(start(side, token, usdc(100), { fee: usdc(5) - 1n }), "FeeTooLow", usdc(5) - 1n, usdc(5));
    await side.refuses(start(side, token, usdc(100), { fee: usdc(100) }), "FeeExceedsAmount", usdc(100), usdc(100));
    expect(await side.sent(start(side, token, usdc(100), { fee: usdc(5) }))).to.include({ amount: usdc(95) });
  });

  it("takes a memo of 256 bytes, counted in bytes, and no more", async () => {
    const { side, token } = await load();
    const memo = "é".repeat(128);
    expect((await side.events(start(side, token, usdc(1), { memo })))[1].args.message).to.equal(memo);
    await side.refuses(start(side, token, usdc(1), { memo: `${memo}.` }), "MemoTooLong", 257, 256);
  });

  it("reads the recipient's hex in either letter case", async () => {
    const { side, token } = await load();
    for (const hex of [BOB.toLowerCase(), `0x${BOB.slice(2).toUpperCase()}`]) {
      const to = `${side.remote.chain.prefix}:${hex}`;
      expect(await side.sent(start(side, token, usdc(1), { to }))).to.include({ recipient: BOB });
    }
  });

  it("refuses a recipient that is not a prefix, a colon and an address", async () => {
    const { side, token } = await load();
    const { prefix } = side.remote.chain;
    for (const to of [
      "",
      BOB,
      `:${BOB}`,
      `${prefix}-${BOB}`,
      `${prefix}:${BOB.slice(2)}`,
      `${prefix}:00${BOB.slice(2)}`,
      `${prefix}:${BOB.slice(0, -1)}`,
      `${prefix}:${BOB}0`,
      `${prefix}:${BOB} `,
      `${prefix}:${BOB.slice(0, -1)}g`,
      `${prefix}\0:${BOB}`,
      `${"x".repeat(33)}:${BOB}`,
    ]) {
      await side.refuses(start(side, token, usdc(1), { to }), "MalformedAddress");
    }
  });

  it("refuses an unlisted chain, its own among them", async () => {
    const { side, token } = await load();
    for (const prefix of ["near", side.chain.prefix, side.remote.chain.prefix.toUpperCase()]) {
      const call = start(side, token, usdc(1), { to: `${prefix}:${BOB}` });
      await side.refuses(call, "UnknownChain", encodeBytes32String(prefix));
    }
  });

  it("refuses a reserved recipient", async () => {
    const { side, token } = await load();
    for (const account of [ZeroAddress, token, side.remote.address]) {
      const to = `${side.remote.chain.prefix}:${account}`;
      await side.refuses(start(side, token, usdc(1), { to }), "InvalidRecipient", account);
    }
  });
});

describe("initTransfer with XCN", () => {
  it("rounds the amount and then the offered fee down to a tinyxcn on Ethereum, and logs what it took", async () => {
    const { lock, XCN } = await loadWorld();
    const [, , { args }] = await lock.events(start(lock, XCN, coins(1) + 9_999_999_999n, { fee: 29_999_999_999n }));
    expect([args.amount, args.fee]).to.deep.equal([coins(1), 20_000_000_000n]);
  });

  it("counts calldata in 18 decimals on Goliath, while the value moves in tinyxcn", async () => {
    const { mint } = await loadWorld();
    const transfer = await start(mint, COIN, coins(3), { nativeFee: coins("0.5") });
    await expect(transfer).to.changeXcnBalance(ALICE, "-3.5");
    await expect(transfer).to.changeXcnBalance(mint.address, "3.5");
  });

  it("refuses an amount or a native fee that the coin cannot carry, and one given in tinyxcn", async () => {
    const { mint, bridgedUsdc } = await loadWorld();
    const dusty = coins(1) + 1n;
    await mint.refuses(start(mint, COIN, dusty), "AmountHasDust", dusty, 10n ** 10n);
    await mint.refuses(start(mint, bridgedUsdc, usdc(1), { nativeFee: dusty }), "WrongValue", coins(1), dusty);
    await mint.refuses(start(mint, COIN, 10n ** 11n, { value: coins(1000) }), "WrongValue", coins(1000), 10n ** 11n);
  });
});
