import { expect } from "chai";
import { ZeroAddress } from "ethers";

import { ALICE, BOB, BRIDGED, COIN, coins, deployWallet, loadWorld, RESERVE } from "./support/world";

describe("BridgeMint: withdrawing native XCN", () => {
  it("takes 1.5 XCN in tinyxcn, logs it with 18 decimals, and Ethereum releases 1.5 XCN", async () => {
    const { lock, mint, XCN } = await loadWorld();
    const withdrawal = await mint.send(COIN, coins("1.5"));
    await expect(withdrawal).to.changeXcnBalance(ALICE, "-1.5");
    await expect(withdrawal).to.changeXcnBalance(mint.address, "1.5");
    expect((await mint.events(withdrawal))[0].args.slice(1, 5)).to.deep.equal([
      COIN,
      ALICE,
      BOB,
      1_500_000_000_000_000_000n,
    ]);
    expect(await mint.locked(COIN)).to.equal(BRIDGED.xcn - coins("1.5"));

    await lock.deliver(await mint.sent(withdrawal));
    expect(await lock.balanceOf(XCN, BOB)).to.equal(1_500_000_000_000_000_000n);
  });

  it("starts a withdrawal with no recipient on a plain transfer, whose dust the chain drops", async () => {
    const { mint } = await loadWorld();
    const value = 1_000_000_019_999_999_999n;
    const transfer = await mint.chain.signer(ALICE).sendTransaction({ to: mint.address, value });
    await expect(transfer).to.changeXcnBalance(ALICE, "-1.00000001");
    await expect(transfer).to.changeXcnBalance(mint.address, "1.00000001");
    expect(await mint.sent(transfer)).to.include({
      sender: ALICE,
      recipient: ZeroAddress,
      amount: 1_000_000_010_000_000_000n,
    });
  });

  it("logs a smart account's inner transfer with that account as sender", async () => {
    const { mint } = await loadWorld();
    const wallet = await deployWallet(mint);
    const transfer = await wallet.execute(mint.address, "0x", { value: coins(7) });
    await expect(transfer).to.changeXcnBalance(mint.address, "7");
    expect(await mint.sent(transfer)).to.include({ sender: wallet.target, amount: coins(7) });
  });

  it("applies the minimum and the fee to both forms, before any XCN moves", async () => {
    const { mint } = await loadWorld();
    await mint.bridge.setFees(0, COIN, 25, coins(1000), coins(5000));
    const plain = (value) => mint.chain.signer(ALICE).sendTransaction({ to: mint.address, value });
    for (const withdraw of [plain, (value) => mint.send(COIN, value)]) {
      await mint.refuses(withdraw(coins("4999.99999999")), "AmountTooSmall", coins("4999.99999999"), coins(5000));
      expect(await mint.sent(withdraw(coins(5000)))).to.include({ amount: coins(4000) });
    }
    expect(await mint.bridge.fees(COIN)).to.equal(coins(2000));
    expect(await mint.bridge.reserve()).to.equal(RESERVE - BRIDGED.xcn + coins(8000));
  });

  it("rounds the fee down to a whole tinyxcn", async () => {
    const { mint } = await loadWorld();
    await mint.bridge.setFees(0, COIN, 25, 0, 0);
    // 25 bps of 799 tinyxcn is 1.9975.
    const [, charged] = await mint.events(mint.send(COIN, coins("0.00000799")));
    expect(charged.args.fee).to.equal(10_000_000_000n);
  });

  it("refuses an empty transfer", async () => {
    const { mint } = await loadWorld();
    await mint.refuses(mint.chain.signer(ALICE).sendTransaction({ to: mint.address }), "AmountTooSmall", 0, 10n ** 10n);
  });

  it("refuses more than was bridged in, however much XCN the sender has", async () => {
    const { mint } = await loadWorld();
    const tooMuch = BRIDGED.xcn + 10n ** 10n;
    await mint.refuses(mint.send(COIN, tooMuch, ALICE, BOB), "ExceedsBridgedIn", tooMuch, BRIDGED.xcn);
    await mint.send(COIN, BRIDGED.xcn, ALICE, BOB);
    expect(await mint.locked(COIN)).to.equal(0);
  });

  it("does not count held XCN as bridged in, since it may yet be voided or returned", async () => {
    const { mint } = await loadWorld();
    await mint.arriveHeld(COIN, coins(50));
    const tooMuch = BRIDGED.xcn + coins(1);
    await mint.refuses(mint.send(COIN, tooMuch), "ExceedsBridgedIn", tooMuch, BRIDGED.xcn);
  });
});
