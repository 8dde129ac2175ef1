import { expect } from "chai";
import { ContractFactory, id, parseEther, Wallet, ZeroAddress } from "ethers";

import { devnetToken } from "../../../src/devnet/token.generated";
import { ChainKind } from "../../../src/sdk/chains";
import { BridgedToken__factory } from "../../../typechain-types";
import { CONFIRMATIONS, newAddress, until } from "../rig";
import { deploySmartAccount } from "../smart-account";
import { bridgeIn, createApiRig, expectRefusal, upperCase, usdc } from "./support";

describe("API: attestations", () => {
  let rig;
  // A submitter with no gas leaves every transfer for its user to finish.
  const stranded = { submitterKey: Wallet.createRandom().privateKey, chains: { goliath: { holdSeconds: 3_600 } } };
  before(async () => {
    rig = await createApiRig({ chains: stranded.chains });
    await bridgeIn(rig);
    await rig.start(stranded);
  });
  after(() => rig.close());

  async function attestationOf({ hash }) {
    await rig.caughtUp();
    return rig.api(`/bridge/attestation?originTxHash=${upperCase(hash)}`);
  }

  it("lets a user finish a deposit alone, once it is confirmed, and only once", async () => {
    const recipient = newAddress();
    const deposit = await rig.lock.deposit(rig.usdc, usdc("25"), recipient);
    expectRefusal(await attestationOf(deposit), 409, "NOT_ATTESTABLE", "still being confirmed");

    await rig.ethereum.mine(CONFIRMATIONS - 1);
    const { chainId, bridge, signatureData, payload } = (await attestationOf(deposit)).body;
    expect([chainId, bridge]).to.deep.equal([327, rig.mint.target]);
    const finish = await rig.mint.finTransfer(signatureData, payload);

    expect(await rig.bridgedUsdc.balanceOf(recipient)).to.equal(25_000_000n);
    expect((await rig.reaches(deposit, "COMPLETED")).destinationTxHash).to.equal(finish.hash);
    expectRefusal(await attestationOf(deposit), 409, "NOT_ATTESTABLE", "already COMPLETED");
    await expect(rig.mint.finTransfer(signatureData, payload)).to.be.revertedWithCustomError(
      rig.mint,
      "TransferRefused",
    );
  });

  it("lets a user finish a withdrawal of XCN alone, once it has its intent and its hold is over", async () => {
    const recipientAddress = newAddress();
    const payment = await rig.payXcn(parseEther("6000"));
    expectRefusal(await attestationOf(payment), 409, "NOT_ATTESTABLE", "No signed intent");
    await rig.api(
      "/bridge/xcn-withdraw-intent",
      await rig.signIntent({ recipientAddress, amountAtomic: parseEther("6000") }),
    );
    await rig.reaches(payment, "AWAITING_RELAY");
    expectRefusal(await attestationOf(payment), 409, "NOT_ATTESTABLE", "held until");

    await rig.advanceTime(3_600);
    const { signatureData, payload } = (await attestationOf(payment)).body;
    await rig.lock.finTransfer(signatureData, payload);
    expect(await rig.xcn.balanceOf(recipientAddress)).to.equal(parseEther("5000"));
  });

  it("points to retryHold for a payout that the destination holds", async () => {
    await rig.owner.mint.setRateLimit(ChainKind.Eth, rig.bridgedEth, 1n, 3_600);
    const deposit = await rig.lock.depositNative(newAddress(), { value: parseEther("1") });
    await rig.ethereum.mine(CONFIRMATIONS - 1);
    const { signatureData, payload } = (await attestationOf(deposit)).body;
    await rig.mint.finTransfer(signatureData, payload);

    expect((await rig.reaches(deposit, "DELAYED")).error).to.include("rate limit");
    expectRefusal(await attestationOf(deposit), 409, "NOT_ATTESTABLE", "retryHold");
  });

  it("gives what deployToken needs, for each token that a confirmed transaction logged", async () => {
    const factory = new ContractFactory(devnetToken.abi, devnetToken.bytecode, rig.lock.runner);
    const [first, second] = [await factory.deploy("First", "ONE", 18), await factory.deploy("Zweite Münze", "TWO", 24)];
    const account = await deploySmartAccount(rig, rig.ethereum);
    const { hash } = await account.execute(
      [first, second].map(({ target }) => [
        rig.lock.target,
        0,
        rig.lock.interface.encodeFunctionData("logMetadata", [target]),
      ]),
    );
    const path = `/bridge/token-attestation?txHash=${hash}`;
    expectRefusal(await rig.api(path), 409, "NOT_ATTESTABLE", "still being confirmed");

    await rig.ethereum.mine(CONFIRMATIONS - 1);
    expect((await rig.api(path)).body.metadata.symbol).to.equal("ONE");
    const { signatureData, metadata } = (await rig.api(`${path}&token=${second.target}`)).body;
    await rig.mint.deployToken(signatureData, metadata);

    const bridged = BridgedToken__factory.connect(
      await rig.mint.getBridgedToken(`eth:${second.target}`),
      rig.mint.runner,
    );
    expect([await bridged.name(), await bridged.symbol(), await bridged.decimals()]).to.deep.equal([
      "Zweite Münze",
      "TWO",
      18n,
    ]);
    expectRefusal(await rig.api(`${path}&token=${ZeroAddress}`), 404, "OPERATION_NOT_FOUND");
  });

  it("has nothing for a transaction that is unknown, or that logged no such thing", async () => {
    const approval = await rig.usdc.approve(newAddress(), 1n);
    for (const hash of [id("unknown"), approval.hash]) {
      expectRefusal(await attestationOf({ hash }), 404, "OPERATION_NOT_FOUND");
      expectRefusal(await rig.api(`/bridge/token-attestation?txHash=${hash}`), 404, "OPERATION_NOT_FOUND");
    }
  });

  it("answers 503 when too few attesters sign", async () => {
    const deposit = await rig.lock.deposit(rig.usdc, usdc("1"), newAddress());
    await rig.ethereum.mine(CONFIRMATIONS - 1);
    expect((await attestationOf(deposit)).status).to.equal(200);
    await rig.owner.mint.setAttesters([newAddress()], 1);
    // The API asks the contract for its attesters only every few polls.
    await until("the API to see the new attester", async () => (await attestationOf(deposit)).status !== 200);
    expectRefusal(await attestationOf(deposit), 503, "SERVICE_UNAVAILABLE", "Too few attesters");
  });

  it("attests nothing and takes no intent once a shortfall has stopped the lanes", async () => {
    const deposit = await rig.lock.deposit(rig.usdc, usdc("1"), newAddress());
    await rig.ethereum.rpc("hardhat_setBalance", rig.lock.target, "0x0");
    await rig.reaches(deposit, "AWAITING_RELAY");
    await until("both halts", async () => {
      await rig.advanceTime(1);
      const { problems } = (await rig.api("/health")).body;
      return problems.filter((problem) => problem.includes("is stopped: BridgeLock holds 0")).length === 2;
    });

    expectRefusal(await attestationOf(deposit), 503, "SERVICE_PAUSED");
    const intent = await rig.signIntent({ recipientAddress: newAddress(), amountAtomic: parseEther("5000") });
    expectRefusal(await rig.api("/bridge/xcn-withdraw-intent", intent), 503, "SERVICE_PAUSED");
  });
});
