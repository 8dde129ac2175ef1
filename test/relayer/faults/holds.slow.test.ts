import { expect } from "chai";
import { parseEther, ZeroAddress } from "ethers";

import { ChainKind } from "../../../src/sdk/chains";
import { newAddress } from "../rig";
import { DAY, REJECTS, usdc, useFaultRig, watchSends } from "./fixture";

describe("relayer: holds and returns", () => {
  let [rig, recipient] = [];
  useFaultRig((made) => (rig = made));
  beforeEach(() => (recipient = newAddress()));

  /** Waits for `DELAYED`, and checks the reason and that no gas is spent while it lasts. */
  async function expectDelayed(transaction, reason) {
    expect((await rig.reaches(transaction, "DELAYED")).error).to.match(reason);
    const sent = [watchSends(rig.nodes.ethereum), watchSends(rig.nodes.goliath)];
    await rig.idle();
    expect((await rig.operation(transaction)).status).to.equal("DELAYED");
    expect(sent).to.eql([[], []]);
  }

  /** Lets the return delay pass, and waits for the transfer back. */
  async function returned(transaction) {
    await rig.advanceTime(7 * DAY + 60);
    const { destinationTxHash, error } = await rig.reaches(transaction, "EXPIRED");
    expect(error).to.match(/^Returned to the sender/);
    const back = await rig.reaches({ hash: destinationTxHash }, "COMPLETED");
    expect(back).to.include({ recipient: rig.user.address, fee: null });
    await rig.healthy();
  }

  it("pays an amount over the rate limit once its delay is over", async () => {
    await rig.owner.mint.setRateLimit(ChainKind.Eth, rig.bridgedUsdc, usdc("100"), 1);
    await rig.start();
    const deposit = await rig.lock.deposit(rig.usdc, usdc("101"), recipient);
    await expectDelayed(deposit, /rate limit/);

    await rig.advanceTime(DAY);
    expect((await rig.reaches(deposit, "COMPLETED")).error).to.equal(null);
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(usdc("101"));
  });

  it("pays XCN that the reserve could not cover once it is funded", async () => {
    await rig.owner.mint.withdrawSurplus(ZeroAddress, rig.user.address, await rig.mint.reserve());
    await rig.start();
    const deposit = await rig.lock.deposit(rig.xcn, parseEther("50"), recipient);
    await expectDelayed(deposit, /reserve is too low/);

    await rig.mint.fundReserve({ value: parseEther("50") });
    await rig.reaches(deposit, "COMPLETED");
    expect(await rig.goliath.provider.getBalance(recipient)).to.equal(parseEther("50"));
  });

  it("pays a recipient that refused once it accepts", async () => {
    await rig.ethereum.rpc("hardhat_setCode", recipient, REJECTS);
    await rig.start();
    const burn = await rig.mint.burn(rig.bridgedEth, parseEther("1"), recipient, 1);
    await expectDelayed(burn, /refused the payout/);

    await rig.ethereum.rpc("hardhat_setCode", recipient, "0x");
    await rig.reaches(burn, "COMPLETED");
    expect(await rig.ethereum.provider.getBalance(recipient)).to.equal(parseEther("0.997"));
  });

  it("retries no hold for more than what is left of its gas budget, until that is raised", async () => {
    await rig.ethereum.rpc("hardhat_setCode", recipient, REJECTS);
    await rig.start();
    const burn = await rig.mint.burn(rig.bridgedEth, parseEther("1"), recipient, 1);
    const { destinationTxHash } = await rig.reaches(burn, "DELAYED");
    const { gasUsed } = await rig.ethereum.provider.getTransactionReceipt(destinationTxHash);
    await rig.start({ chains: { ethereum: { gasBudget: Number(gasUsed) + 21_000 } } });
    await rig.ethereum.rpc("hardhat_setCode", recipient, "0x");

    const paid = () => rig.ethereum.provider.getBalance(recipient);
    await rig.mineUntil("a verdict", async () => /more gas than/.test((await rig.operation(burn)).error) || paid());
    expect(await paid()).to.equal(0n);
    await rig.start();
    await rig.reaches(burn, "COMPLETED");
  });

  it("delivers on a route that was closed once it opens, and on the others meanwhile", async () => {
    await rig.owner.mint.setRouteOpen(ChainKind.Eth, rig.bridgedUsdc, true, false);
    await rig.start();
    const deposit = await rig.lock.deposit(rig.usdc, 5n, recipient);
    await rig.reaches(await rig.lock.depositNative(recipient, { value: 7n }), "COMPLETED");
    await expectDelayed(deposit, /route is closed/);

    await rig.owner.mint.setRouteOpen(ChainKind.Eth, rig.bridgedUsdc, true, true);
    await rig.reaches(deposit, "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(5n);
  });

  it("keeps a withdrawal until its hold ends, and no deposit", async () => {
    await rig.start({ chains: { goliath: { holdSeconds: 3_600 } } });
    const burn = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1);
    const { holdUntil, timestamps } = await rig.reaches(burn, "AWAITING_RELAY");
    expect(Date.parse(holdUntil) - Date.parse(timestamps.depositedAt)).to.equal(3_600_000);

    await rig.advanceTime(3_000);
    await rig.reaches(await rig.lock.deposit(rig.usdc, 5n, recipient), "COMPLETED");
    expect(await rig.usdc.balanceOf(recipient)).to.equal(0n);

    await rig.advanceTime(600);
    await rig.reaches(burn, "COMPLETED");
    expect(await rig.usdc.balanceOf(recipient)).to.equal(usdc("3990"));
  });

  it("returns a hold that is never accepted to its sender", async () => {
    await rig.ethereum.rpc("hardhat_setCode", recipient, REJECTS);
    await rig.start();
    const burn = await rig.mint.burn(rig.bridgedEth, parseEther("1"), recipient, 1);
    await rig.reaches(burn, "DELAYED");
    await rig.advanceTime(6 * DAY);
    await expectDelayed(burn, /refused the payout/);

    await returned(burn);
    expect(await rig.bridgedEth.balanceOf(rig.user.address)).to.equal(parseEther("9.997"));
  });

  it("returns XCN that came with no intent, less the fee", async () => {
    await rig.start();
    const payment = await rig.payXcn(parseEther("6000"));
    await expectDelayed(payment, /No signed intent/);
    const before = await rig.goliath.provider.getBalance(rig.user.address);

    await returned(payment);
    expect(await rig.goliath.provider.getBalance(rig.user.address)).to.equal(before + parseEther("5000"));
  });

  it("returns a deposit that cannot be delivered, in full", async () => {
    await rig.owner.mint.setRouteOpen(ChainKind.Eth, rig.bridgedUsdc, true, false);
    await rig.start();
    const before = await rig.usdc.balanceOf(rig.user.address);
    const deposit = await rig.lock.deposit(rig.usdc, usdc("7"), recipient);
    await rig.reaches(deposit, "DELAYED");

    await returned(deposit);
    expect(await rig.usdc.balanceOf(rig.user.address)).to.equal(before);
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(0n);
  });

  it("gives a new intent to the unpaid transfer, not to its paid twin, after the database is lost", async () => {
    const payWithIntent = async (recipientAddress) => {
      const intent = await rig.signIntent({ recipientAddress, amountAtomic: parseEther("7000") });
      expect((await rig.api("/bridge/xcn-withdraw-intent", intent)).status).to.equal(200);
      return rig.payXcn(parseEther("7000"));
    };
    await rig.start();
    const first = await payWithIntent(newAddress());
    await rig.reaches(first, "COMPLETED");
    await rig.stop();
    rig.deleteDatabase();

    rig.nodes.ethereum.fault = () => "hang up";
    await rig.start();
    const second = await payWithIntent(recipient);
    await rig.mineUntil("Goliath to be read", () => rig.operation(second));
    rig.nodes.ethereum.fault = undefined;

    await rig.reaches(second, "COMPLETED");
    expect(await rig.xcn.balanceOf(recipient)).to.equal(parseEther("6000"));
    expect((await rig.operation(first)).status).to.equal("COMPLETED");
  });
});
