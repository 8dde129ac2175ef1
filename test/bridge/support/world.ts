import { encodeBytes32String, MaxUint256, parseEther, parseUnits } from "ethers";

import { nonceOf } from "../../../src/sdk/nonce";
import { ALICE, BOB, GUARDIAN, OWNER, startChain, TREASURY } from "./chain";
import { ATTESTERS, COIN, DAY, Side } from "./side";

export * from "./chain";
export * from "./side";

export const usdc = (amount) => parseUnits(String(amount), 6);
export const coins = (amount) => parseEther(String(amount));
export const MAX_UINT128 = 2n ** 128n - 1n;

/** What Alice has bridged of each asset when a test starts, and what the reserve was funded with. */
export const BRIDGED = { usdc: usdc(100_000), eth: coins(1000), xcn: coins(100_000) };
export const RESERVE = coins(500_000);

/** Deploys BridgeLock on Ethereum, and BridgeMint anywhere else. */
export async function deployBridge(chain, changes = {}, deploy = chain.deploy) {
  const isHome = chain.chainId === 1;
  const setup = {
    localChain: chain.kind,
    defaultChain: isHome ? 128 : 0,
    // The two ends of a route get different ids, so that a test would notice one being taken for the other.
    lastRouteId: isHome ? 0 : 100,
    owner: OWNER,
    guardian: GUARDIAN,
    treasury: TREASURY,
    attesters: ATTESTERS.map(({ address }) => address),
    threshold: 2,
    ...changes,
  };
  return isHome ? deploy("BridgeLock", setup) : deploy("BridgeMint", setup, 1);
}

/** Makes each of two bridges list the other. */
export async function introduce(a: Side, b: Side) {
  for (const [side, remote] of [
    [a, b],
    [b, a],
  ]) {
    side.remote = remote;
    await side.bridge.setChain(
      side.other,
      remote.chain.chainId,
      remote.address,
      encodeBytes32String(remote.chain.prefix),
    );
  }
}

/** Adds a route under the next free id, and returns its first nonce. */
export async function addRoute(side: Side, token, remoteToken, remoteDecimals) {
  const routeId = Number(await side.bridge.lastRouteId()) + 1;
  await side.bridge.addRoute(side.other, token, routeId, remoteToken, remoteDecimals);
  return nonceOf(routeId, 0);
}

/** Accepts the other side's transfers, without limit, and opens both directions. */
export async function openRoute(side: Side, token, firstNonce, unpaidNonces = []) {
  await side.bridge.acceptRoute(side.other, token, firstNonce, unpaidNonces);
  await side.bridge.setRateLimit(side.other, token, MAX_UINT128, DAY);
  await side.bridge.setRouteOpen(side.other, token, true, true);
  if (token === COIN) return;
  for (const account of [ALICE, BOB]) await side.erc20(token, account).approve(side.address, MaxUint256);
}

/** Opens a route between an original and its counterpart, a new bridged token unless one is given, and returns that. */
export async function list(lock: Side, original, decimals, counterpart?) {
  const mint = lock.remote;
  const bridgedDecimals = Math.min(decimals, 18);
  const token =
    counterpart ?? (await mint.chain.deploy("BridgedToken", "Bridged", "BRG", bridgedDecimals, mint.address)).target;
  const fromLock = await addRoute(lock, original, token, bridgedDecimals);
  const fromMint = await addRoute(mint, token, original, decimals);
  await openRoute(lock, original, fromMint);
  await openRoute(mint, token, fromLock);
  return token;
}

/** Deploys a mock on Ethereum, and gives Alice plenty of it. */
export async function deployOriginal(lock: Side, contract, ...args) {
  const token = await lock.chain.deploy(contract, ...args);
  await token.mint(ALICE, 10n ** 33n);
  return token;
}

/** Deploys both bridges with USDC, ETH and XCN open, free and in use. `how` names the chains' method that deploys. */
export async function deployPair(ethereum, goliath, how = "deploy") {
  const lock = new Side(ethereum, await deployBridge(ethereum, {}, ethereum[how]));
  const mint = new Side(goliath, await deployBridge(goliath, {}, goliath[how]));
  await introduce(lock, mint);

  const USDC = (await deployOriginal(lock, "PlainToken", "USD Coin", "USDC", 6)).target;
  const XCN = (await deployOriginal(lock, "PlainToken", "Onyxcoin", "XCN", 18)).target;
  const bridgedUsdc = await list(lock, USDC, 6);
  const bridgedEth = await list(lock, COIN, 18);
  await list(lock, XCN, 18, COIN);
  await mint.bridge.fundReserve({ value: RESERVE });
  await mint.arrive(bridgedUsdc, BRIDGED.usdc, ALICE);
  await mint.arrive(bridgedEth, BRIDGED.eth, ALICE);
  await mint.arrive(COIN, BRIDGED.xcn, ALICE);
  return { lock, mint, USDC, XCN, bridgedUsdc, bridgedEth };
}

async function build() {
  const [ethereum, goliath, base] = [
    await startChain("ethereum"),
    await startChain("goliath"),
    await startChain("base"),
  ];
  const world = { ...(await deployPair(ethereum, goliath)), base };
  return { world, restorers: await Promise.all([ethereum, goliath, base].map((chain) => chain.snapshot())) };
}

let built: ReturnType<typeof build>;
let extended: ReturnType<typeof extend> | undefined;

/** Both bridges with USDC, ETH and XCN open, free and in use, and an empty third chain. Each call starts afresh. */
export async function loadWorld() {
  const { world, restorers } = await (built ??= build());
  // Going back past a snapshot destroys it.
  extended = undefined;
  for (const restore of restorers) await restore();
  [world.lock.remote, world.mint.remote] = [world.mint, world.lock];
  return world;
}

/** Connects BridgeLock to a second BridgeMint, on Base. The result is BridgeLock facing that chain. */
export async function joinBase({ lock, base }) {
  const toBase = new Side(lock.chain, lock.bridge);
  await introduce(toBase, new Side(base, await deployBridge(base)));
  return toBase;
}

/** Opens the forward route of an original between the chains that two sides of BridgeLock face. */
export async function openForwardRoute(from: Side, to: Side, original) {
  const [{ bridge }, { chain, address }] = [from.remote, to.remote];
  const { remoteToken: token } = await from.route(original);
  const { remoteToken, remoteDecimals } = await to.route(original);
  const routeId = Number(await bridge.lastRouteId()) + 1;
  await bridge.setChain(chain.kind, chain.chainId, address, encodeBytes32String(chain.prefix));
  await bridge.addForwardRoute(chain.kind, token, routeId, remoteToken, remoteDecimals);
  await from.bridge.acceptForwardRoute(from.other, original, nonceOf(routeId, 0), [], chain.kind);
  await bridge.setRouteOpen(chain.kind, token, true, false);
}

/** XCN has 18 decimals on Ethereum, 8 that can be paid on Goliath, and these on Base. */
export const BASE_XCN_DECIMALS = 6;

async function extend() {
  const world = await loadWorld();
  const { lock, USDC, XCN } = world;
  const toBase = await joinBase(world);
  const onBase = toBase.remote;
  const tokens = {};
  for (const [name, original, decimals, baseDecimals, amount] of [
    ["baseUsdc", USDC, 6, 6, BRIDGED.usdc],
    ["baseEth", COIN, 18, 18, BRIDGED.eth],
    ["baseXcn", XCN, 18, BASE_XCN_DECIMALS, BRIDGED.xcn],
  ]) {
    const token = (await onBase.chain.deploy("BridgedToken", "Bridged", "BRG", baseDecimals, onBase.address)).target;
    const fromLock = await addRoute(toBase, original, token, baseDecimals);
    await openRoute(toBase, original, await addRoute(onBase, token, original, decimals));
    await openRoute(onBase, token, fromLock);
    await openForwardRoute(lock, toBase, original);
    await openForwardRoute(toBase, lock, original);
    await onBase.deliver(await toBase.sent(toBase.sendTo(onBase, original, amount, { to: ALICE })));
    tokens[name] = token;
  }
  const restorers = await Promise.all([lock, lock.remote, onBase].map(({ chain }) => chain.snapshot()));
  return { world: { ...world, toBase, onBase, ...tokens }, restorers };
}

/** `loadWorld` with Base joined: Alice has bridged as much to there, and each asset is forwarded both ways. */
export async function loadThreeChains() {
  const ready = extended ?? Promise.resolve(await extend());
  extended = ready;
  const { world, restorers } = await ready;
  for (const restore of restorers) await restore();
  [world.mint.remote, world.onBase.remote] = [world.lock, world.toBase];
  return world;
}

/** Runs one suite against each bridge. In it, `token` is USDC as that chain has it. */
export function describeBoth(title, suite) {
  for (const isLock of [true, false]) {
    describe(`${isLock ? "BridgeLock" : "BridgeMint"}: ${title}`, () =>
      suite(async () => {
        const { lock, mint, USDC, bridgedUsdc } = await loadWorld();
        const [side, token] = isLock ? [lock, USDC] : [mint, bridgedUsdc];
        return { side, bridge: side.bridge, other: side.other, token };
      }));
  }
}

/** `QuirkyWallet`'s and `QuirkyToken`'s ways of misbehaving. */
export const WalletQuirk = { None: 0, Rejects: 1, BurnsGas: 2, AnswersAtLength: 3, Reenters: 4 };
export const TokenQuirk = {
  None: 0,
  TakesFee: 1,
  ReturnsNothing: 2,
  ReturnsFalse: 3,
  MovesAndReturnsFalse: 4,
  BurnsGas: 5,
  Reenters: 6,
};

export async function deployWallet(side: Side, quirk = WalletQuirk.None) {
  const wallet = await side.chain.deploy("QuirkyWallet");
  await wallet.setQuirk(quirk);
  return wallet;
}
