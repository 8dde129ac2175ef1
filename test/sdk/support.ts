import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

import { expect } from "chai";
import { Contract, JsonRpcProvider, MaxUint256, parseEther, Wallet, ZeroAddress } from "ethers";

import { withWalletMargin } from "../../scripts/harness/wallet-provider";
import { ATTESTATION_TYPES, attestationDomain, ChainKind, PUBLIC_MAINNET } from "../../src";
import { startBridgeChains } from "../../src/devnet/chains";
import { devnetToken } from "../../src/devnet/token.generated";
import { BridgeLock__factory, BridgeMint__factory } from "../../typechain-types";

export const { Base, Eth, Goliath } = ChainKind;
export const LOCK = PUBLIC_MAINNET.ethereum.bridge;
export const MINT = PUBLIC_MAINNET.goliath.bridge;
export const ON_ETH = { ...PUBLIC_MAINNET.ethereum.tokens, ETH: ZeroAddress };
export const ON_GOLIATH = { ...PUBLIC_MAINNET.goliath.tokens, XCN: ZeroAddress };
export const ALICE = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
export const BOB = "0xfB6916095ca1df60bB79Ce92cE3Ea74c37c5d359";

export const deposit = (symbol, amount, more = {}) => ({
  token: `eth:${ON_ETH[symbol]}`,
  amount,
  sender: `eth:${ALICE}`,
  recipient: `goliath:${BOB}`,
  ...more,
});

export const withdrawal = (symbol, amount, more = {}) => ({
  token: `goliath:${ON_GOLIATH[symbol]}`,
  amount,
  sender: `goliath:${ALICE}`,
  recipient: `eth:${BOB}`,
  ...more,
});

/** The error of an action, sync or not, which must have this code. */
export async function failure(action, code, message = /./) {
  const error = await (async () => (typeof action === "function" ? action() : action))().then(
    () => expect.fail(`Expected ${code}, and it passed`),
    (thrown) => thrown,
  );
  expect(error.code, error.stack).to.equal(code);
  expect(error.message).to.match(message);
  return error;
}

/** Fails a test that reaches for any host but loopback, and stops the request. */
export function stayOnLoopback() {
  const realFetch = globalThis.fetch;
  const strays = [];
  before(() => {
    globalThis.fetch = async (url, init) => {
      if (new URL(url.url ?? url).hostname === "127.0.0.1") return realFetch(url, init);
      strays.push(String(url));
      throw new Error("Only loopback is reachable");
    };
  });
  afterEach(() => expect(strays.splice(0), "requests to other hosts").to.eql([]));
  after(() => void (globalThis.fetch = realFetch));
}

/** Servers that close after each test. `answer` gives `{ status, body, headers }`, or nothing to hang up. */
export function useServers() {
  const servers = [];
  afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));
  return async (answer) => {
    const requests = [];
    const server = createServer(async (incoming, response) => {
      const sent = await text(incoming);
      const url = new URL(incoming.url, "http://127.0.0.1");
      const request = {
        url,
        method: incoming.method,
        headers: incoming.headers,
        body: sent ? JSON.parse(sent) : undefined,
      };
      requests.push(request);
      const reply = await answer(request, requests.length);
      if (!reply) return response.destroy();
      const body = typeof reply.body === "string" ? reply.body : JSON.stringify(reply.body);
      response.writeHead(reply.status ?? 200, { "content-type": "application/json", ...reply.headers }).end(body);
    });
    servers.push(server);
    await once(server.listen(0, "127.0.0.1"), "listening");
    return { url: `http://127.0.0.1:${server.address().port}`, requests };
  };
}

export const providerOf = ({ rpc, chainId }) =>
  withWalletMargin(
    new JsonRpcProvider(rpc, chainId, { staticNetwork: true, cacheTimeout: -1, batchMaxCount: 1, pollingInterval: 50 }),
  );

export const erc20 = (address, runner) => new Contract(address, devnetToken.abi, runner);

/** What attesters would sign for a payout on `chain`. */
export const attest = (key, chain, type, value) =>
  new Wallet(key).signTypedData(attestationDomain(chain), ATTESTATION_TYPES[type], value);

async function startFundedChains(options) {
  const chains = await startBridgeChains(options);
  const { deployment, keys, accounts } = chains;
  const side = (name, factory) => {
    const provider = providerOf(deployment[name]);
    const user = new Wallet(accounts[0].privateKey, provider);
    const owned = factory.connect(deployment[name].bridge, new Wallet(keys.owner, provider));
    return { provider, user, owned, bridge: owned.connect(user), node: chains[name].provider };
  };
  const [ethereum, goliath] = [side("ethereum", BridgeLock__factory), side("goliath", BridgeMint__factory)];

  const { address } = ethereum.user;
  for (const [symbol, amount] of Object.entries(BRIDGED_IN)) {
    const { nextNonce: nonce } = await ethereum.bridge.routes(Goliath, ON_ETH[symbol]);
    if (symbol === "ETH") await ethereum.bridge.depositNative(address, { value: amount });
    else {
      await erc20(ON_ETH[symbol], ethereum.user).approve(LOCK, MaxUint256);
      await ethereum.bridge.deposit(ON_ETH[symbol], amount, address);
    }
    const payload = payloadOf(Eth, nonce, ON_GOLIATH[symbol], amount, address);
    await goliath.bridge.finTransfer(
      await attest(keys.attester, deployment.goliath, "TransferPayload", payload),
      payload,
    );
    if (symbol !== "XCN") await erc20(ON_GOLIATH[symbol], goliath.user).approve(MINT, MaxUint256);
  }
  const base = chains.base && side("base", BridgeMint__factory);
  for (const [symbol, token] of Object.entries(deployment.base?.tokens ?? {})) {
    const amount = BRIDGED_IN[symbol];
    const { nextNonce: nonce, decimals, remoteDecimals } = await ethereum.bridge.routes(Base, ON_ETH[symbol]);
    const value = symbol === "ETH" ? amount : 0n;
    await ethereum.bridge.initTransfer(ON_ETH[symbol], amount, 0, 0, `base:${address}`, "", { value });
    const payload = payloadOf(Eth, nonce, token, (amount * 10n ** remoteDecimals) / 10n ** decimals, address);
    await base.bridge.finTransfer(await attest(keys.attester, deployment.base, "TransferPayload", payload), payload);
    await erc20(token, base.user).approve(deployment.base.bridge, MaxUint256);
  }
  const close = () =>
    [ethereum, goliath, base].filter(Boolean).forEach(({ provider }) => provider.destroy()) ?? chains.close();
  return { deployment, keys, accounts, ethereum, goliath, base, address, close };
}

export const BRIDGED_IN = { ETH: parseEther("50"), USDC: 500_000_000_000n, XCN: parseEther("600000") };

export const payloadOf = (originChain, nonce, tokenAddress, amount, recipient) => ({
  destinationNonce: nonce,
  originChain,
  originNonce: nonce,
  tokenAddress,
  amount,
  recipient,
  feeRecipient: "",
});

/** Undoes, when called, all that happens on the chains from now on. */
export async function snapshot({ ethereum, goliath, base }) {
  const nodes = [ethereum, goliath, base].flatMap((side) => side?.node ?? []);
  const ids = await Promise.all(nodes.map((node) => node.request({ method: "evm_snapshot" })));
  return () => Promise.all(nodes.map((node, i) => node.request({ method: "evm_revert", params: [ids[i]] })));
}

/** Chains with no relayer, restored after each test. One user has bridged `BRIDGED_IN` to each spoke and approved everything. */
export function useFundedChains(options = {}) {
  const chains = {};
  let restore;
  before(async () => void Object.assign(chains, await startFundedChains(options)));
  beforeEach(async () => void (restore = await snapshot(chains)));
  afterEach(() => restore());
  after(() => chains.close());
  return chains;
}
