import { expect } from "chai";
import { BrowserProvider, id, parseEther, toQuantity, Wallet, ZeroAddress } from "ethers";
import { createClient, custom } from "viem";

import { createBridge, createEvmBuilder } from "../../../src";
import { BridgeLock__factory } from "../../../typechain-types";
import { erc20, Eth, failure, Goliath, LOCK, ON_ETH, ON_GOLIATH, stayOnLoopback, useServers } from "../support";
import {
  actionsOn,
  asPublicServer,
  expectNotFound,
  PATIENCE,
  proxyTo,
  stored,
  SUITE_TIMEOUT_MS,
  until,
  useDevnet,
} from "../transfer/support";
import { deployAccounts, deploySafes, startPragueNode } from "./smart-wallets";

const [ETH, USDC] = [`eth:${ZeroAddress}`, `eth:${ON_ETH.USDC}`];

describe("transfer from a smart account", function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const options = {};
  before(async () => void (options.nodes = { ethereum: await startPragueNode() }));
  const devnet = useDevnet(options);
  const serve = useServers();
  const { run, bridgeIn, balanceOf, onEthereum, onGoliath, askEthereum } = actionsOn(devnet);

  const toStranger = (token, amount) => ({
    token,
    amount,
    recipient: `goliath:${Wallet.createRandom().address}`,
    ...PATIENCE,
  });
  const resume = (ticket, more = {}) => devnet.bridge.resume(stored(ticket), { ...PATIENCE, ...more });

  async function funded(making, { wei = parseEther("1") } = {}) {
    const wallet = await making;
    await askEthereum("hardhat_setBalance", wallet.address, toQuantity(wei));
    await erc20(ON_ETH.USDC, onEthereum(5)).transfer(wallet.address, 100n);
    return wallet;
  }

  /** Runs `action` while the bridge refuses deposits of under 1,000 wei. */
  async function withHigherMinimum(action) {
    const owned = BridgeLock__factory.connect(LOCK, devnet.signerOn("ethereum", devnet.chains.keys.owner));
    await owned.setFees(Goliath, ZeroAddress, 0, 0, 1_000);
    return action().finally(() => owned.setFees(Goliath, ZeroAddress, 0, 0, 0));
  }

  describe("a Safe", () => {
    let createSafe;
    before(async () => void (createSafe = await deploySafes(onEthereum(1))));

    it("is followed from its proposals' ids, through an approval and a transfer", async () => {
      const safe = await funded(createSafe(), { wei: 0n });
      const running = run(await new BrowserProvider(safe).getSigner(), USDC, 60n, PATIENCE);
      const hashes = [];
      for (const index of [0, 1]) {
        await Promise.race([until(() => safe.proposals[index], Date.now() + 20_000), running]);
        hashes.push(await safe.execute(index));
      }

      const { to, originTxHash, progress } = await running;
      expect(await balanceOf("goliath", ON_GOLIATH.USDC, to)).to.equal(60n);
      expect([progress.find(({ step }) => step === "approved").txHash, originTxHash]).to.eql(hashes);
    });

    it("has its approval and its transfer as one proposal where it can batch, and is resumed once its owners have signed", async () => {
      const safe = await funded(createSafe({ atomic: "supported" }));
      const ticket = await devnet.bridge.send({ signer: safe, ...toStranger(USDC, 61n) });
      expect(safe.prompts).to.eql(["wallet_sendCalls"]);
      await expectNotFound(devnet.bridge, ticket);
      const originTxHash = await safe.execute(0);
      expect((await resume(ticket)).operation).to.include({ originTxHash, sender: safe.address, outputAmount: "61" });
    });

    it("has them as one proposal too where it speaks the first version of EIP-5792", async () => {
      const safe = await funded(createSafe({ speaksFirstVersion: true, executesAtOnce: true }));
      const { operation } = await run(safe, USDC, 64n, PATIENCE);
      expect([safe.prompts, operation.outputAmount]).to.eql([["wallet_sendCalls"], "64"]);
    });

    it("has two equal proposals told apart, even if two pages made them and one transaction executes them", async () => {
      const safe = await funded(createSafe());
      const transfer = { signer: safe, ...toStranger(ETH, 62n) };
      // What is remembered of an account is kept by its node's URL.
      const pages = [0, 1, 2].map((page) =>
        createBridge({
          network: devnet.description,
          rpcUrls: { [Eth]: `${devnet.description.ethereum.rpc}/?page=${page}` },
        }),
      );
      const tickets = [];
      for (const page of pages) tickets.push(await page.send(transfer));

      await safe.execute(0);
      await expectNotFound(devnet.bridge, tickets[1]);
      await safe.executeAll([1, 2]);
      const nonces = (await Promise.all(tickets.map((ticket) => resume(ticket)))).map(({ operation }) =>
        BigInt(operation.originNonce),
      );
      expect(nonces).to.eql([nonces[0], nonces[0] + 1n, nonces[0] + 2n]);
    });

    it("is told that nothing left when its call fails inside an execution that succeeds", async () => {
      const safe = await funded(createSafe());
      const ticket = await devnet.bridge.send({ signer: safe, ...toStranger(ETH, 63n) });
      const revertedTxHash = await withHigherMinimum(() => safe.execute(0));
      expect((await devnet.providers.ethereum.getTransactionReceipt(revertedTxHash)).status).to.equal(1);
      expect((await failure(resume(ticket), "CONTRACT_REVERTED", /nothing left/)).details).to.eql({ revertedTxHash });
    });

    it("is warned when it names its own address, which has no code on Goliath", async () => {
      const safe = await funded(createSafe());
      const { warnings } = await devnet.bridge.validateTransfer({
        token: ETH,
        amount: 1n,
        sender: `eth:${safe.address}`,
        recipient: `goliath:${safe.address}`,
      });
      expect(warnings.map(({ code }) => code)).to.include("RECIPIENT_NOT_DEPLOYED");
    });

    it("withdraws XCN from the public bridge by an intent, which is bound to the execution and not to the proposal", async () => {
      await bridgeIn();
      const safe = await (await deploySafes(onGoliath(1)))({ executesAtOnce: true });
      await onGoliath(1).sendTransaction({ to: safe.address, value: parseEther("6000") });
      const { api, ethereum, goliath } = devnet.description;
      const { url, requests } = await serve(proxyTo(api, asPublicServer));
      const bridge = createBridge({
        network: "mainnet",
        apiUrl: url,
        rpcUrls: { [Eth]: ethereum.rpc, [Goliath]: goliath.rpc },
      });

      const { to, originTxHash } = await run(safe, `goliath:${ZeroAddress}`, parseEther("6000"), {
        bridge,
        ...PATIENCE,
      });
      expect(await balanceOf("ethereum", ON_ETH.XCN, to)).to.equal(parseEther("5000"));
      expect(requests.flatMap(({ body }) => body?.originTxHash ?? [])).to.eql([originTxHash]);
      expect(originTxHash).to.not.equal(safe.proposals[0].hash);
    });
  });

  describe("on the EntryPoint", () => {
    let smartAccount, delegatingKey, bundle;
    before(async () => void ({ smartAccount, delegatingKey, bundle } = await deployAccounts(onEthereum(2))));

    /** Another account's deposit, to go first in a bundle. */
    async function strangersDeposit() {
      const stranger = await funded(smartAccount());
      return stranger.operationOf([
        createEvmBuilder({ network: devnet.description, chain: Eth }).buildDepositNative(
          5_000n,
          Wallet.createRandom().address,
        ),
      ]);
    }

    describe("an ERC-4337 account", () => {
      it("is deployed, approves and sends with one prompt and no ETH, and is warned about its own address", async () => {
        const wallet = await funded(smartAccount({ atomic: "supported" }), { wei: 0n });
        const { validated, operation } = await run(wallet, USDC, 70n, {
          recipient: `goliath:${wallet.address}`,
          ...PATIENCE,
        });
        expect([wallet.prompts, operation.sender, operation.outputAmount]).to.eql([
          ["wallet_sendCalls"],
          wallet.address,
          "70",
        ]);
        expect(validated.warnings.map(({ code }) => code)).to.include("RECIPIENT_NOT_DEPLOYED");
      });

      const answers = {
        "the bundle's hash": (_operation, hash) => hash,
        "the operation's hash": (operation) => operation.hash,
      };
      for (const [name, answer] of Object.entries(answers)) {
        it(`gets its own transfer out of a bundle that starts with a stranger's, given ${name}`, async () => {
          const other = await strangersDeposit();
          const wallet = await funded(smartAccount({ submit: async (own) => answer(own, await bundle([other, own])) }));
          const { operation, transferId } = await run(wallet, ETH, 71n, PATIENCE);
          expect(operation).to.include({ sender: wallet.address, outputAmount: "71", transferId });
        });

        it(`is told that nothing left when it fails in a bundle that holds a stranger's deposit, given ${name}`, async () => {
          const other = await strangersDeposit();
          const submit = async (own) => answer(own, await withHigherMinimum(() => bundle([other, own])));
          const wallet = await funded(smartAccount({ submit }));
          const { details } = await failure(run(wallet, ETH, 72n, PATIENCE), "AMOUNT_TOO_SMALL", /nothing left/);
          expect(details).to.include.keys("revertedTxHash").and.not.include.any.keys("originTxHash", "ticket");
          expect(await balanceOf("ethereum", ZeroAddress, wallet.address)).to.equal(parseEther("1"));
        });
      }

      it("sends through a viem client whose transport is a bundler's, and is told what to pass if that cannot send", async () => {
        const wallet = await funded(smartAccount());
        const account = { type: "smart", address: wallet.address };
        const bundlerOnly = (request) =>
          request.method === "eth_chainId" ? wallet.request(request) : Promise.reject({ code: -32601 });
        const client = createClient({ account, transport: custom({ request: bundlerOnly }) });
        await failure(run(client, ETH, 76n), "INVALID_ARGUMENT", /has no sendTransaction/);

        const sendTransaction = async (call) => bundle([await wallet.operationOf([call])]);
        const signer = client.extend(() => ({
          sendTransaction,
          signTypedData: () => expect.fail("Nothing is to be signed"),
        }));
        const options = { recipient: `goliath:${wallet.address}`, trustWalletNode: true, ...PATIENCE };
        const { operation, validated } = await run(signer, ETH, 76n, options);
        expect(operation).to.include({ sender: wallet.address, outputAmount: "76" });
        // Only the client says that this address, which has no code yet, is no key's.
        expect(validated.warnings.map(({ code }) => code)).to.include("RECIPIENT_NOT_DEPLOYED");
      });

      it("is followed into another bundle than the one that the wallet named", async () => {
        const wallet = await funded(
          smartAccount({ submit: async (own) => (await bundle([own]), id("a bundle that was replaced")) }),
        );
        expect((await run(wallet, ETH, 73n, PATIENCE)).operation.outputAmount).to.equal("73");
      });

      it("is followed into a later bundle, and keeps its ticket until then, when the one that the wallet named reverts", async () => {
        let operation;
        const submit = async (own) => {
          operation = own;
          // A bundle with an invalid operation reverts whole, and leaves the others valid.
          const invalid = { ...own, packed: { ...own.packed, nonce: 9 } };
          return bundle([own, invalid]);
        };
        const wallet = await funded(smartAccount({ submit }));
        const { details } = await failure(run(wallet, ETH, 77n, PATIENCE), "CONTRACT_REVERTED");
        expect(details).to.include.keys("ticket", "mayHaveBeenSent");
        const originTxHash = await bundle([operation]);
        expect(await resume(details)).to.include({ originTxHash });
      });

      it("is not told that nothing left when its wallet has changed the amount", async () => {
        const wallet = await funded(smartAccount());
        const smaller = createEvmBuilder({ network: devnet.description, chain: Eth }).buildDepositNative(
          1n,
          wallet.address,
        );
        const request = ({ method, params }) =>
          wallet.request({ method, params: method === "eth_sendTransaction" ? [smaller] : params });
        const { details } = await failure(run({ request }, ETH, 78n, PATIENCE), "WALLET_FAILED", /changed/);
        expect(details).to.have.keys("strayTxHash", "mayHaveBeenSent");
      });

      it("has two equal operations in one bundle told apart, though the wallet names neither", async () => {
        const waiting = [];
        const wallet = await funded(smartAccount({ submit: (own) => `request-${waiting.push(own)}` }));
        const transfer = { signer: wallet, ...toStranger(ETH, 74n) };
        const tickets = [await devnet.bridge.send(transfer), await devnet.bridge.send(transfer)];
        await bundle(waiting);
        const [first, second] = await Promise.all(tickets.map((ticket) => resume(ticket)));
        expect(BigInt(second.operation.originNonce)).to.equal(BigInt(first.operation.originNonce) + 1n);
      });

      it("is told that nothing left when the wallet drops its batch", async () => {
        const wallet = await funded(smartAccount({ atomic: "supported", submit: () => undefined }));
        const ticket = await devnet.bridge.send({ signer: wallet, ...toStranger(USDC, 75n) });
        const { details } = await failure(resume(ticket, { signer: wallet }), "WALLET_FAILED", /nothing left/);
        expect(details).to.have.keys("droppedBatchId");
      });
    });

    describe("an EIP-7702 account", () => {
      for (const isSponsored of [false, true]) {
        it(`delegates, approves and sends with one prompt, ${isSponsored ? "at a sponsor's cost" : "in its own transaction"}`, async () => {
          const wallet = await funded(delegatingKey({ isSponsored }), isSponsored ? { wei: 0n } : {});
          const { to, steps } = await run(wallet, USDC, 80n, PATIENCE);
          expect(await devnet.providers.ethereum.getCode(wallet.address)).to.match(/^0xef0100/);
          expect([wallet.prompts, steps]).to.eql([
            ["wallet_sendCalls"],
            ["validated", "sending", "sent", "mined", "completed"],
          ]);
          expect(await balanceOf("goliath", ON_GOLIATH.USDC, to)).to.equal(80n);
        });
      }

      it("still sends as a key once it has delegated, and owns its address on Goliath too", async () => {
        const wallet = await funded(delegatingKey());
        await devnet.bridge.send({ signer: wallet, ...toStranger(USDC, 81n) });
        const { validated, operation } = await run(wallet.key, ETH, 82n, {
          recipient: `goliath:${wallet.address}`,
          ...PATIENCE,
        });
        expect([validated.warnings.map(({ code }) => code), operation.outputAmount]).to.eql([
          ["RECIPIENT_HAS_NO_GAS"],
          "82",
        ]);
      });

      it("gets two prompts if the user will not delegate, the wallet cannot batch after all, or the caller forbids it", async () => {
        const oneByOne = ["eth_sendTransaction", "eth_sendTransaction"];
        for (const refusal of [
          { code: 5750, message: "User rejected the upgrade" },
          { code: 5710 },
          new Error("Unsupported wc_ method"),
        ]) {
          const wallet = await funded(delegatingKey({ refusal }));
          await devnet.bridge.send({ signer: wallet, ...toStranger(USDC, 83n) });
          expect(wallet.prompts).to.eql(["wallet_sendCalls", ...oneByOne]);
        }
        const wallet = await funded(delegatingKey());
        await devnet.bridge.send({ signer: wallet, ...toStranger(USDC, 83n), batch: false });
        expect(wallet.prompts).to.eql(oneByOne);
      });

      it("gets no second prompt after a refusal, or after a failure that may have sent the batch", async () => {
        for (const [refusal, code] of [
          [{ code: 4001 }, "USER_REJECTED"],
          [new Error("Request expired"), "WALLET_FAILED"],
        ]) {
          const wallet = await funded(delegatingKey({ refusal }));
          await failure(run(wallet, USDC, 84n), code);
          expect(wallet.prompts).to.eql(["wallet_sendCalls"]);
        }
      });
    });
  });
});
