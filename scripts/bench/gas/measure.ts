/**
 * Gas by one method: the whole transaction's `gasUsed` on Cancun, a plain OpenZeppelin ERC-20, maximum allowance, the
 * third identical call, one signature, rate limits on, and a recipient who is not the sender and holds the token already.
 */
import {
  type AddressLike,
  type BaseContract,
  BrowserProvider,
  type Contract,
  ContractFactory,
  type ContractTransactionResponse,
  dataSlice,
  encodeBytes32String,
  id,
  MaxUint256,
  parseEther,
  type Signer,
  Wallet,
  ZeroAddress,
} from "ethers";
import type { Artifacts } from "hardhat/types";

import { ATTESTATION_TYPES, attestationDomain, type Payout } from "../../../src/sdk/attestation";
import { type ChainName, CHAINS } from "../../../src/sdk/chains";
import { nonceOf } from "../../../src/sdk/nonce";
import { createLocalChain } from "../../../src/simulator/local-chain";
import type { BridgeLock, BridgeMint } from "../../../typechain-types";

const BATCH_SIZE = 50;
const BLOCK_SECONDS = 12;

export type Operation =
  | "ERC-20 deposit"
  | "Native deposit"
  | "Mint"
  | "Release"
  | "Burn"
  | "Burn with a fee"
  | "Each of 50 mints"
  | "Each of 50 releases"
  | "ETH release"
  | "XCN payout"
  | "XCN withdrawal with a fee"
  | "Burn to forward, with a fee"
  | "Forwarded leg"
  | "Each of 50 forwarded";

export type GasTable = Partial<Record<Operation, number>>;

type Send = () => Promise<ContractTransactionResponse>;

const CHAIN_IDS = { ethereum: 1, goliath: 327, base: 8453 } as const;
type SideName = keyof typeof CHAIN_IDS & ChainName;

const ROUTE_IDS = { token: 1, ether: 2, xcn: 3, toBase: 4 };
const AMOUNT = 100_000_000n;
const XCN_AMOUNT = parseEther("5000");
const ETH_AMOUNT = parseEther("0.05");
const attester = new Wallet(id("attester"));
const recipient = dataSlice(id("recipient"), 12);
const recipients = Array.from({ length: BATCH_SIZE }, (_, index) => dataSlice(id(`recipient ${index}`), 12));

interface Chain {
  sender: Signer;
  deploy: <Deployed extends BaseContract = Contract>(name: string, ...args: unknown[]) => Promise<Deployed>;
}

async function startChain(name: SideName, artifacts: Artifacts): Promise<Chain> {
  const accounts = [{ privateKey: id("sender"), balanceRpc: parseEther("1000000") }];
  const { provider } = await createLocalChain({ chainId: CHAIN_IDS[name], goliath: name === "goliath", accounts });
  const sender = await new BrowserProvider(provider, undefined, { cacheTimeout: -1 }).getSigner();
  return {
    sender,
    async deploy<Deployed>(contract: string, ...args: unknown[]) {
      const { abi, bytecode } = await artifacts.readArtifact(contract);
      return (await new ContractFactory(abi, bytecode, sender).deploy(...args)) as Deployed;
    },
  };
}

async function fundedToken({ sender, deploy }: Chain, spender: BaseContract): Promise<Contract> {
  const token = await deploy("PlainToken", "Token", "TKN", 6);
  await token.getFunction("mint")(sender, parseEther("1000000"));
  await token.getFunction("approve")(spender, MaxUint256);
  return token;
}

/** A held or skipped payout also succeeds, and at another price, so a measured call must not log one. */
async function thirdCall(send: Send, items = 1): Promise<number> {
  await send();
  const second = await send();
  // The rate limit's arithmetic branches on the time since the last payout, which the wall clock must not decide.
  const { timestamp } = await (await second.wait())!.getBlock();
  await (second.provider as BrowserProvider).send("evm_setNextBlockTimestamp", [timestamp + BLOCK_SECONDS]);
  const receipt = await (await send()).wait();
  const detour = receipt?.logs.find((log) => "eventName" in log && /^Transfer(Held|Skipped)$/.test(log.eventName));
  if (receipt === null || detour !== undefined) throw new Error("A measured transfer was not carried out");
  return Math.ceil(Number(receipt.gasUsed) / items);
}

interface Deliverer {
  one(routeId: number, token: string, amount: bigint, to?: string): Send;
  batch(routeId: number, token: string): Send;
}

/** Makes deliveries as the other chain's attester would, with consecutive nonces on each route. */
async function deliverer(bridge: BridgeLock | BridgeMint, side: SideName, originChain: number): Promise<Deliverer> {
  const domain = attestationDomain({ chainId: CHAIN_IDS[side], bridge: await bridge.getAddress() });
  const counts = new Map<number, number>();
  const next = (routeId: number): bigint => {
    const count = counts.get(routeId) ?? 0;
    counts.set(routeId, count + 1);
    return nonceOf(routeId, count);
  };
  return {
    one:
      (routeId, tokenAddress, amount, to = recipient) =>
      async () => {
        const nonce = next(routeId);
        const transfer = { destinationNonce: nonce, originChain, originNonce: nonce, tokenAddress, amount };
        const payload = { ...transfer, recipient: to, feeRecipient: "" };
        return bridge.finTransfer(
          await attester.signTypedData(domain, ATTESTATION_TYPES.TransferPayload, payload),
          payload,
        );
      },
    batch: (routeId, token) => async () => {
      const payouts = recipients.map((to): Payout => ({
        nonce: next(routeId),
        token,
        amount: AMOUNT,
        recipient: to,
      }));
      const signature = await attester.signTypedData(domain, ATTESTATION_TYPES.PayoutBatch, { originChain, payouts });
      return bridge.finTransferBatch(signature, originChain, payouts);
    },
  };
}

async function openRoutes(
  bridge: BridgeLock | BridgeMint,
  remote: { name: SideName; bridge: AddressLike },
  routes: [routeId: number, token: string, remoteToken: string, decimals: number][],
): Promise<void> {
  const { kind, prefix } = CHAINS[remote.name];
  await bridge.setChain(kind, CHAIN_IDS[remote.name], remote.bridge, encodeBytes32String(prefix));
  for (const [routeId, token, remoteToken, decimals] of routes) {
    await bridge.addRoute(kind, token, routeId, remoteToken, decimals);
    await bridge.acceptRoute(kind, token, nonceOf(routeId, 0), []);
    await bridge.setRateLimit(kind, token, parseEther("1000000"), 86_400);
    await bridge.setRouteOpen(kind, token, true, true);
  }
}

/** Deploys both bridges on fresh local chains, and measures each operation. */
export async function measureBridges(artifacts: Artifacts): Promise<Required<GasTable>> {
  const [ethereum, goliath] = [await startChain("ethereum", artifacts), await startChain("goliath", artifacts)];
  const [ETH, GOLIATH] = [CHAINS.ethereum.kind, CHAINS.goliath.kind];
  const owner = await ethereum.sender.getAddress();
  const roles = { lastRouteId: 0, owner, guardian: owner, treasury: owner, attesters: [attester], threshold: 1 };
  const lock = await ethereum.deploy<BridgeLock>("BridgeLock", { ...roles, localChain: ETH, defaultChain: GOLIATH });
  const mintSetup = { ...roles, localChain: GOLIATH, defaultChain: ETH };
  const mint = await goliath.deploy<BridgeMint>("BridgeMint", mintSetup, CHAIN_IDS.ethereum);
  const token = await (await fundedToken(ethereum, lock)).getAddress();
  const xcn = await (await ethereum.deploy("PlainToken", "XCN", "XCN", 18)).getAddress();
  const bridgedToken = await goliath.deploy("BridgedToken", "Token", "TKN", 6, mint);
  const bridged = await bridgedToken.getAddress();
  const bridgedEther = await (await goliath.deploy("BridgedToken", "Ether", "ETH", 18, mint)).getAddress();

  await openRoutes(lock, { name: "goliath", bridge: mint }, [
    [ROUTE_IDS.token, token, bridged, 6],
    [ROUTE_IDS.ether, ZeroAddress, bridgedEther, 18],
  ]);
  await openRoutes(mint, { name: "ethereum", bridge: lock }, [
    [ROUTE_IDS.token, bridged, token, 6],
    [ROUTE_IDS.xcn, ZeroAddress, xcn, 18],
  ]);
  const [toLock, toMint] = [await deliverer(lock, "ethereum", GOLIATH), await deliverer(mint, "goliath", ETH)];

  // Enough that no measured call empties a balance or a ledger, which would earn a refund.
  await lock.deposit(token, 1000n * AMOUNT, recipient);
  await lock.depositNative(recipient, { value: ETH_AMOUNT });
  await mint.fundReserve({ value: 100n * XCN_AMOUNT });
  await toMint.one(ROUTE_IDS.xcn, ZeroAddress, XCN_AMOUNT)();
  await toMint.one(ROUTE_IDS.token, bridged, 1000n * AMOUNT, owner)();
  await bridgedToken.getFunction("approve")(mint, MaxUint256);

  const burn: Send = () => mint.burn(bridged, AMOUNT, recipient, CHAIN_IDS.ethereum);
  const free = {
    "ERC-20 deposit": await thirdCall(() => lock.deposit(token, AMOUNT, recipient)),
    "Native deposit": await thirdCall(() => lock.depositNative(recipient, { value: ETH_AMOUNT })),
    Mint: await thirdCall(toMint.one(ROUTE_IDS.token, bridged, AMOUNT)),
    Release: await thirdCall(toLock.one(ROUTE_IDS.token, token, AMOUNT)),
    "Each of 50 mints": await thirdCall(toMint.batch(ROUTE_IDS.token, bridged), BATCH_SIZE),
    "Each of 50 releases": await thirdCall(toLock.batch(ROUTE_IDS.token, token), BATCH_SIZE),
    "ETH release": await thirdCall(toLock.one(ROUTE_IDS.ether, ZeroAddress, ETH_AMOUNT)),
    "XCN payout": await thirdCall(toMint.one(ROUTE_IDS.xcn, ZeroAddress, XCN_AMOUNT)),
    Burn: await thirdCall(burn),
  };

  // The public bridge's terms for USDC and XCN.
  await mint.setFees(ETH, bridged, 25, 5_000_000n, 10_000_000n);
  await mint.setFees(ETH, ZeroAddress, 25, parseEther("1000"), parseEther("5000"));
  const charged = {
    "Burn with a fee": await thirdCall(burn),
    "XCN withdrawal with a fee": await thirdCall(() => mint.withdrawNative(recipient, { value: XCN_AMOUNT })),
  };

  // Nothing is measured on Base, where a second leg is an ordinary mint, so any two addresses stand for its contracts.
  const [BASE, baseToken] = [CHAINS.base.kind, dataSlice(id("token on Base"), 12)];
  const base = { name: "base" as const, bridge: dataSlice(id("bridge on Base"), 12) };
  await openRoutes(lock, base, [[ROUTE_IDS.toBase, token, baseToken, 6]]);
  await lock.acceptForwardRoute(GOLIATH, token, nonceOf(ROUTE_IDS.toBase, 0), [], BASE);
  await openRoutes(mint, base, []);
  await mint.addForwardRoute(BASE, bridged, ROUTE_IDS.toBase, baseToken, 6);
  await mint.setRouteOpen(BASE, bridged, true, false);
  await mint.setFees(BASE, bridged, 25, 5_000_000n, 10_000_000n);
  const toBase: Send = () => mint.initTransfer(bridged, AMOUNT, 5_000_000n, 0, `base:${recipient}`, "");
  return {
    ...free,
    ...charged,
    "Burn to forward, with a fee": await thirdCall(toBase),
    "Forwarded leg": await thirdCall(toLock.one(ROUTE_IDS.toBase, token, AMOUNT)),
    "Each of 50 forwarded": await thirdCall(toLock.batch(ROUTE_IDS.toBase, token), BATCH_SIZE),
  };
}

/** The same operations on a contract that checks nothing. */
export async function measureFloor(artifacts: Artifacts): Promise<GasTable> {
  const chain = await startChain("ethereum", artifacts);
  const floor = await chain.deploy("FloorBridge");
  const token = await fundedToken(chain, floor);
  const call =
    (name: string, ...args: unknown[]): Send =>
    () =>
      floor.getFunction(name).send(...args);
  await call("deposit", token, 1000n * AMOUNT, recipient)();
  return {
    "ERC-20 deposit": await thirdCall(call("deposit", token, AMOUNT, recipient)),
    "Native deposit": await thirdCall(call("depositNative", recipient, { value: ETH_AMOUNT })),
    Mint: await thirdCall(call("mint", token, AMOUNT, recipient)),
    Release: await thirdCall(call("release", token, AMOUNT, recipient)),
    Burn: await thirdCall(call("burn", token, AMOUNT, recipient)),
    "Each of 50 mints": await thirdCall(call("mintEach", token, AMOUNT, recipients), BATCH_SIZE),
    "Each of 50 releases": await thirdCall(call("releaseEach", token, AMOUNT, recipients), BATCH_SIZE),
  };
}
