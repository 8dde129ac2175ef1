import { setTimeout as sleep } from "node:timers/promises";

import { expect } from "chai";
import { parseEther, toQuantity, Wallet } from "ethers";
import hre from "hardhat";

import { rpcOf } from "../../src/simulator/json-rpc";
import { createLocalChain } from "../../src/simulator/local-chain";

export const GWEI = 10n ** 9n;
export const PRICE_RPC = 490n * GWEI;
export const NEW_ACCOUNT = `0x${"77".repeat(20)}`;

/** Unlocked on the chain. */
export const owner = new Wallet(`0x${"11".repeat(32)}`);
/** Has 100 XCN, and a key that the chain does not know. */
export const wallet = new Wallet(`0x${"22".repeat(32)}`);

/** A fresh Goliath with a ValueProbe on it. */
export async function startGoliath(options = {}) {
  const accounts = [{ privateKey: owner.privateKey, balanceRpc: parseEther("1000") }];
  const chain = await createLocalChain({ chainId: 327, goliath: true, accounts, ...options });
  const rpc = rpcOf(chain.provider);
  await rpc("hardhat_setBalance", wallet.address, toQuantity(parseEther("100")));

  const { abi, deployedBytecode } = await hre.artifacts.readArtifact("ValueProbe");
  const probe = { address: `0x${"aa".repeat(20)}`, abi: new hre.ethers.Interface(abi) };
  await rpc("hardhat_setCode", probe.address, deployedBytecode);

  /** A transaction from `wallet` to the probe that the relay accepts, unless `fields` spoil it. */
  async function sign(fields = {}) {
    const nonce = Number(await rpc("eth_getTransactionCount", wallet.address, "pending"));
    const fee = fields.type === 0 || fields.type === 1 ? { gasPrice: PRICE_RPC } : { type: 2, maxFeePerGas: PRICE_RPC };
    return wallet.signTransaction({ chainId: 327, nonce, to: probe.address, gasLimit: 200_000, ...fee, ...fields });
  }

  return {
    chain,
    rpc,
    probe,
    sign,
    sendSigned: async (fields = {}) => rpc("eth_sendRawTransaction", await sign(fields)),
    sendUnsigned: (fields = {}) => rpc("eth_sendTransaction", { from: owner.address, to: probe.address, ...fields }),
    balanceOf: async (address) => BigInt(await rpc("eth_getBalance", address, "latest")),
    /** The probe's event in a transaction. */
    seenIn: async (hash) => probe.abi.parseLog((await rpc("eth_getTransactionReceipt", hash)).logs[0]).args,
  };
}

export async function expectRpcError(promise, code, words) {
  const error = await expect(promise).to.be.rejectedWith(words);
  expect(error.code).to.equal(code);
}

export async function post(url, body) {
  const response = await fetch(url, { method: "POST", body: typeof body === "string" ? body : JSON.stringify(body) });
  return { status: response.status, body: await response.json() };
}

export function request(method, ...params) {
  return { jsonrpc: "2.0", id: 1, method, params };
}

/** Puts a RulesProbe with 1 XCN on the chain. Returns its address, and the fields of a call of one of its functions. */
export async function plantRulesProbe(rpc) {
  const { abi, deployedBytecode } = await hre.artifacts.readArtifact("RulesProbe");
  const [address, face] = [`0x${"bb".repeat(20)}`, new hre.ethers.Interface(abi)];
  await rpc("hardhat_setCode", address, deployedBytecode);
  await rpc("hardhat_setBalance", address, toQuantity(parseEther("1")));
  return { address, abi: face, call: (name, ...args) => ({ to: address, data: face.encodeFunctionData(name, args) }) };
}

/** Resolves with the first truthy answer. */
export async function until(ask) {
  for (;;) {
    const answer = await ask();
    if (answer) return answer;
    await sleep(5);
  }
}
