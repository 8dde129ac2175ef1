import { expect } from "chai";
import fc from "fast-check";

import { ALICE, COIN, DAY, MAX_UINT128, WalletQuirk } from "../support/world";
import { checkInvariants } from "./invariants";
import { ASSETS, needsGeneralForm, priceOf, scaleOf, SIDES, SPOKES, stepOf } from "./model";

/** One bridge, as it faces another. */
const facing = (real, side, other) => (side === "lock" && other === "base" ? real.toBase : real[side]);
const destinationOf = (real, { from, to }) => facing(real, to, from);

/** The names of the events that a transaction logged, or of the error that refused it. */
async function outcomeOf(real, side, transaction) {
  try {
    return await real[side].eventNames(await transaction);
  } catch (error) {
    const { data } = error.error ?? {};
    if (data == null) throw error;
    const parsed = [real[side].bridge, real.wallets[side]].map((each) => each.interface.parseError(data.data ?? data));
    return parsed.find((each) => each !== null)?.name ?? error.message;
  }
}

/**
 * An arbitrary command. `move` acts on both the model and the chains, and returns the side, the model's prediction and
 * the transaction, if there is one to compare.
 */
function command(name, fields, move) {
  return fc.record(fields).map((args) => ({
    check: () => true,
    toString: () => `${name}(${fc.stringify({ ...args })})`,
    async run(model, real) {
      const count = model.transfers.length;
      const [side, predicted, transaction] = (await move(model, real, args)) ?? [];
      const outcome = transaction && (await outcomeOf(real, side, transaction));
      await checkInvariants(model, real);
      expect(outcome, `the outcome of ${name}`).to.deep.equal(predicted);

      for (const [index, transfer] of model.transfers.slice(count).entries()) {
        const { from, to, asset, amount } = transfer;
        transfer.payout = await facing(real, from, to).sent(transaction, index);
        expect(transfer.payout.amount * scaleOf(to, asset), "the net amount in the logs").to.equal(amount);
      }
      for (const result of [outcome ?? []].flat()) real.seen.add(`${name}: ${result}`);
    },
  }));
}

/** Mostly a transfer in one of the states that the command is meant for, and now and then any at all. */
function pick(model, { index, isAny }, filter, ...states) {
  const fitting = isAny ? [] : states.flatMap((state) => model.where({ ...filter, state }));
  const choices = fitting.length > 0 ? fitting : model.where(filter);
  return choices[index % choices.length];
}

const uniform = (arbitrary) => fc.noBias(arbitrary);
const oneOf = (...values) => uniform(fc.constantFrom(...values));
const side = oneOf(...SIDES);
const asset = oneOf("USDC", "ETH", "XCN", "XCN");
const rarely = oneOf(false, false, false, true);
const choice = fc.record({ index: uniform(fc.nat(1000)), isAny: rarely });

/** In 18-decimal parts of one whole token: from less than a tinyxcn to more than the reserve. */
const size = uniform(
  fc.oneof(
    { arbitrary: fc.bigInt(1n, 2n * 10n ** 10n), weight: 1 },
    { arbitrary: fc.bigInt(1n, 20n * 10n ** 18n), weight: 3 },
    { arbitrary: fc.bigInt(1n, 200n * 10n ** 18n), weight: 3 },
  ),
);

/** Only a token can be offered with dust: Goliath drops the coin's before any contract sees it. */
function amountOf({ asset, size }, step) {
  const amount = (size * ASSETS[asset].unit) / 10n ** 18n + 1n;
  return step === undefined ? amount : amount - (amount % step) + step;
}

const journey = oneOf(
  ...SIDES.flatMap((side) => SIDES.filter((final) => final !== side).map((final) => [side, final])),
);

const send = command("send", { journey, asset, size, recipient: oneOf("account", "wallet") }, (model, real, args) => {
  const {
    journey: [side, final],
    asset,
    recipient,
  } = args;
  const amount = amountOf(args, side === "lock" ? undefined : stepOf(asset, side, final));
  const [token, to, scale] = [model.tokens[side][asset], real.recipients[final][recipient], scaleOf(side, asset)];
  const fee = priceOf(side, final, asset, amount).fee / scale;
  const transaction = needsGeneralForm(side, final)
    ? real[side].sendTo(real[final], token, amount / scale, { to, fee })
    : real[side].send(token, amount / scale, to);
  return [side, model.send(side, final, asset, amount, recipient), transaction];
});

const deliver = command("deliver", { choice }, (model, real, args) => {
  const transfer = pick(model, args.choice, {}, "inFlight");
  return transfer && [transfer.to, model.deliver(transfer), destinationOf(real, transfer).deliver(transfer.payout)];
});

const choices = uniform(fc.array(choice, { minLength: 1, maxLength: 4 }));
const deliverBatch = command("deliverBatch", { choice, choices }, (model, real, args) => {
  const lane = pick(model, args.choice, {}, "inFlight");
  if (lane === undefined) return;
  const transfers = args.choices.map((each) => pick(model, each, { from: lane.from, to: lane.to }, "inFlight"));
  const payouts = transfers.map(({ payout }) => payout);
  return [lane.to, model.deliverBatch(lane.to, transfers), destinationOf(real, lane).deliverBatch(payouts)];
});

const vouch = command("vouch", { choice }, (model, real, args) => {
  const transfer = pick(model, args.choice, { isSuspended: true }, "held");
  return transfer && [transfer.to, model.deliver(transfer), destinationOf(real, transfer).deliver(transfer.payout)];
});

const suspend = command("suspend", { choice }, (model, real, args) => {
  const side = pick(model, args.choice, {}, "held")?.to;
  return side && [side, model.suspendHolds(side), real[side].bridge.suspendHolds()];
});

const retry = command("retry", { choice }, (model, real, args) => {
  const transfer = pick(model, args.choice, {}, "held");
  return transfer && [transfer.to, model.retry(transfer), destinationOf(real, transfer).retry(transfer.payout)];
});

const giveBack = command("return", { choice }, (model, real, args) => {
  const transfer = pick(model, args.choice, {}, "held", "inFlight");
  if (transfer === undefined) return;
  const { from, to, first, recipient, payout } = transfer;
  const transaction =
    from === first
      ? destinationOf(real, transfer).giveBack(payout)
      : real[to].giveBackTo(real[first], payout, recipient === "sender" ? real[first].address : ALICE);
  const outcome = model.giveBack(transfer);
  if (from !== first && Array.isArray(outcome)) real.seen.add("return: a second leg");
  return [to, outcome, transaction];
});

const voidHold = command("void", { choice }, async (model, real, args) => {
  const transfer = pick(model, args.choice, {}, "held");
  if (transfer === undefined) return;
  const { bridge, other } = destinationOf(real, transfer);
  await bridge.pause(false, true);
  const voiding = bridge.voidHold(other, transfer.payout.nonce);
  await Promise.allSettled([voiding]);
  await bridge.unpause(false, !model[transfer.to].isInboundPaused);
  return [transfer.to, model.void(transfer), voiding];
});

const forgeOverdraft = command(
  "forgeOverdraft",
  { journey, asset },
  async (model, real, { journey: [from, final], asset }) => {
    if (from === "lock") return;
    const [lock, token] = [facing(real, "lock", from), model.tokens.lock[asset]];
    const { nextNonce: nonce } = await real[from].bridge.routes(real[final].chain.kind, model.tokens[from][asset]);
    const step = stepOf(asset, from, final);
    const amount = ((await lock.locked(token)) / step + 1n) * step;
    const payout = { nonce, token, amount, recipient: real.recipients.lock.account };
    return ["lock", model.lock.isInboundPaused ? "InboundPaused" : "TransferRefused", lock.deliver(payout)];
  },
);

const overdrawXcn = command("overdrawXcn", {}, (model, { mint }) => {
  const amount = model.withdrawable + stepOf("XCN", "mint");
  return ["mint", model.send("mint", "lock", "XCN", amount, "account"), mint.send(COIN, amount)];
});

const pause = command("pause", { side, isInbound: oneOf(true, false) }, async (model, real, { side, isInbound }) => {
  model[side][isInbound ? "isInboundPaused" : "isOutboundPaused"] = true;
  await real[side].bridge.pause(!isInbound, isInbound);
});

const resume = command("resume", {}, async (model, real) => {
  for (const side of SIDES) {
    Object.assign(model[side], { isOutboundPaused: false, isInboundPaused: false });
    await real[side].bridge.unpause(true, true);
  }
});

export async function throttle(model, real, { side, asset, isOn }) {
  model[side].throttled[asset] = isOn;
  for (const from of side === "lock" ? SPOKES : ["lock"]) {
    await real[side].bridge.setRateLimit(real[from].chain.kind, model.tokens[side][asset], isOn ? 0 : MAX_UINT128, DAY);
  }
}

export async function toggleWallet(model, real, { side }) {
  model[side].isRejecting = !model[side].isRejecting;
  await real.wallets[side].setQuirk(model[side].isRejecting ? WalletQuirk.Rejects : WalletQuirk.None);
}

const forceCredit = command("forceCredit", { side, asset, size }, async (model, real, args) => {
  const step = stepOf(args.asset, args.side);
  const [target, token, amount] = [real[args.side], model.tokens[args.side][args.asset], amountOf(args, step)];
  model.credit(args.side, args.asset, amount);
  if (token === COIN) await target.chain.forceCredit(target.address, amount);
  else await target.erc20(token, ALICE).transfer(target.address, amount / scaleOf(args.side, args.asset));
});

const collectFees = command("collectFees", { side, asset }, (model, real, { side, asset }) => {
  model[side].fees[asset] = 0n;
  return [side, ["FeesCollected"], real[side].bridge.collectFees(model.tokens[side][asset])];
});

const wait = command("wait", {}, async (model, real) => {
  model.waitOutDelays();
  for (const side of SIDES) await real[side].chain.wait(8 * DAY);
});

const WEIGHTED = [
  [send, 10],
  [deliver, 8],
  [vouch, 2],
  [deliverBatch, 4],
  [retry, 7],
  [giveBack, 4],
  [wait, 3],
  [command("throttle", { side, asset, isOn: oneOf(true, false) }, throttle), 4],
  [command("toggleWallet", { side }, toggleWallet), 2],
  [pause, 2],
  [resume, 5],
  [forgeOverdraft, 2],
  ...[suspend, voidHold, overdrawXcn, forceCredit, collectFees].map((each) => [each, 1]),
];

export const commands = (maxCommands) =>
  fc.commands(
    WEIGHTED.flatMap(([each, weight]) => Array(weight).fill(each)),
    { maxCommands, size: "max" },
  );
