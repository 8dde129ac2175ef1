import { execFile } from "node:child_process";
import { promisify } from "node:util";

import { expect } from "chai";
import { parseEther, toQuantity, Wallet, ZeroAddress } from "ethers";

import { createBridge, createEvmBuilder } from "../../../src";
import { ALICE, erc20, Eth, failure, ON_ETH, ON_GOLIATH, stayOnLoopback, useServers } from "../support";
import {
  actionsOn,
  expectNotFound,
  injectedWallet,
  nodeOf,
  PATIENCE,
  proxyTo,
  stored,
  SUITE_TIMEOUT_MS,
  useDevnet,
} from "../transfer/support";
import { privateWallet } from "../wallets/private-wallet";

describe("send and resume", function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const devnet = useDevnet();
  const serve = useServers();
  const { run, bridgeIn, balanceOf, onEthereum, onGoliath, askEthereum } = actionsOn(devnet);
  before(bridgeIn);

  const toStranger = (amount, token = ZeroAddress) => ({
    token: `eth:${token}`,
    amount,
    recipient: `goliath:${Wallet.createRandom().address}`,
    ...PATIENCE,
  });
  const resume = (ticket, bridge = devnet.bridge) => bridge.resume(stored(ticket), PATIENCE);
  const viaNode = async (intercept) =>
    createBridge({
      network: devnet.description,
      rpcUrls: { [Eth]: (await serve(nodeOf(devnet.chains.ethereum, intercept))).url },
    });

  it("resumes in another process from the ticket's JSON", async () => {
    const steps = [];
    const ticket = await devnet.bridge.send({
      signer: onEthereum(1),
      ...toStranger(31n),
      onProgress: ({ step }) => steps.push(step),
    });
    expect([steps, stored(ticket)]).to.eql([["validated", "sending", "sent"], ticket]);

    const script = `require("./src").createBridge({ network: JSON.parse(process.argv[1]) }).resume(process.argv[2], { timeoutMs: 60000 })
      .then(({ operation }) => console.log(operation.status, operation.outputAmount))`;
    const args = [
      "-r",
      "ts-node/register/transpile-only",
      "-e",
      script,
      JSON.stringify(devnet.description),
      JSON.stringify(ticket),
    ];
    expect((await promisify(execFile)(process.execPath, args)).stdout).to.equal("COMPLETED 31\n");
  });

  it("resumes from what the sent step gave, after a speed-up that replaced a transaction which our node never saw", async () => {
    const wallet = privateWallet(onEthereum(1));
    const controller = new AbortController();
    let sent;
    const onProgress = (progress) => progress.step === "sent" && ((sent = progress), controller.abort());
    await failure(run(wallet, `eth:${ZeroAddress}`, 32n, { signal: controller.signal, onProgress }), "ABORTED");
    const spedUp = await wallet.mine(0);

    const { originTxHash, operation } = await resume(sent);
    expect([originTxHash, operation.outputAmount]).to.eql([spedUp, "32"]);
  });

  it("resumes from the sending step, from an error's details, and from a bare hash", async () => {
    const progress = [];
    const options = { signer: onEthereum(1), ...toStranger(33n), onProgress: (update) => progress.push(update) };
    const { originTxHash } = await devnet.bridge.send(options);
    const sending = progress.find(({ step }) => step === "sending");
    const { details } = await failure(devnet.bridge.resume(sending, { timeoutMs: 1 }), "TIMEOUT");
    const results = await Promise.all(
      [sending, details, originTxHash, { step: "sent", originTxHash }].map((given) => resume(given)),
    );
    for (const result of results) expect(result).to.include({ originTxHash, transferId: results[0].transferId });
  });

  it("follows an approval that was replaced unseen", async () => {
    const wallet = privateWallet(onEthereum(2));
    const request = async (args) => {
      const answer = await wallet.request(args);
      if (args.method === "eth_sendTransaction") await wallet.mine(wallet.pool.length - 1);
      return answer;
    };
    const { to } = await run({ request }, `eth:${ON_ETH.USDC}`, 34n, PATIENCE);
    expect(await balanceOf("goliath", ON_GOLIATH.USDC, to)).to.equal(34n);
  });

  describe("two equal transfers by one sender", () => {
    async function sendTwice(signer, transfer = toStranger(35n)) {
      return [await devnet.bridge.send({ signer, ...transfer }), await devnet.bridge.send({ signer, ...transfer })];
    }

    it("does not take one from before the request for the new one", async () => {
      const transfer = toStranger(35n);
      const earlier = await devnet.bridge.send({ signer: onEthereum(3), ...transfer });
      await expectNotFound(
        devnet.bridge,
        await devnet.bridge.send({ signer: privateWallet(onEthereum(3)), ...transfer }),
      );

      const repeatsOldHash = injectedWallet(onEthereum(3), ({ method }, usual) =>
        method === "eth_sendTransaction" ? earlier.originTxHash : usual(),
      );
      await expectNotFound(devnet.bridge, await devnet.bridge.send({ signer: repeatsOldHash, ...transfer }));
    });

    for (const tells of [true, false]) {
      it(`tells them apart when both are replaced, by ${tells ? "their nonces" : "their order"}`, async () => {
        const wallet = privateWallet(onEthereum(4), { tells });
        const tickets = await sendTwice(wallet);
        const first = await wallet.mine(0);
        await expectNotFound(devnet.bridge, tickets[1]);
        const second = await wallet.mine(1);
        const results = await Promise.all(tickets.map((ticket) => resume(ticket)));
        expect(results.map(({ originTxHash }) => originTxHash)).to.eql([first, second]);
      });
    }

    it("does not take the second for the first, which was cancelled", async () => {
      const wallet = privateWallet(onEthereum(5), { tells: true });
      const tickets = await sendTwice(wallet);
      const [replacementTxHash, second] = [await wallet.cancel(0), await wallet.mine(1)];
      expect((await failure(resume(tickets[0]), "TRANSACTION_REPLACED")).details).to.eql({ replacementTxHash });
      expect((await resume(tickets[1])).originTxHash).to.equal(second);
    });

    it("approves again while the first has yet to use the allowance, and counts it against the balance", async () => {
      const signer = devnet.signerOn("ethereum", Wallet.createRandom().privateKey);
      await askEthereum("hardhat_setBalance", signer.address, toQuantity(parseEther("1")));
      await erc20(ON_ETH.USDC, onEthereum(5)).transfer(signer.address, 72n);
      const transfer = { signer, ...toStranger(36n, ON_ETH.USDC) };
      // A transfer then waits for the devnet's next block.
      await signer.sendTransaction(
        createEvmBuilder({ network: devnet.description, chain: Eth }).buildApproval(ON_ETH.USDC, 36n),
      );
      await askEthereum("evm_setAutomine", false);
      try {
        const first = await devnet.bridge.send(transfer);
        await failure(devnet.bridge.send({ ...transfer, amount: 37n }), "INSUFFICIENT_BALANCE");
        const second = await devnet.bridge.send(transfer);
        await Promise.all([resume(first), resume(second)]);
      } finally {
        await askEthereum("evm_setAutomine", true);
      }
      expect(await balanceOf("goliath", ON_GOLIATH.USDC, transfer.recipient.slice(8))).to.equal(72n);
    });
  });

  it("follows a transfer to which a reorg gives another block and another id", async () => {
    const wallet = privateWallet(onEthereum(2));
    const ticket = await devnet.bridge.send({ signer: wallet, ...toStranger(38n) });
    const snapshot = await askEthereum("evm_snapshot");
    await wallet.mine(0);
    let [firstId, reorg] = [];
    const reorganize = async () => {
      await askEthereum("evm_revert", snapshot);
      await onEthereum(1).sendTransaction(
        createEvmBuilder({ network: devnet.description, chain: Eth }).buildDepositNative(1n, ALICE),
      );
      return wallet.mine(0, { maxPriorityFeePerGas: 7n });
    };
    const onProgress = ({ step, transferId }) => step === "mined" && ([firstId, reorg] = [transferId, reorganize()]);
    const { transferId, originTxHash, operation } = await devnet.bridge.resume(ticket, { ...PATIENCE, onProgress });
    expect([originTxHash, operation.outputAmount, operation.transferId]).to.eql([await reorg, "38", transferId]);
    expect(transferId).to.not.equal(firstId);
  });

  it("finds it through a node that takes ten blocks at a time, fails now and then, and at first shows no logs", async () => {
    let calls = 0;
    const bridge = await viaNode(({ method, params }, usual) => {
      if (method !== "eth_getLogs") return usual();
      if (params[0].toBlock - params[0].fromBlock >= 10) throw new Error("Up to a 10 block range");
      if (++calls % 7 === 0) throw new Error("Internal error");
      return calls < 30 ? [] : usual();
    });
    const wallet = privateWallet(onEthereum(2));
    const ticket = await devnet.bridge.send({ signer: wallet, ...toStranger(39n) });
    await askEthereum("hardhat_mine", "0x20", "0x0");
    const hash = await wallet.mine(0);
    expect((await resume(ticket, bridge)).originTxHash).to.equal(hash);
  });

  it("binds an intent that the closed page had not bound", async () => {
    const { url, requests } = await serve(proxyTo(devnet.description.api, () => {}));
    let sent;
    const options = {
      token: `goliath:${ZeroAddress}`,
      amount: parseEther("6000"),
      recipient: `eth:${ALICE}`,
      useIntent: true,
    };
    await devnet.bridge.send({ signer: onGoliath(2), ...options, onProgress: (update) => (sent = update) });
    await resume(sent, createBridge({ network: devnet.description, apiUrl: url }));
    expect(requests[0].body).to.eql({
      intentId: sent.ticket.intent.id,
      originTxHash: sent.originTxHash,
      senderAddress: onGoliath(2).address,
    });
  });

  it("refuses what is no ticket, or another deployment's, by name", async () => {
    const ticket = await devnet.bridge.send({ signer: onEthereum(1), ...toStranger(40n) });
    for (const [given, message] of [
      [null, /got null/],
      [{}, /what send\(\) resolved to/],
      ["{", /neither JSON/],
      [{ ...ticket, version: 2 }, /version 2/],
      [{ ...ticket, amount: 40 }, /amount is 40/],
      [{ ...ticket, afterBlock: undefined }, /afterBlock is undefined/],
    ]) {
      await failure(devnet.bridge.resume(given), "INVALID_ARGUMENT", message);
    }
    await failure(
      createBridge({ network: "testnet", apiUrl: devnet.description.api }).resume(ticket),
      "DEPLOYMENT_MISMATCH",
    );
  });
});
