import { expect } from "chai";
import { dataSlice, getAddress, id } from "ethers";
import fc from "fast-check";

import { commands } from "./properties/commands";
import { checkInvariants } from "./properties/invariants";
import { FEE_BPS, Model, SIDES } from "./properties/model";
import { BRIDGED, COIN, coins, deployWallet, IS_COVERAGE, loadWorld, OWNER, RESERVE } from "./support/world";

const { BRIDGE_PROPERTY_RUNS: runs, BRIDGE_PROPERTY_SEED: seed } = process.env;
const IS_QUICK = runs === undefined;

/** Small enough for XCN payouts to find it short. */
const SMALL_RESERVE = coins(100);

async function start(seen) {
  const { lock, mint, USDC, XCN, bridgedUsdc, bridgedEth } = await loadWorld();
  const tokens = { lock: { USDC, ETH: COIN, XCN }, mint: { USDC: bridgedUsdc, ETH: bridgedEth, XCN: COIN } };
  const real = { lock, mint, wallets: {}, recipients: {}, seen };
  for (const name of SIDES) {
    const side = real[name];
    real.wallets[name] = await deployWallet(side);
    // Neither pays for gas, so what they have is what the bridge paid them.
    real.recipients[name] = { account: getAddress(dataSlice(id(name), 12)), wallet: real.wallets[name].target };
    for (const token of Object.values(tokens[name])) await side.bridge.setFees(side.other, token, FEE_BPS, 0, 0);
  }
  const model = new Model(tokens, BRIDGED.xcn, RESERVE - BRIDGED.xcn);
  await checkInvariants(model, real);
  await mint.bridge.withdrawSurplus(COIN, OWNER, model.reserve - SMALL_RESERVE);
  model.reserve = SMALL_RESERVE;
  return { model, real };
}

describe("both bridges, under random use", () => {
  it("do what the model predicts, and keep every invariant after every step", async function () {
    if (IS_COVERAGE) this.skip();
    this.timeout(IS_QUICK ? 600_000 : 0);
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(commands(120), (steps) => fc.asyncModelRun(() => start(seen), steps)),
      // Shrinking replays hundreds of sequences, which only the long run has time for.
      { seed: Number(seed ?? 42), numRuns: Number(runs ?? 3), endOnFailure: IS_QUICK, includeErrorInReport: true },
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
      "void: HoldVoided",
      "forgeOverdraft: TransferRefused",
      "overdrawXcn: ExceedsBridgedIn",
    ]);
  });
});
