import { expect } from "chai";
import { id, parseEther, toQuantity, Wallet, ZeroAddress } from "ethers";

import { createBridge, createEvmBuilder } from "../../../src";
import { erc20, Eth, failure, ON_ETH, stayOnLoopback, useServers } from "../support";
import {
  actionsOn,
  expectNotFound,
  injectedWallet,
  nodeOf,
  PATIENCE,
  stored,
  SUITE_TIMEOUT_MS,
  useDevnet,
} from "../transfer/support";
import { privateWallet } from "../wallets/private-wallet";

describe("what the SDK says has left", function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const devnet = useDevnet();
  const serve = useServers();
  const { onEthereum, askEthereum } = actionsOn(devnet);

  const toStranger = (amount, token = ZeroAddress) => ({
    token: `eth:${token}`,
    amount,
    recipient: `goliath:${Wallet.createRandom().address}`,
    ...PATIENCE,
  });
  const send = (signer, transfer = toStranger(5n)) => devnet.bridge.send({ signer, ...transfer });
  const viaNode = async (intercept) =>
    createBridge({
      network: devnet.description,
      rpcUrls: { [Eth]: (await serve(nodeOf(devnet.chains.ethereum, intercept))).url },
    });

  /** The transaction in which a ticket's transfer is found, with no wait for its arrival. */
  async function minedIn(ticket, { bridge = devnet.bridge, ...options } = {}) {
    const found = new AbortController();
    const onProgress = ({ step }) => step === "mined" && found.abort();
    const resuming = bridge.resume(stored(ticket), { timeoutMs: 30_000, signal: found.signal, onProgress, ...options });
    return (await failure(resuming, "ABORTED")).details.originTxHash;
  }

  /** An account of which the SDK remembers nothing, with 1 ETH and 100 base units of USDC. */
  async function newKey() {
    const key = devnet.signerOn("ethereum", Wallet.createRandom().privateKey);
    await askEthereum("hardhat_setBalance", key.address, toQuantity(parseEther("1")));
    await erc20(ON_ETH.USDC, onEthereum(5)).transfer(key.address, 100n);
    return key;
  }

  const answering = (key, methods) =>
    injectedWallet(key, ({ method, params }, usual) => (methods[method] ? methods[method](usual, ...params) : usual()));
  const sendCall = async (key, { to, data, value }, more = {}) =>
    (await key.sendTransaction({ to, data, value, ...more })).hash;
  const CAN_BATCH = { wallet_getCapabilities: () => ({ "0x1": { atomic: { status: "supported" } } }) };

  describe("when the wallet fails", () => {
    it("takes code -32002 for a prompt that is open only if it says so, since it is also geth's time-out", async () => {
      for (const [message, details] of [
        ["request timed out", ["mayHaveBeenSent", "ticket"]],
        ["Request of type 'transaction' already pending for origin", []],
      ]) {
        const wallet = answering(await newKey(), {
          eth_sendTransaction: () => Promise.reject({ code: -32002, message }),
        });
        expect(Object.keys((await failure(send(wallet), "WALLET_FAILED")).details)).to.eql(details);
      }
    });

    for (const thrown of [
      { code: 4001, message: "User rejected the request" },
      { code: -32000, message: "insufficient funds for gas * price + value" },
      { code: -32602, message: "Invalid params" },
    ]) {
      it(`believes the chain, and not "${thrown.message}" from a wallet that has sent`, async () => {
        let hash;
        const wallet = answering(await newKey(), {
          eth_sendTransaction: async (usual) => ((hash = await usual()), Promise.reject(thrown)),
        });
        const { details } = await failure(send(wallet), "WALLET_FAILED");
        expect([details.mayHaveBeenSent, await minedIn(details)]).to.eql([true, hash]);
      });
    }

    it("doubts a refusal while a new transaction of the account is pending, but not once that is mined and is no transfer", async () => {
      const key = await newKey();
      const refusingAfter = (action) =>
        answering(key, {
          eth_sendTransaction: async (_, call) => (await action(call), Promise.reject({ code: 4001 })),
        });
      const other = refusingAfter(() => sendCall(key, { to: key.address }));
      expect((await failure(send(other), "USER_REJECTED")).details).to.eql({});

      // The devnet mines at once, so this node counts a pool of its own.
      let pooled = 0;
      const bridge = await viaNode(async ({ method, params }, usual) =>
        method === "eth_getTransactionCount" && params[1] === "pending"
          ? toQuantity(Number(await usual()) + pooled)
          : usual(),
      );
      const sending = bridge.send({ signer: refusingAfter(() => pooled++), ...toStranger(5n) });
      expect((await failure(sending, "WALLET_FAILED")).details).to.have.keys("mayHaveBeenSent", "ticket");
    });

    it("does not send a batch's calls again, one by one, after a failure that only sounds like a missing method", async () => {
      for (const [thrown, isSent] of [
        [{ code: -32002, message: "request timed out" }, false],
        [new Error("The session does not exist"), false],
        [new Error("Unsupported transaction type in the receipt"), true],
      ]) {
        const key = await newKey();
        const wallet = answering(key, {
          ...CAN_BATCH,
          async wallet_sendCalls(_, { calls }) {
            if (isSent) for (const call of calls) await sendCall(key, call);
            throw thrown;
          },
        });
        const { details } = await failure(send(wallet, toStranger(5n, ON_ETH.USDC)), "WALLET_FAILED");
        expect([wallet.sent, Object.keys(details)]).to.eql([[], ["mayHaveBeenSent", "ticket"]]);
      }
    });

    it("stops waiting for a prompt that is left open, with a ticket that finds what is confirmed later", async () => {
      const stop = new AbortController();
      let confirm;
      const wallet = answering(await newKey(), {
        eth_sendTransaction: (usual) => ((confirm = usual), stop.abort(), new Promise(() => {})),
      });
      const { details } = await failure(send(wallet, { ...toStranger(5n), signal: stop.signal }), "ABORTED");
      expect(details).to.have.keys("mayHaveBeenSent", "ticket");
      expect(await confirm()).to.equal(await minedIn(details));
    }).timeout(40_000);

    it("reads a refusal and a number that come inside a whole JSON-RPC response", async () => {
      const wallet = injectedWallet(await newKey(), async ({ method }, usual) => ({
        jsonrpc: "2.0",
        id: "1",
        ...(method === "eth_sendTransaction" ? { error: { code: 4001, message: "No" } } : { result: await usual() }),
      }));
      await failure(send(wallet), "USER_REJECTED");
    });

    it("does not hold a transfer that was never sent against the balance once its nonce is used", async () => {
      const key = await newKey();
      const transfer = toStranger(parseEther("0.6"));
      const expiring = answering(key, { eth_sendTransaction: () => Promise.reject(new Error("Request expired")) });
      await failure(send(expiring, transfer), "WALLET_FAILED");
      await sendCall(key, { to: key.address });
      const ticket = await send(injectedWallet(key), toStranger(parseEther("0.6")));
      expect(await minedIn(ticket)).to.equal(ticket.originTxHash);
    });
  });

  describe("when the wallet does something else", () => {
    it("names the transaction of a speed-up that takes its fee out of the amount", async () => {
      const wallet = privateWallet(await newKey(), { tells: true });
      const ticket = await send(wallet);
      const builder = createEvmBuilder({ network: devnet.description, chain: Eth });
      const hash = await wallet.mine(0, builder.buildDepositNative(4n, ticket.recipient.slice(8)));
      const { details } = await failure(devnet.bridge.resume(ticket, PATIENCE), "TRANSACTION_REPLACED");
      expect(details).to.eql({ replacementTxHash: hash, strayTxHash: hash, mayHaveBeenSent: true });
    });

    it("names the transaction that went to another chain, to which the user moved during the prompt", async () => {
      const key = devnet.signerOn("goliath", devnet.keyOf(1));
      let hash;
      const wallet = injectedWallet(key.connect(devnet.providers.ethereum), async ({ method, params }, usual) => {
        if (method === "eth_sendTransaction") return (hash = await sendCall(key, params[0], { gasLimit: 1_000_000 }));
        return hash ? key.provider.send(method, params) : usual();
      });
      const { details } = await failure(send(wallet, toStranger(parseEther("0.1"))), "WRONG_CHAIN", /chain 327/);
      expect(details).to.eql({ strayTxHash: hash, mayHaveBeenSent: true });
    });

    it("does not judge a batch that is pending by the receipt of its approval", async () => {
      const key = await newKey();
      let [batch, receipts, looks, last] = [[], [], 0, undefined];
      const wallet = answering(key, {
        ...CAN_BATCH,
        async wallet_sendCalls(_, { calls }) {
          [batch, receipts] = [calls, [{ transactionHash: await sendCall(key, calls[0]) }]];
          return { id: "batch" };
        },
        async wallet_getCallsStatus() {
          await askEthereum("hardhat_mine", "0x4", "0x0");
          if (++looks === 3) last = await sendCall(key, batch[1]);
          return { status: 100, receipts };
        },
      });
      const ticket = await send(wallet, toStranger(5n, ON_ETH.USDC));
      expect(await minedIn(ticket, { signer: wallet })).to.equal(last);
    });

    it("finds a transfer that follows the transaction which the wallet named", async () => {
      const key = await newKey();
      let call, hash;
      const wallet = answering(key, {
        // As a relayer that names the transaction in which it pays for the account's gas.
        eth_sendTransaction: (_, asked) => ((call = asked), sendCall(onEthereum(2), { to: key.address, value: 1n })),
      });
      const ticket = await send(wallet);
      const { blockNumber } = await askEthereum("eth_getTransactionReceipt", ticket.originTxHash);
      const bridge = await viaNode(async ({ method }, usual) => {
        if (method === "eth_blockNumber" && !hash) return blockNumber;
        const answer = await usual();
        if (method === "eth_getLogs") hash ??= await sendCall(key, call);
        return answer;
      });
      expect(await minedIn(ticket, { bridge })).to.equal(hash);
    });
  });

  describe("when the node falls short", () => {
    it("finds the log though the node answers an unknown hash with an error", async () => {
      const wallet = privateWallet(await newKey());
      const ticket = await send(wallet);
      const hash = await wallet.mine(0);
      const bridge = await viaNode(
        async (_, usual) => (await usual()) ?? Promise.reject(new Error("transaction indexing is in progress")),
      );
      expect(await minedIn(ticket, { bridge })).to.equal(hash);
    });

    it("finds the log though the receipt has none", async () => {
      const ticket = await send(await newKey());
      const bridge = await viaNode(async ({ method }, usual) =>
        method === "eth_getTransactionReceipt" ? { ...(await usual()), logs: [] } : usual(),
      );
      expect(await minedIn(ticket, { bridge })).to.equal(ticket.originTxHash);
    });

    it("does not pass on to a later equal transfer while the node lacks the transaction of the first", async () => {
      const wallet = privateWallet(await newKey());
      const transfer = toStranger(5n);
      const ticket = await send(wallet, transfer);
      await send(wallet, transfer);
      const first = await wallet.mine(0);
      await wallet.mine(1);
      let misses = 2;
      const bridge = await viaNode(async (_, usual) => {
        const answer = await usual();
        return answer?.hash === first && misses-- > 0 ? null : answer;
      });
      expect(await minedIn(ticket, { bridge })).to.equal(first);
    });
  });

  describe("of equal transfers", () => {
    it("does not take a second try for the first, which was never sent", async () => {
      const [key, transfer] = [await newKey(), toStranger(5n)];
      const first = await send(answering(key, { eth_sendTransaction: () => id("lost") }), transfer);
      let sending;
      const onProgress = (progress) => progress.step === "sending" && (sending = progress);
      const second = await send(injectedWallet(key), { ...transfer, onProgress });
      await expectNotFound(devnet.bridge, first);
      expect([await minedIn(second), await minedIn(sending)]).to.eql([second.originTxHash, second.originTxHash]);
    });

    it("does not take the second of three for the third, once the first is mined", async () => {
      const [wallet, transfer] = [privateWallet(await newKey()), toStranger(5n)];
      for (let i = 0; i < 2; i++) await send(wallet, transfer);
      await wallet.mine(0);
      const third = await send(wallet, transfer);
      await wallet.mine(1);
      await expectNotFound(devnet.bridge, third);
      expect(await wallet.mine(2)).to.equal(await minedIn(third));
    });
  });
});
