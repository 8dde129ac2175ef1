import { expect } from "chai";
import { dataSlice, getAddress, id } from "ethers";
import fc from "fast-check";

import { commands, throttle, toggleWallet } from "./properties/commands";
import { checkInvariants } from "./properties/invariants";
import { FEE_BPS, Model, SIDES } from "./properties/model";
import { BRIDGED, COIN, coins, deployWallet, IS_COVERAGE, loadThreeChains, OWNER, RESERVE } from "./support/world";

const { BRIDGE_PROPERTY_RUNS: runs, BRIDGE_PROPERTY_SEED: seed } = process.env;
const IS_QUICK = runs === undefined;

/** Small enough for XCN payouts to find it short. */
const SMALL_RESERVE = coins(100);

async function start(seen) {
  const { lock, toBase, mint, onBase, USDC, XCN, ...bridged } = await loadThreeChains();
  const tokens = {
    lock: { USDC, ETH: COIN, XCN },
    mint: { USDC: bridged.bridgedUsdc, ETH: bridged.bridgedEth, XCN: COIN },
    base: { USDC: bridged.baseUsdc, ETH: bridged.baseEth, XCN: bridged.baseXcn },
  };
  const real = { lock, toBase, mint, base: onBase, wallets: {}, recipients: {}, seen };
  for (const name of SIDES) {
    const side = real[name];
    real.wallets[name] = await deployWallet(side);
    // Neither pays for gas, so what they have is what the bridge paid them.
    real.recipients[name] = { account: getAddress(dataSlice(id(name), 12)), wallet: real.wallets[name].target };
    for (const { chain, token } of await side.bridge.getRouteKeys())
      await side.bridge.setFees(chain, token, FEE_BPS, 0, 0);
  }
  const model = new Model(tokens, BRIDGED.xcn, RESERVE - BRIDGED.xcn);
  await checkInvariants(model, real);
  await mint.bridge.withdrawSurplus(COIN, OWNER, model.reserve - SMALL_RESERVE);
  model.reserve = SMALL_RESERVE;
  // A sequence is too short to meet many holds unless some causes of them are there from the start.
  for (const name of SIDES) await toggleWallet(model, real, { side: name });
  await throttle(model, real, { side: "lock", asset: "USDC", isOn: true });
  return { model, real };
}

describe("the bridges of three chains, under random use", () => {
  it("do what the model predicts, and keep every invariant after every step", async function () {
    if (IS_COVERAGE) this.skip();
    this.timeout(IS_QUICK ? 600_000 : 0);
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(commands(120), (steps) => fc.asyncModelRun(() => start(seen), steps)),
      // Shrinking replays hundreds of sequences, which only the long run has time for.
      { seed: Number(seed ?? 1248), numRuns: Number(runs ?? 3), endOnFailure: IS_QUICK, includeErrorInReport: true },
    );

    if (seed !== undefined) return;
    expect([...seen], "what the fixed seed must exercise").to.include.members([
      "send: Deposit",
      "send: Withdraw",
      "send: OutboundPaused",
      "deliver: FinTransfer",
      "deliver: TransferHeld",
      "deliver: TransferRefused",
      "deliverBatch: FinTransfer",
      "deliverBatch: TransferSkipped",
      "retry: FinTransfer",
      "retry: Rejected",
      "retry: ReserveTooLow",
      "return: TransferReturned",
      "return: a second leg",
      "deliver: TransferForwarded",
      "deliverBatch: TransferForwarded",
      "retry: TransferForwarded",
      "retry: HoldSuspended",
      "vouch: HoldVoided",
      "void: HoldVoided",
      "forgeOverdraft: TransferRefused",
      "overdrawXcn: ExceedsBridgedIn",
    ]);
  });
});
