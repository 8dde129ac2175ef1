import { expect } from "chai";
import { id, parseEther, ZeroAddress } from "ethers";

import { version } from "../../../package.json";
import { CONFIRMATIONS, newAddress, until } from "../rig";
import { deploySmartAccount } from "../smart-account";
import { bridgeIn, createApiRig, expectRefusal, upperCase, usdc } from "./support";

const HOLD_SECONDS = 3_600;
const iso = (seconds) => new Date(seconds * 1000).toISOString();

describe("API: status, history and health", () => {
  let rig;
  before(async () => {
    rig = await createApiRig({ chains: { goliath: { holdSeconds: HOLD_SECONDS } } });
    await bridgeIn(rig);
  });
  after(() => rig.close());

  /** When a transaction was mined, and the bridge's first log in it. */
  async function mined(side, hash, bridge) {
    const receipt = await side.provider.getTransactionReceipt(hash);
    const logs = receipt.logs.filter(({ address }) => address === bridge.target);
    return { time: (await receipt.getBlock()).timestamp, log: logs[0], logs };
  }

  describe("status", () => {
    it("shows every field of a deposit, while it is confirming and once it is complete", async () => {
      const recipient = newAddress();
      const deposit = await rig.lock.deposit(rig.usdc, usdc("100"), recipient);
      const origin = await mined(rig.ethereum, deposit.hash, rig.lock);
      const { operationId, estimatedCompletionTime, ...confirming } = await until("it", () => rig.operation(deposit));

      expect(Date.parse(estimatedCompletionTime)).to.be.greaterThan(origin.time * 1000);
      expect(confirming).to.deep.equal({
        direction: "ETHEREUM_TO_GOLIATH",
        status: "CONFIRMING",
        token: "USDC",
        amount: "100000000",
        amountFormatted: "100.0",
        fee: null,
        outputAmount: "100000000",
        outputAmountFormatted: "100.0",
        sender: rig.user.address,
        recipient,
        originChainId: 1,
        destinationChainId: 327,
        originTxHash: deposit.hash,
        destinationTxHash: null,
        originConfirmations: 1,
        requiredConfirmations: CONFIRMATIONS,
        timestamps: {
          depositedAt: iso(origin.time),
          finalizedAt: null,
          destinationSubmittedAt: null,
          completedAt: null,
        },
        holdUntil: null,
        error: null,
        isSameWallet: false,
        settlement: null,
        transferId: origin.log.topics[1],
        originNonce: `${BigInt.asUintN(64, BigInt(origin.log.topics[1]))}`,
        originLogIndex: origin.log.index,
      });

      const completed = await rig.reaches(deposit, "COMPLETED");
      const [payout] = await rig.bridgedUsdc.queryFilter(rig.bridgedUsdc.filters.Transfer(ZeroAddress, recipient));
      const completedAt = iso(Math.max((await payout.getBlock()).timestamp, origin.time));
      expect(completed).to.deep.equal({
        ...confirming,
        operationId,
        status: "COMPLETED",
        destinationTxHash: payout.transactionHash,
        originConfirmations: CONFIRMATIONS,
        timestamps: { ...completed.timestamps, depositedAt: iso(origin.time), completedAt },
        estimatedCompletionTime: null,
        settlement: {
          chainId: 327,
          chainName: "goliath",
          tokenSymbol: "USDC",
          tokenAddress: "0xC8410270bb53f6c99A2EFe6eD3686a8630Efe22B",
          tokenIsNative: false,
          amountAtomic: "100000000",
          amountFormatted: "100.0",
          txHash: payout.transactionHash,
          completedAt,
        },
      });
      const times = Object.values(completed.timestamps);
      expect(times).to.deep.equal(times.toSorted()).and.not.include(null);
    });

    it("shows a withdrawal's fee, and keeps it AWAITING_RELAY through the hold", async () => {
      const burn = await rig.mint.burn(rig.bridgedEth, parseEther("0.01"), rig.user.address, 1);
      const { time, log } = await mined(rig.goliath, burn.hash, rig.mint);
      const held = await rig.reaches(burn, "AWAITING_RELAY");

      expect(held).to.deep.include({
        direction: "GOLIATH_TO_ETHEREUM",
        token: "ETH",
        amount: "10000000000000000",
        fee: { amount: "3000000000000000", formatted: "0.003", bps: 25 },
        outputAmountFormatted: "0.007",
        originChainId: 327,
        destinationChainId: 1,
        requiredConfirmations: 1,
        holdUntil: iso(time + HOLD_SECONDS),
        isSameWallet: true,
      });
      expect(held.estimatedCompletionTime > held.holdUntil).to.equal(true);
      expect((await rig.api(`/bridge/status?withdrawId=${upperCase(log.topics[1])}`)).body).to.deep.equal(held);
      expect((await rig.api("/health")).body.relayer.pendingOperations).to.equal(1);

      await rig.advanceTime(HOLD_SECONDS);
      const { settlement } = await rig.reaches(burn, "COMPLETED");
      expect(settlement).to.include({ chainName: "ethereum", tokenAddress: null, amountAtomic: "7000000000000000" });
    });

    it("finds each of several deposits in one transaction, in any letter case", async () => {
      const account = await deploySmartAccount(rig, rig.ethereum);
      const calls = [1n, 2n, 3n].map((amount) => [
        rig.lock.target,
        amount,
        rig.lock.interface.encodeFunctionData("depositNative", [newAddress()]),
      ]);
      const transaction = await account.execute(calls, { value: 6n });
      const { logs } = await mined(rig.ethereum, transaction.hash, rig.lock);
      await rig.reaches(transaction, "COMPLETED");
      const amountOf = async (query) => (await rig.api(`/bridge/status?${query}`)).body.amount;
      const byHash = `originTxHash=${transaction.hash.toUpperCase()}`;

      expect(await amountOf(byHash)).to.equal("1");
      expect(logs).to.have.length(3);
      for (const [position, { topics, index }] of logs.entries()) {
        expect(await amountOf(`depositId=${upperCase(topics[1])}`)).to.equal(`${position + 1}`);
        expect(await amountOf(`${byHash}&depositId=${topics[1]}`)).to.equal(`${position + 1}`);
        expect(await amountOf(`${byHash}&logIndex=${index}`)).to.equal(`${position + 1}`);
      }
      const { operations } = (await rig.api(`/bridge/history?${byHash}`)).body;
      expect(operations.map(({ amount }) => amount)).to.deep.equal(["3", "2", "1"]);
      expect(new Set(operations.map(({ operationId }) => operationId)).size).to.equal(3);
    });

    it("answers 400 with no parameter, and 404 for an unknown one or two that disagree", async () => {
      const [known] = (await rig.api(`/bridge/history?address=${rig.user.address}`)).body.operations;
      expectRefusal(await rig.api("/bridge/status"), 400, "VALIDATION_ERROR", "originTxHash");
      for (const query of [
        `originTxHash=${id("unknown")}`,
        `depositId=${id("unknown")}`,
        `depositId=${known.transferId}&originTxHash=${id("unknown")}`,
        `depositId=${known.transferId}&withdrawId=${id("unknown")}`,
        `originTxHash=${known.originTxHash}&logIndex=99`,
      ]) {
        expectRefusal(await rig.api(`/bridge/status?${query}`), 404, "OPERATION_NOT_FOUND");
      }
    });
  });

  describe("history", () => {
    let address;
    const history = async (query = "") => {
      const { operations, pagination } = (await rig.api(`/bridge/history?address=${address}${query}`)).body;
      return { amounts: operations.map(({ amountFormatted }) => Number(amountFormatted)), ...pagination };
    };

    // It receives 1 to 10, sends 11 to itself, and withdraws 12 to someone else.
    before(async () => {
      const { privateKey } = rig.chains.accounts[1];
      const [onEthereum, onGoliath] = [await rig.ethereum.signer(privateKey), await rig.goliath.signer(privateKey)];
      address = onEthereum.address;
      for (let amount = 1; amount <= 10; amount++) await rig.lock.deposit(rig.usdc, usdc(`${amount}`), address);
      await rig.reaches(
        await rig.lock.connect(onEthereum).depositNative(address, { value: parseEther("11") }),
        "COMPLETED",
      );
      await rig.goliath.rpc("evm_increaseTime", 600);
      await rig.bridgedUsdc.connect(onGoliath).approve(rig.mint, usdc("12"));
      await rig.reaches(
        await rig.mint.connect(onGoliath).burn(rig.bridgedUsdc, usdc("12"), newAddress(), 1),
        "AWAITING_RELAY",
      );
    });

    it("lists what an address sent or received, once each, newest first, ten at a time", async () => {
      const amounts = [12, 11, 10, 9, 8, 7, 6, 5, 4, 3];
      expect(await history()).to.deep.equal({ amounts, total: 12, limit: 10, offset: 0, hasMore: true });
    });

    it("pages to the end and past it", async () => {
      expect(await history("&limit=3&offset=1")).to.deep.include({ amounts: [11, 10, 9], hasMore: true });
      expect(await history("&limit=2&offset=10")).to.deep.include({ amounts: [2, 1], hasMore: false });
      expect(await history("&limit=100&offset=12")).to.deep.include({ amounts: [], total: 12, hasMore: false });
    });

    it("filters by status and by direction, and counts only what matches", async () => {
      expect(await history("&status=AWAITING_RELAY")).to.deep.include({ amounts: [12], total: 1 });
      expect(await history("&direction=GOLIATH_TO_ETHEREUM")).to.deep.include({ amounts: [12], total: 1 });
      expect(await history("&direction=ETHEREUM_TO_GOLIATH&limit=2")).to.deep.include({ amounts: [11, 10], total: 11 });
      expect(await history("&direction=GOLIATH_TO_ETHEREUM&status=COMPLETED")).to.deep.include({ total: 0 });
    });

    it("matches an address in any letter case, even with a wrong checksum", async () => {
      const scrambled = address.replace(/[a-f]/gi, (c) => (c < "a" ? c.toLowerCase() : c.toUpperCase()));
      for (const spelling of [address.toLowerCase(), address.toUpperCase(), scrambled]) {
        expect((await rig.api(`/bridge/history?address=${spelling}`)).body.pagination.total).to.equal(12);
      }
    });

    it("is empty for a new address, and needs one", async () => {
      expect((await rig.api(`/bridge/history?address=${newAddress()}`)).body.operations).to.deep.equal([]);
      expectRefusal(await rig.api("/bridge/history?limit=5"), 400, "VALIDATION_ERROR", "address: missing");
    });
  });

  describe("health", () => {
    it("shows how far each chain has been read", async () => {
      await rig.caughtUp();
      const { status, body } = await rig.api("/health");

      expect(status).to.equal(200);
      expect(body).to.deep.include({ status: "healthy", version, problems: [] });
      expect(body.relayer.lastProcessedAt).to.be.a("string");
      for (const name of ["ethereum", "goliath"]) {
        const head = await rig[name].head();
        expect(body.chains[name]).to.include({ connected: true, lastBlock: head, lastProcessedBlock: head, lag: 0 });
      }
    });

    it("answers 503 while a bridge is paused", async () => {
      const answering = (status) =>
        until(`health to be ${status}`, async () => {
          const answer = await rig.api("/health");
          return answer.status === status && answer.body;
        });
      await rig.owner.lock.pause(true, false);
      expect(await answering(503)).to.deep.include({
        status: "unhealthy",
        problems: ["The bridge on ethereum is paused"],
      });
      await rig.owner.lock.unpause(true, false);
      await answering(200);
    });
  });
});
