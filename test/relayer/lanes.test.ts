import { expect } from "chai";
import { parseEther, parseUnits, ZeroAddress } from "ethers";

import { CONFIRMATIONS, createRig, newAddress } from "./rig";

const usdc = (text) => parseUnits(text, 6);

describe("relayer: lanes", () => {
  let rig;
  before(async () => {
    rig = await createRig();
    await rig.start();
    const { lock, user } = rig;
    await lock.depositNative(user.address, { value: parseEther("10") });
    await lock.deposit(rig.usdc, usdc("100000"), user.address);
    await rig.reaches(await lock.deposit(rig.xcn, parseEther("900000"), user.address), "COMPLETED");
  });
  after(() => rig.close());

  it("pays a deposit only once it has its confirmations", async () => {
    const recipient = newAddress();
    const deposit = await rig.lock.deposit(rig.usdc, usdc("1"), recipient);
    await rig.ethereum.mine(CONFIRMATIONS - 2);
    await rig.caughtUp();
    expect(await rig.operation(deposit)).to.include({ status: "CONFIRMING", originConfirmations: CONFIRMATIONS - 1 });
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(0n);

    await rig.reaches(deposit, "COMPLETED");
    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(1_000_000n);
  });

  it("takes 1.00000001 of 1.000000019999999999 XCN, and pays it to an account that never existed", async () => {
    const [recipient, before] = [newAddress(), await rig.xcn.balanceOf(rig.user.address)];
    const operation = await rig.reaches(
      await rig.lock.deposit(rig.xcn, 1_000_000_019_999_999_999n, recipient),
      "COMPLETED",
    );

    expect(before - (await rig.xcn.balanceOf(rig.user.address))).to.equal(1_000_000_010_000_000_000n);
    expect(operation.outputAmountFormatted).to.equal("1.00000001");
    await expect(recipient).to.haveXcnBalance({ tinyxcn: 100_000_001n }, { provider: rig.chains.goliath.provider });
  });

  it("releases USDC for a burn, less the fee", async () => {
    const recipient = newAddress();
    const operation = await rig.reaches(await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), recipient, 1), "COMPLETED");

    expect(operation).to.deep.include({
      direction: "GOLIATH_TO_ETHEREUM",
      amount: "4000000000",
      fee: { amount: "10000000", formatted: "10.0", bps: 25 },
      outputAmount: "3990000000",
    });
    expect(await rig.usdc.balanceOf(recipient)).to.equal(3_990_000_000n);
  });

  it("releases ETH as the coin", async () => {
    const recipient = newAddress();
    const { settlement } = await rig.reaches(
      await rig.mint.burn(rig.bridgedEth, parseEther("1"), recipient, 1),
      "COMPLETED",
    );

    expect(settlement).to.include({ chainName: "ethereum", tokenAddress: null, tokenIsNative: true });
    expect(await rig.ethereum.provider.getBalance(recipient)).to.equal(parseEther("0.997"));
  });

  it("releases XCN as the ERC-20 for a withdrawal that names its recipient", async () => {
    const recipient = newAddress();
    await rig.reaches(await rig.mint.withdrawNative(recipient, { value: parseEther("6000") }), "COMPLETED");
    expect(await rig.xcn.balanceOf(recipient)).to.equal(parseEther("5000"));
  });

  it("releases XCN for a plain transfer, to the recipient in the sender's intent", async () => {
    const recipientAddress = newAddress();
    const intent = await rig.signIntent({ recipientAddress, amountAtomic: parseEther("7000") });
    expect((await rig.api("/bridge/xcn-withdraw-intent", intent)).status).to.equal(200);

    await rig.reaches(await rig.payXcn(parseEther("7000")), "COMPLETED");
    expect(await rig.xcn.balanceOf(recipientAddress)).to.equal(parseEther("6000"));
  });

  it("carries initTransfer both ways, with the fee that was offered", async () => {
    const recipient = newAddress();
    const out = await rig.lock.initTransfer(rig.usdc, usdc("50"), usdc("2"), 7n, `goliath:${recipient}`, "hi", {
      value: 7n,
    });
    const back = await rig.mint.initTransfer(
      ZeroAddress,
      parseEther("5000"),
      parseEther("1500"),
      0n,
      `eth:${recipient}`,
      "",
      {
        value: parseEther("5000"),
      },
    );
    await rig.reaches(out, "COMPLETED");
    await rig.reaches(back, "COMPLETED");

    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(48_000_000n);
    expect(await rig.xcn.balanceOf(recipient)).to.equal(parseEther("3500"));
  });

  it("rebuilds the same history from the chains when its database is deleted, and sends nothing", async () => {
    const history = async () => {
      const { operations } = (await rig.api(`/bridge/history?address=${rig.user.address}&limit=100`)).body;
      // Only the relayer knew when it saw and sent each one.
      return operations.map((operation) => ({ ...operation, timestamps: operation.timestamps.completedAt }));
    };
    const sent = () =>
      Promise.all([rig.ethereum, rig.goliath].map(({ provider }) => provider.getTransactionCount(rig.submitter)));
    const [historyBefore, sentBefore] = [await history(), await sent()];
    expect(historyBefore.length).to.be.greaterThan(2);

    await rig.stop();
    rig.deleteDatabase();
    await rig.start();
    await rig.caughtUp();

    expect(await history()).to.deep.equal(historyBefore);
    expect(await sent()).to.deep.equal(sentBefore);
  });
});
