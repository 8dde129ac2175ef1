import { expect } from "chai";
import { MaxUint256, parseEther, Wallet, ZeroAddress } from "ethers";

import { startAttester, startRelayer } from "../../../src/relayer";
import { toJson } from "../../../src/relayer/attesting/requests";
import { ChainKind } from "../../../src/sdk/chains";
import { BridgedToken__factory, BridgeMint__factory } from "../../../typechain-types";
import { CONFIRMATIONS, newAddress } from "../rig";
import { DAY, usdc, useFaultRig, watchSends, withLogs } from "./fixture";

const { Eth, Goliath, Base } = ChainKind;

describe("relayer: between two spokes", () => {
  let rig, base, recipient;
  // XCN has 18 decimals on Ethereum, 8 that can be paid on Goliath, and 6 on Base.
  useFaultRig((made) => (rig = made), { with: ["base"], parameters: (files) => (files.base.tokens.XCN.decimals = 6) });
  before(async () => {
    const [user, owner] = [await rig.base.signer(rig.user.privateKey), await rig.base.signer(rig.keys.owner)];
    const { bridge, tokens } = rig.deployment.base;
    const [usdcToken, xcn] = [tokens.USDC, tokens.XCN].map((token) => BridgedToken__factory.connect(token, user));
    base = {
      mint: BridgeMint__factory.connect(bridge, user),
      owner: BridgeMint__factory.connect(bridge, owner),
      usdc: usdcToken,
      xcn,
    };
    for (const token of [usdcToken, xcn]) await token.approve(bridge, MaxUint256);
  });
  beforeEach(() => (recipient = newAddress()));

  const usdcToBase = () => rig.mint.initTransfer(rig.bridgedUsdc, usdc("100"), usdc("5"), 0n, `base:${recipient}`, "");
  const history = async (query) => (await rig.api(`/bridge/history?${new URLSearchParams(query)}`)).body;
  const delayed = (transaction, reason) =>
    rig.mineUntil(`${reason}`, async () => reason.test((await rig.operation(transaction))?.error));

  /** The owner's mistake: BridgeLock takes a forward route for an ordinary one. Returns its first nonce. */
  async function acceptAsOrdinary() {
    const routeId = (await rig.mint.lastRouteId()) + 1n;
    await rig.owner.mint.correctRoute(Base, rig.bridgedUsdc, routeId, base.usdc, 6);
    await rig.owner.lock.acceptRoute(Goliath, rig.usdc, routeId << 40n, []);
    await rig.owner.mint.setRouteOpen(Base, rig.bridgedUsdc, true, false);
    return routeId << 40n;
  }

  it("shows one operation from end to end, with one fee, and the same after the database is lost", async () => {
    await rig.start();
    const { body: quote } = await rig.api("/bridge/fee-quote?token=USDC&amount=100&direction=GOLIATH_TO_BASE");
    const [transfer, statuses] = [await usdcToBase(), []];
    const operation = await rig.mineUntil("the payout", async () => {
      const seen = await rig.operation(transfer);
      if (seen && seen.status !== statuses.at(-1)) statuses.push(seen.status);
      return seen?.status === "COMPLETED" && seen;
    });

    expect(statuses).to.deep.equal(["AWAITING_RELAY", "PROCESSING_DESTINATION", "COMPLETED"].slice(-statuses.length));
    expect(await base.usdc.balanceOf(recipient)).to.equal(usdc("95"));
    expect(operation).to.include({ direction: "GOLIATH_TO_BASE", destinationChainId: 8453, token: "USDC" });
    expect([operation.outputAmount, operation.fee.amount]).to.deep.equal([quote.outputAmount, quote.feeAmount]);
    expect(operation.settlement).to.include({
      chainName: "base",
      tokenAddress: base.usdc.target,
      amountFormatted: "95.0",
    });
    expect(await rig.base.provider.getTransactionReceipt(operation.destinationTxHash)).to.not.equal(null);
    expect((await rig.operation({ hash: operation.via.txHash })).operationId).to.equal(operation.operationId);

    expect((await history({ address: recipient })).operations).to.deep.equal([operation]);
    for (const [direction, total] of Object.entries({
      GOLIATH_TO_BASE: 1,
      GOLIATH_TO_ETHEREUM: 0,
      ETHEREUM_TO_BASE: 0,
    })) {
      expect((await history({ address: recipient, direction, status: "COMPLETED" })).pagination.total).to.equal(total);
    }

    await rig.stop();
    rig.deleteDatabase();
    await rig.start();
    const { timestamps, ...rebuilt } = await rig.reaches(transfer, "COMPLETED");
    expect(operation).to.deep.include(rebuilt);
    await rig.healthy();
  });

  it("carries XCN both ways across three kinds of decimals, and raises no alarm", async () => {
    await rig.start();
    const [amount, fee] = [parseEther("7000.000001"), parseEther("1000")];
    const there = await rig.mint.initTransfer(ZeroAddress, amount, fee, 0n, `base:${rig.user.address}`, "", {
      value: amount,
    });
    expect(await rig.reaches(there, "COMPLETED")).to.include({ outputAmount: "6000000001", token: "XCN" });
    const back = await base.mint.initTransfer(base.xcn, 6_000_000_001n, 1_000_000_000n, 0n, `goliath:${recipient}`, "");
    const { settlement } = await rig.reaches(back, "COMPLETED");

    expect(settlement).to.include({ tokenIsNative: true, amountFormatted: "5000.000001" });
    expect(await rig.goliath.provider.getBalance(recipient)).to.equal(parseEther("5000.000001"));
    await rig.idle();
    expect(await rig.metric("lane_halted")).to.equal(0);
  });

  it("shows a hold on either leg as the operation's, and pays it early once the limit has room", async () => {
    const limits = (capacity) => [
      () => rig.owner.lock.setRateLimit(Goliath, rig.usdc, capacity, 1),
      () => base.owner.setRateLimit(Eth, base.usdc, capacity, 1),
    ];
    for (const lower of limits(1n)) await lower();
    await rig.start();
    const transfer = await usdcToBase();
    for (const [leg, raise] of limits(usdc("1000")).entries()) {
      await rig.mineUntil(`leg ${leg} to be held`, async () => {
        const operation = await rig.operation(transfer);
        return /rate limit/.test(operation?.error) && (operation.via.txHash === null) === (leg === 0);
      });
      await raise();
    }
    await rig.reaches(transfer, "COMPLETED");
    expect(await base.usdc.balanceOf(recipient)).to.equal(usdc("95"));
  });

  for (const [leg, close] of Object.entries({
    first: () => rig.owner.lock.setRouteOpen(Base, rig.usdc, false, true),
    second: () => base.owner.setRouteOpen(Eth, base.usdc, true, false),
  })) {
    it(`returns a ${leg} leg that cannot be delivered to its sender on Goliath`, async () => {
      await close();
      await rig.start();
      const before = await rig.bridgedUsdc.balanceOf(rig.user.address);
      const transfer = await usdcToBase();
      await delayed(transfer, /route is closed/);
      await rig.advanceTime(7 * DAY + 60);
      const { destinationTxHash } = await rig.reaches(transfer, "EXPIRED");
      const back = await rig.reaches({ hash: destinationTxHash }, "COMPLETED");

      expect(back).to.include({ destinationChainId: 327, recipient: rig.user.address, fee: null });
      expect(await rig.bridgedUsdc.balanceOf(rig.user.address)).to.equal(before - usdc("5"));
      await rig.healthy();
    });
  }

  it("returns a transfer to a chain that it does not serve", async () => {
    const { base: _unserved, ...deployment } = rig.deployment;
    const options = rig.options({ deployment });
    delete options.chains.base;
    rig.relayer = await startRelayer(options);
    const before = await rig.bridgedUsdc.balanceOf(rig.user.address);
    await usdcToBase();
    await rig.advanceTime(7 * DAY + 60);
    await rig.mineUntil(
      "the return",
      async () => (await rig.bridgedUsdc.balanceOf(rig.user.address)) === before - usdc("5"),
    );
    expect(await rig.lock.getLockedTokens(Base, rig.usdc)).to.equal(0n);
  });

  it("notices that TransferForwarded is left out, and takes no second leg for a deposit", async () => {
    const { topicHash } = rig.lock.interface.getEvent("TransferForwarded");
    rig.nodes.ethereum.fault = withLogs((logs) => logs.filter(({ topics }) => topics[0] !== topicHash));
    await rig.start();
    const transfer = await usdcToBase();
    await rig.mineUntil("the log to be missed", async () => (await rig.metric("rereads_total", "ethereum")) >= 2);
    expect(await base.usdc.balanceOf(recipient)).to.equal(0n);
    rig.nodes.ethereum.fault = undefined;
    await rig.reaches(transfer, "COMPLETED");
  });

  it("does not deliver a first leg that BridgeLock would pay out on Ethereum", async () => {
    await acceptAsOrdinary();
    const sent = watchSends(rig.nodes.ethereum);
    await rig.start();
    await delayed(await usdcToBase(), /has not accepted this route/);
    expect(sent).to.eql([]);
  });

  describe("an attester", () => {
    let attester;
    afterEach(() => attester.stop());

    async function ask(request) {
      const { deployment, chains, attesterKey, pollIntervalMs } = rig.options();
      const common = { deployment, chains, attesterKey, pollIntervalMs, logLevel: "silent", api: { port: 0 } };
      await attester?.stop();
      attester = await startAttester({ ...common, database: `${rig.directory}/${recipient}.sqlite` });
      await rig.ethereum.mine(CONFIRMATIONS);
      await rig.caughtUp(attester);
      const body = JSON.stringify(toJson({ origin: "ethereum", destination: "base", ...request }));
      const headers = { "content-type": "application/json" };
      return (await fetch(`${attester.url}/v1/sign`, { method: "POST", headers, body })).json();
    }

    /** Has BridgeLock forward the next first leg's nonce, whatever Goliath shows for it. */
    async function forward(fields, send = async () => undefined) {
      const nonce = await rig.nextNonce(rig.mint, Base, rig.bridgedUsdc);
      const second = {
        nonce: await rig.nextNonce(rig.lock, Base, rig.usdc),
        token: base.usdc.target,
        amount: usdc("95"),
        recipient,
        ...fields,
      };
      await send();
      const { blockNumber } = await rig.forgePayout("ethereum", { ...second, nonce, token: rig.usdc.target });
      return { second, sentAt: (await rig.ethereum.provider.getBlock(blockNumber)).timestamp };
    }

    for (const [forgery, fields, send] of [
      ["was never sent", {}, undefined],
      ["named another recipient", { recipient: Wallet.createRandom().address }, usdcToBase],
      ["was smaller", { amount: usdc("96") }, usdcToBase],
    ]) {
      it(`signs no second leg whose first ${forgery}`, async () => {
        const { second } = await forward(fields, send);
        expect((await ask({ kind: "batch", claims: [second] })).refusal).to.match(/never sent/);
      });
    }

    it("signs no forged second leg once its nonce is freed and a real transfer has taken it", async () => {
      const nonce = await rig.nextNonce(rig.mint, Base, rig.bridgedUsdc);
      const { second } = await forward({});
      await rig.owner.lock.pause(true, true);
      await rig.owner.lock.correctNonces(Goliath, [nonce], [], []);
      const locked = await rig.mint.getLockedTokens(Eth, rig.bridgedUsdc);
      await rig.owner.lock.setLockedTokens([
        { chain: Base, token: rig.usdc, amount: 0n },
        { chain: Goliath, token: rig.usdc, amount: locked },
      ]);
      await rig.owner.lock.unpause(true, true);
      await usdcToBase();
      expect((await ask({ kind: "batch", claims: [second] })).refusal).to.match(/never sent/);
    });

    it("signs no first leg that BridgeLock would pay out on Ethereum", async () => {
      const claim = { nonce: await acceptAsOrdinary(), token: rig.usdc.target, amount: usdc("95"), recipient };
      await usdcToBase();
      const answer = await ask({ kind: "batch", origin: "goliath", destination: "ethereum", claims: [claim] });
      expect(answer.refusal).to.match(/would not forward/);
    });

    it("returns a second leg only to the first leg's sender, on that sender's chain", async () => {
      const { second, sentAt } = await forward({}, usdcToBase);
      await rig.advanceTime(7 * DAY + 60);
      const request = (sender, senderChain) => ({
        kind: "return",
        transfer: { ...second, sender, sentAt: `${sentAt}` },
        senderChain,
      });
      for (const wrong of [
        request(rig.user.address),
        request(rig.user.address, "ethereum"),
        request(recipient, "goliath"),
      ]) {
        expect(await ask(wrong)).to.have.property("refusal");
      }
      expect(await ask(request(rig.user.address, "goliath"))).to.have.property("signature");
    });
  });
});
