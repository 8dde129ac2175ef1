import { setTimeout as sleep } from "node:timers/promises";

import { expect } from "chai";
import { parseEther, Wallet, ZeroAddress } from "ethers";

import { createBridge } from "../../../src";
import { startDevnet } from "../../../src/devnet/devnet";
import { erc20, failure, ON_ETH, providerOf } from "../support";

/** A test here waits for several transfers, each of twelve blocks. */
export const SUITE_TIMEOUT_MS = 600_000;

/** A running devnet for a suite. Nothing is restored between its tests, since a relayer is watching. */
export function useDevnet(options = {}) {
  const world = {};
  before(async () => {
    const { description, chains, close } = await startDevnet(options);
    const providers = { ethereum: providerOf(description.ethereum), goliath: providerOf(description.goliath) };
    if (description.base) providers["base"] = providerOf(description.base);
    const keyOf = (index) => description.accounts[index].privateKey;
    Object.assign(world, {
      description,
      chains,
      close,
      providers,
      keyOf,
      bridge: createBridge({ network: description }),
      signerOn: (side, key) => new Wallet(key, providers[side]),
    });
  });
  after(async () => {
    for (const provider of Object.values(world.providers)) provider.destroy();
    await world.close();
  });
  return world;
}

export function actionsOn(devnet) {
  /** Transfers to a new address, and notes the steps on the way. */
  async function run(signer, token, amount, { bridge = devnet.bridge, onProgress, ...options } = {}) {
    const to = Wallet.createRandom().address;
    const progress = [];
    const result = await bridge.transfer({
      signer,
      token,
      amount,
      recipient: `${token.startsWith("eth") ? "goliath" : "eth"}:${to}`,
      onProgress: (update) => (progress.push(update), onProgress?.(update)),
      ...options,
    });
    const steps = progress.map(({ step }) => step).filter((step) => step !== "relaying");
    const approvals = progress.filter(({ step }) => step === "approved").map((update) => update.amount);
    return { ...result, to, progress, steps, approvals };
  }

  const balanceOf = (side, token, account) =>
    token === ZeroAddress
      ? devnet.providers[side].getBalance(account)
      : erc20(token, devnet.providers[side]).balanceOf(account);
  const onEthereum = (index) => devnet.signerOn("ethereum", devnet.keyOf(index));
  const onGoliath = (index) => devnet.signerOn("goliath", devnet.keyOf(index));
  const askEthereum = (method, ...params) => devnet.chains.ethereum.provider.request({ method, params });

  /** Bridges in what withdrawals take out: all three tokens at once, from the first key, with no provider. */
  async function bridgeIn() {
    const signer = new Wallet(devnet.keyOf(0));
    const recipient = `goliath:${signer.address}`;
    const amounts = { ETH: parseEther("1"), USDC: 1_000_000_000n, XCN: parseEther("100000") };
    await Promise.all(
      Object.entries(amounts).map(([symbol, amount]) => run(signer, `eth:${ON_ETH[symbol]}`, amount, { recipient })),
    );
  }

  return { run, bridgeIn, balanceOf, onEthereum, onGoliath, askEthereum };
}

/** A browser's wallet for one key. `intercept` may answer a request in its place, or call `usual`. */
export function injectedWallet(signer, intercept = (_request, usual) => usual()) {
  const sent = [];
  const methods = {
    eth_accounts: () => [signer.address.toLowerCase()],
    async eth_sendTransaction({ gas, ...transaction }) {
      sent.push({ gas, ...transaction });
      return (await signer.sendTransaction({ ...transaction, gasLimit: gas })).hash;
    },
    eth_signTypedData_v4(_account, json) {
      const { domain, types, primaryType, message } = JSON.parse(json);
      return signer.signTypedData(domain, { [primaryType]: types[primaryType] }, message);
    },
  };
  const request = async ({ method, params = [] }) =>
    intercept({ method, params }, () =>
      methods[method] ? methods[method](...params) : signer.provider.send(method, params),
    );
  return { request, sent };
}

/** An answer for `useServers` that asks the real API, and lets `change` alter or replace each reply. */
export const proxyTo = (api, change) => async (request) => {
  const { url, method, body } = request;
  const init = { method, ...(body && { body: JSON.stringify(body), headers: { "content-type": "application/json" } }) };
  const response = await fetch(new URL(url.pathname + url.search, api), init);
  const reply = { status: response.status, body: await response.json() };
  return change(url.pathname.split("/").at(-1), reply, request) ?? reply;
};

/** What the public server leaves out of its health. */
export function asPublicServer(route, { body }) {
  if (route !== "health") return;
  for (const chain of Object.values(body.chains)) {
    for (const field of ["chainId", "bridge", "lastProcessedBlockHash"]) delete chain[field];
  }
}

/** The first truthy result of `read`. */
export async function until(read, deadlineMs = Date.now() + 100_000) {
  while (Date.now() < deadlineMs) {
    const result = await read();
    if (result) return result;
    await sleep(100);
  }
  throw new Error(`Gave up on ${read}`);
}

/** An answer for `useServers` that is a chain's node. `intercept` may answer in its place, or call `usual` with any parameters. */
export const nodeOf =
  ({ provider }, intercept) =>
  async ({ body: { id, method, params } }) => {
    const usual = (changed = params) => provider.request({ method, params: changed });
    try {
      return { body: { id, result: await intercept({ method, params }, usual) } };
    } catch ({ code = -32000, message, data }) {
      return { body: { id, error: { code, message, data } } };
    }
  };

/** As storage gives it back. */
export const stored = (value) => JSON.parse(JSON.stringify(value));

/** Long enough for any transfer on the devnet, so that one that is never found fails its test. */
export const PATIENCE = { timeoutMs: 60_000 };

/** For a wait that must not end: time for several looks at the chain. */
export const BRIEFLY = { timeoutMs: 2_000 };

/** Expects that a ticket's transfer is not found on chain. */
export async function expectNotFound(bridge, ticket) {
  const steps = [];
  const resuming = bridge.resume(stored(ticket), { ...BRIEFLY, onProgress: ({ step }) => steps.push(step) });
  await failure(resuming, "TIMEOUT");
  expect(steps).to.eql([]);
}
