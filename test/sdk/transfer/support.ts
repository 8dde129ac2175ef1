import { setTimeout as sleep } from "node:timers/promises";

import { Wallet } from "ethers";

import { createBridge } from "../../../src";
import { startDevnet } from "../../../src/devnet/devnet";
import { providerOf } from "../support";

/** A running devnet for a suite. Nothing is restored between its tests, since a relayer is watching. */
export function useDevnet() {
  const world = {};
  before(async () => {
    const { description, chains, close } = await startDevnet();
    const providers = { ethereum: providerOf(description.ethereum), goliath: providerOf(description.goliath) };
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
