import { expect } from "chai";
import { concat, dataSlice, id, ZeroAddress } from "ethers";

import { BOB, CAROL, COIN, coins, deployWallet, describeBoth, Refusal, usdc, WalletQuirk } from "./support/world";

describeBoth("finTransferBatch", (load) => {
  it("pays several routes' transfers under one set of signatures", async () => {
    const { side, other, token } = await load();
    const newcomer = dataSlice(id("newcomer"), 12);
    const payouts = [
      await side.incoming(token, usdc(1)),
      await side.incoming(COIN, coins(2), newcomer),
      await side.incoming(token, usdc(3), CAROL),
    ].reverse();
    const events = await side.events(side.deliverBatch(payouts));

    expect(events.map(({ name, args }) => [name, ...args])).to.deep.equal(
      payouts.map((each) => ["FinTransfer", other, each.nonce, each.token, each.amount, each.recipient, ""]),
    );
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(1));
    expect(await side.balanceOf(COIN, newcomer)).to.equal(coins(2));
    expect(await side.balanceOf(token, CAROL)).to.equal(usdc(3));
  });

  it("skips what was delivered before, what repeats and what is refused, and pays the rest", async () => {
    const { side, token } = await load();
    const earlier = await side.arrive(token, usdc(1));
    const [fresh, spoilt] = [await side.incoming(token, usdc(20)), await side.incoming(token, usdc(300))];
    const events = await side.events(side.deliverBatch([earlier, { ...spoilt, recipient: ZeroAddress }, fresh, fresh]));

    expect(events.map(({ name, args }) => [name, args.originNonce, args.refusal])).to.deep.equal([
      ["TransferSkipped", earlier.nonce, Refusal.AlreadyFinalized],
      ["TransferSkipped", spoilt.nonce, Refusal.InvalidRecipient],
      ["FinTransfer", fresh.nonce, undefined],
      ["TransferSkipped", fresh.nonce, Refusal.AlreadyFinalized],
    ]);
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(21));
    await side.refusesPayout(side.deliver(fresh), fresh, "AlreadyFinalized");
    await side.deliver(spoilt);
    expect(await side.balanceOf(token, BOB)).to.equal(usdc(321));
  });

  it("holds the payouts that fail, and pays those around them", async () => {
    const { side, token } = await load();
    const payouts = [await side.incoming(token, usdc(1))];
    for (const quirk of [WalletQuirk.BurnsGas, WalletQuirk.Rejects, WalletQuirk.None]) {
      payouts.push(await side.incoming(COIN, coins(1), await deployWallet(side, quirk)));
    }
    const names = await side.eventNames(side.deliverBatch(payouts));
    expect(names).to.deep.equal(["FinTransfer", "TransferHeld", "TransferHeld", "FinTransfer"]);
    expect(await side.bridge.held(COIN)).to.equal(coins(2));
  });

  it("does nothing with an empty batch", async () => {
    const { side } = await load();
    expect(await side.events(side.deliverBatch([]))).to.be.empty;
  });

  it("refuses a batch that was cut, reordered, extended or edited after signing", async () => {
    const { side, bridge, other, token } = await load();
    const [a, b] = [await side.incoming(token, usdc(1)), await side.incoming(token, usdc(2))];
    const signatures = await side.attest("PayoutBatch", { originChain: other, payouts: [a, b] });
    const edits = [{ nonce: b.nonce + 1n }, { token: COIN }, { amount: usdc(3) }, { recipient: CAROL }];
    for (const payouts of [[a], [b, a], [a, b, b], ...edits.map((edit) => [a, { ...b, ...edit }])]) {
      await side.refuses(bridge.finTransferBatch(signatures, other, payouts), "NotAttester");
    }
    await side.refuses(bridge.finTransferBatch(signatures, 4, [a, b]), "NotAttester");
  });

  it("does not take a payout with stray bits above its address for the one that was signed", async () => {
    const { side, bridge, other, token } = await load();
    const payouts = [await side.incoming(token, usdc(1))];
    const signatures = await side.attest("PayoutBatch", { originChain: other, payouts });
    const clean = bridge.interface.encodeFunctionData("finTransferBatch", [signatures, other, payouts]);
    const data = concat([dataSlice(clean, 0, -21), "0x01", dataSlice(clean, -20)]);
    await side.refuses(bridge.runner.sendTransaction({ to: side.address, data }), "NotAttester");
  });
});
