import { expect } from "chai";
import { parseEther, ZeroAddress } from "ethers";

import { ChainKind } from "../../../src/sdk/chains";
import { newAddress } from "../rig";
import { DAY, REJECTS, usdc, useFaultRig } from "./fixture";

describe("relayer: what a stolen attester key signs", () => {
  let [rig, recipient, thief] = [];
  useFaultRig((made) => (rig = made));
  beforeEach(() => ([recipient, thief] = [newAddress(), newAddress()]));

  const nextDeposit = () => rig.nextNonce(rig.lock, ChainKind.Goliath, rig.usdc);

  async function forgeReturn(nonce, amount) {
    const token = rig.bridgedUsdc.target;
    const request = { originChain: ChainKind.Eth, nonce, token, amount, sender: thief, sentAt: 0 };
    return rig.mint.returnTransfer(await rig.forge("goliath", "TransferReturn", request), request);
  }

  /** A withdrawal by intent that waits out its hold, and the payout of it to the thief. */
  async function withdrawalByIntent() {
    await rig.start({ chains: { goliath: { holdSeconds: 3_600 } } });
    const nonce = await rig.nextNonce(rig.mint, ChainKind.Eth, ZeroAddress);
    const intent = await rig.signIntent({ recipientAddress: recipient, amountAtomic: parseEther("7000") });
    await rig.api("/bridge/xcn-withdraw-intent", intent);
    const payment = await rig.payXcn(parseEther("7000"));
    await rig.reaches(payment, "AWAITING_RELAY");
    return { payment, stolen: { nonce, token: rig.xcn.target, amount: parseEther("6000"), recipient: thief } };
  }

  for (const [what, change] of Object.entries({
    recipient: () => ({ recipient: thief }),
    amount: () => ({ amount: 4n }),
  })) {
    it(`calls a transfer FAILED, and turns health red until the owner acts, when its nonce paid another ${what}`, async () => {
      const nonce = await nextDeposit();
      const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
      await rig.forgePayout("goliath", { nonce, token: rig.bridgedUsdc.target, amount: 5n, recipient, ...change() });
      await rig.start();

      const { error, settlement, transferId } = await rig.reaches(deposit, "FAILED");
      expect([error, settlement]).to.eql(["The destination used this transfer's nonce for a different payout", null]);
      expect(await rig.complains(/stolen attester keys/)).to.include(transferId);
      await rig.advanceTime(DAY + 60);
      await rig.idle();
      await rig.complains(/stolen attester keys/);
      await rig.owner.mint.pause(false, true);
      await rig.owner.mint.correctNonces(ChainKind.Eth, [], [nonce], []);
      await rig.owner.mint.unpause(false, true);
      await rig.healthy();
    });
  }

  it("calls a withdrawal FAILED that was paid to someone whom its intent does not name", async () => {
    const { payment, stolen } = await withdrawalByIntent();
    await rig.forgePayout("ethereum", stolen);
    expect(await rig.reaches(payment, "FAILED")).to.include({ recipient });
  });

  it("never retries a forged hold, and pays the intent's recipient once the owner has voided it", async () => {
    const { payment, stolen } = await withdrawalByIntent();
    await rig.owner.lock.setRateLimit(ChainKind.Goliath, rig.xcn, 0n, 1);
    await rig.forgePayout("ethereum", stolen);
    expect((await rig.reaches(payment, "DELAYED")).error).to.match(/different payout/);
    await rig.advanceTime(2 * DAY);
    await rig.idle();
    expect(await rig.xcn.balanceOf(thief)).to.equal(0n);

    await rig.owner.lock.setRateLimit(ChainKind.Goliath, rig.xcn, parseEther("6000"), 1);
    await rig.voidHold(rig.owner.lock, ChainKind.Goliath, stolen.nonce);
    await rig.reaches(payment, "COMPLETED");
    expect(await rig.xcn.balanceOf(recipient)).to.equal(parseEther("6000"));
  });

  it("delivers a real hold that was voided at once, however long its retries had been put off", async () => {
    const nonce = await rig.nextNonce(rig.mint, ChainKind.Eth, rig.bridgedEth);
    await rig.ethereum.rpc("hardhat_setCode", recipient, REJECTS);
    await rig.start({ retryAfterMs: 3_600_000 });
    const burn = await rig.mint.burn(rig.bridgedEth, parseEther("1"), recipient, 1);
    await rig.reaches(burn, "DELAYED");
    await rig.idle();

    await rig.ethereum.rpc("hardhat_setCode", recipient, "0x");
    await rig.voidHold(rig.owner.lock, ChainKind.Goliath, nonce);
    await rig.reaches(burn, "COMPLETED");
    expect(await rig.ethereum.provider.getBalance(recipient)).to.equal(parseEther("0.997"));
  });

  it("does not pay the return of a deposit that was never made", async () => {
    await rig.start();
    const forged = await forgeReturn((await nextDeposit()) + 9n, usdc("50000"));
    expect((await rig.reaches(forged, "DELAYED")).error).to.match(/does not show/);
    await rig.complains(/stolen attester keys/);

    await rig.advanceTime(8 * DAY);
    await rig.reaches(await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1), "COMPLETED");
    expect(await rig.usdc.balanceOf(thief)).to.equal(0n);
  });

  it("neither pays nor reports as returned a deposit that was sent back to someone else", async () => {
    const nonce = await nextDeposit();
    const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
    const forged = await forgeReturn(nonce, 5n);
    await rig.start();

    await rig.reaches(deposit, "FAILED");
    await rig.reaches(forged, "DELAYED");
    await rig.idle();
    expect(await rig.usdc.balanceOf(thief)).to.equal(0n);
  });

  describe("after the owner's corrections", () => {
    /** A real deposit whose nonce a thief has used first. */
    async function overtaken(amount) {
      const [recipient, nonce] = [newAddress(), await rig.nextNonce(rig.lock, ChainKind.Goliath, rig.usdc)];
      const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
      await rig.forgePayout("goliath", { nonce, token: rig.bridgedUsdc.target, amount, recipient: newAddress() });
      await rig.start();
      return { recipient, nonce, deposit };
    }

    async function whilePaused(correct) {
      await rig.owner.mint.pause(false, true);
      await correct(rig.owner.mint);
      await rig.owner.mint.unpause(false, true);
    }

    it("pays a transfer whose nonce was used by a forged payout, once that is freed", async () => {
      const { recipient, nonce, deposit } = await overtaken(1n);
      await rig.reaches(deposit, "FAILED");
      await whilePaused(async (mint) => {
        await rig.owner.lock.pause(true, true);
        const locked = await rig.lock.getLockedTokens(ChainKind.Goliath, rig.usdc);
        await rig.usdc.transfer(rig.lock, 1n);
        await rig.owner.lock.setLockedTokens([{ chain: ChainKind.Goliath, token: rig.usdc, amount: locked + 1n }]);
        await rig.owner.lock.unpause(true, true);
        await mint.correctNonces(ChainKind.Eth, [nonce], [], []);
      });
      await rig.reaches(deposit, "COMPLETED");
      expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    });

    it("delivers a transfer in place of a forged hold that is suspended", async () => {
      await rig.owner.mint.setRateLimit(ChainKind.Eth, rig.bridgedUsdc, 0n, 1);
      const { recipient, deposit } = await overtaken(5n);
      expect((await rig.reaches(deposit, "DELAYED")).error).to.match(/different payout/);
      await whilePaused(async (mint) => {
        await mint.suspendHolds();
        await mint.setRateLimit(ChainKind.Eth, rig.bridgedUsdc, 100n, 1);
      });
      await rig.reaches(deposit, "COMPLETED");
      expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
    });

    it("returns XCN with no intent whose forged hold is suspended", async () => {
      const nonce = await rig.nextNonce(rig.mint, ChainKind.Eth, ZeroAddress);
      const payment = await rig.payXcn(parseEther("6000"));
      await rig.owner.lock.setRateLimit(ChainKind.Goliath, rig.xcn, 0n, 1);
      await rig.forgePayout("ethereum", {
        nonce,
        token: rig.xcn.target,
        amount: parseEther("5000"),
        recipient: newAddress(),
      });
      await rig.owner.lock.pause(false, true);
      await rig.owner.lock.suspendHolds();
      await rig.owner.lock.unpause(false, true);
      await rig.advanceTime(7 * DAY + 60);
      await rig.start();
      expect((await rig.reaches(payment, "EXPIRED")).error).to.match(/^Returned/);
    });

    it("shows a transfer whose nonce is retired as over", async () => {
      const nonce = await rig.nextNonce(rig.lock, ChainKind.Goliath, rig.usdc);
      const deposit = await rig.lock.deposit(rig.usdc, 5n, newAddress());
      await whilePaused((mint) => mint.correctNonces(ChainKind.Eth, [], [nonce], []));
      await rig.start();
      expect((await rig.reaches(deposit, "EXPIRED")).error).to.match(/retired/);
    });
  });
});
