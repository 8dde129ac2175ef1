import { expect } from "chai";

import {
  ALICE,
  BOB,
  COIN,
  coins,
  DAY,
  deployOriginal,
  deployWallet,
  describeBoth,
  list,
  loadWorld,
  TokenQuirk,
  usdc,
  WalletQuirk,
} from "./support/world";

async function expectShutOut(transaction, caller, { bridge }) {
  const refusal = bridge.interface.encodeErrorResult("ReentrancyGuardReentrantCall");
  await expect(transaction).to.emit(caller, "Reentered").withArgs(false, refusal);
}

describeBoth("re-entry from a recipient", (load) => {
  it("reaches no function that moves funds or the ledger, even as the owner", async () => {
    const { side, bridge, other, token } = await load();
    const wallet = await deployWallet(side, WalletQuirk.Reenters);
    await bridge.transferOwnership(wallet);
    await wallet.execute(bridge, bridge.interface.encodeFunctionData("acceptOwnership"));
    const payout = await side.incoming(token, usdc(1));
    const calls = {
      ...(side.isLock ? { deposit: [token, 1, BOB], depositNative: [BOB] } : { burn: [token, 1, BOB, 1] }),
      initTransfer: [token, 1, 0, 0, "", ""],
      finTransfer: ["0x", side.payload(payout)],
      finTransferBatch: ["0x", other, []],
      retryHold: [other, 1],
      returnTransfer: ["0x", { ...payout, originChain: other }],
      ...(!side.isLock && { withdrawNative: [BOB], returnForwarded: ["0x", { ...payout, originChain: other }, 4] }),
      voidHold: [other, 1],
      correctNonces: [other, [], [], []],
      setRateLimit: [other, COIN, 1, 1],
      collectFees: [COIN],
      withdrawSurplus: [COIN, BOB, 1],
      setLockedTokens: [[]],
      migrate: [COIN],
    };
    const encoded = Object.entries(calls).map(([name, args]) => bridge.interface.encodeFunctionData(name, args));
    for (const call of side.isLock ? encoded : [...encoded, "0x"]) {
      await wallet.setReentry(bridge, call);
      await expectShutOut(side.deliver(await side.incoming(COIN, coins(1), wallet)), wallet, side);
    }
  });

  it("cannot have a hold paid twice by retrying from inside its retry", async () => {
    const { side, bridge, other } = await load();
    const wallet = await deployWallet(side, WalletQuirk.Reenters);
    const payout = await side.arriveHeld(COIN, coins(1), wallet);
    await wallet.setReentry(bridge, bridge.interface.encodeFunctionData("retryHold", [other, payout.nonce]));
    await side.chain.wait(DAY);
    await expectShutOut(side.retry(payout), wallet, side);
    expect(await side.balanceOf(COIN, wallet)).to.equal(coins(1));
  });
});

describe("BridgeLock: re-entry from a token", () => {
  async function reentering(name, args) {
    const { lock, mint } = await loadWorld();
    const token = await deployOriginal(lock, "QuirkyToken");
    await mint.arrive(await list(lock, token.target, 6), usdc(100), ALICE);
    const payout = await lock.incoming(token.target, usdc(10));
    await token.setReentry(lock.address, lock.bridge.interface.encodeFunctionData(name, await args(lock, payout)));
    await token.setQuirk(TokenQuirk.Reenters);
    return { lock, token, payout };
  }

  it("cannot count one delivery of tokens as two deposits", async () => {
    const { lock, token } = await reentering("deposit", (_, { token }) => [token, usdc(5), BOB]);
    await expectShutOut(lock.send(token.target, usdc(5)), token, lock);
    expect([await lock.locked(token), await token.balanceOf(lock.address)]).to.deep.equal([usdc(105), usdc(105)]);
  });

  it("cannot submit the transfer that it is paying", async () => {
    const { lock, token, payout } = await reentering("finTransfer", async (side, pending) => {
      const payload = side.payload(pending);
      return [await side.attest("TransferPayload", payload), payload];
    });
    await expectShutOut(lock.deliver(payout), token, lock);
    expect(await token.balanceOf(BOB)).to.equal(usdc(10));
  });
});
