import { expect } from "chai";
import { parseEther, Wallet, ZeroAddress } from "ethers";
import { createPublicClient, createWalletClient, erc20Abi, http } from "viem";
import { privateKeyToAccount } from "viem/accounts";
import { base } from "viem/chains";

import {
  ChainKind,
  createEvmBuilder,
  getEvmProof,
  getInitTransferTopic,
  parseInitTransferEvent,
  parseTransferForwardedEvents,
} from "../../../src";
import { runDemo } from "../../../src/devnet/demo";
import { BOB, failure, LOCK, ON_ETH, ON_GOLIATH, stayOnLoopback } from "../support";
import { actionsOn, SUITE_TIMEOUT_MS, useDevnet } from "./support";

const BASE_USDC = "0x833589fCD6eDb6E08f4c7C32D4f71b54bdA02913";
const USDC = 10n ** 6n;

describe("the SDK on a devnet with Base", function () {
  this.timeout(SUITE_TIMEOUT_MS);
  stayOnLoopback();
  const devnet = useDevnet({ with: ["base"], parameters: (files) => (files.base.tokens.XCN.decimals = 6) });
  const { run, bridgeIn, balanceOf, onEthereum, onGoliath } = actionsOn(devnet);
  const newAddress = () => Wallet.createRandom().address;

  before(async () => {
    const recipient = `base:${onEthereum(1).address}`;
    await Promise.all([bridgeIn(), run(onEthereum(1), `eth:${ON_ETH.USDC}`, 500n * USDC, { recipient })]);
  });

  it("sends native XCN to Base in one transaction and one operation, and back", async () => {
    const [sender, holder] = [onGoliath(0), devnet.signerOn("base", devnet.keyOf(2))];
    const nonce = await sender.getNonce();
    const there = await run(sender, `goliath:${ZeroAddress}`, parseEther("7000.0000019"), {
      recipient: `base:${holder.address}`,
    });
    const { XCN } = devnet.description.base.tokens;
    expect(await sender.getNonce()).to.equal(nonce + 1);
    expect(await balanceOf("base", XCN, holder.address)).to.equal(6_000_000_001n);
    expect(there.operation).to.include({ direction: "GOLIATH_TO_BASE", outputAmount: "6000000001" });

    const { logs } = await devnet.providers.ethereum.getTransactionReceipt(there.operation.via.txHash);
    const [forwarded] = parseTransferForwardedEvents(logs, LOCK);
    expect(forwarded).to.include({ originNonce: BigInt.asUintN(64, BigInt(there.transferId)), destinationChain: 4 });

    const to = newAddress();
    await run(holder, `base:${XCN}`, 6_000_000_001n, { recipient: `goliath:${to}` });
    expect(await balanceOf("goliath", ZeroAddress, to)).to.equal(parseEther("5000.000001"));
  });

  for (const [prefix, chain, token] of [
    ["goliath", "goliath", ON_GOLIATH.USDC],
    ["eth", "ethereum", ON_ETH.USDC],
  ]) {
    it(`builds, sends with viem, parses and proves a transfer from Base to ${chain}, as Omni Bridge's clients do`, async () => {
      const network = devnet.description;
      const account = privateKeyToAccount(devnet.keyOf(1));
      const client = {
        chain: base,
        transport: http(network.base.rpc),
        pollingInterval: 50,
        batch: { multicall: true },
      };
      const [publicClient, walletClient] = [createPublicClient(client), createWalletClient({ ...client, account })];
      const mined = async (transaction) =>
        publicClient.waitForTransactionReceipt({ hash: await walletClient.sendTransaction(transaction) });
      const balance = () =>
        publicClient.readContract({
          address: BASE_USDC,
          abi: erc20Abi,
          functionName: "balanceOf",
          args: [account.address],
        });

      const evm = createEvmBuilder({ network, chain: ChainKind.Base });
      expect([evm.chainId, evm.bridgeAddress]).to.eql([8453, network.base.bridge]);
      const [to, before] = [newAddress(), await balance()];
      const validated = await devnet.bridge.validateTransfer({
        token: `base:${BASE_USDC}`,
        amount: 100n * USDC,
        nativeFee: 0n,
        sender: `base:${account.address}`,
        recipient: `${prefix}:${to}`,
      });
      await mined(evm.buildApproval(BASE_USDC, validated.params.amount));
      const { logs, transactionHash, transactionIndex } = await mined(evm.buildTransfer(validated));
      expect(parseInitTransferEvent(logs)).to.include({
        amount: 100n * USDC,
        fee: 5n * USDC,
        recipient: `${prefix}:${to}`,
      });

      const proof = await getEvmProof(transactionHash, getInitTransferTopic(), ChainKind.Base, network);
      expect(proof).to.include({
        receipt_index: BigInt(transactionIndex),
        log_index: BigInt(logs.findIndex(({ topics }) => topics[0] === getInitTransferTopic())),
      });
      await devnet.bridge.api.waitForCompletion({ originTxHash: transactionHash });
      expect([before - (await balance()), await balanceOf(chain, token, to)]).to.eql([100n * USDC, 95n * USDC]);
    });
  }

  it("refuses an amount under the forward route's minimum before it asks for an approval", async () => {
    const nonce = await onGoliath(0).getNonce();
    await failure(
      run(onGoliath(0), `goliath:${ON_GOLIATH.USDC}`, 9n * USDC, { recipient: `base:${BOB}` }),
      "AMOUNT_TOO_SMALL",
    );
    expect(await onGoliath(0).getNonce()).to.equal(nonce);
  });

  it("has a demo that goes on from Goliath to Base", async () => {
    const lines = [];
    await runDemo(devnet.description, new AbortController().signal, (line) => lines.push(line));
    expect(lines.join("\n")).to.match(
      /Arrived on Base, after one fee of 5\.0 USDC:\s+45\.0 USDC +as the ERC-20 at 0x8335/,
    );
  });
});
