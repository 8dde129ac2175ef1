import { expect } from "chai";
import fc from "fast-check";

import { ALICE, COIN, DAY, MAX_UINT128, WalletQuirk } from "../support/world";
import { checkInvariants } from "./invariants";
import { ASSETS, SIDES } from "./model";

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

      if (model.transfers.length > count) {
        const transfer = model.transfers.at(-1);
        transfer.payout = await real[side].sent(transaction);
        expect(transfer.payout.amount, "the net amount in the logs").to.equal(transfer.amount);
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
function amountOf({ side, asset, size }, isWhole = side === "mint") {
  const { unit, step } = ASSETS[asset];
  const amount = (size * unit) / 10n ** 18n + 1n;
  return isWhole ? amount - (amount % step) + step : amount;
}

const send = command("send", { side, asset, size, recipient: oneOf("account", "wallet") }, (model, real, args) => {
  const { side, asset, recipient } = args;
  const amount = amountOf(args);
  const to = real.recipients[side === "lock" ? "mint" : "lock"][recipient];
  return [side, model.send(side, asset, amount, recipient), real[side].send(model.tokens[side][asset], amount, to)];
});

const deliver = command("deliver", { choice }, (model, real, args) => {
  const transfer = pick(model, args.choice, {}, "inFlight");
  return transfer && [transfer.to, model.deliver(transfer), real[transfer.to].deliver(transfer.payout)];
});

const choices = uniform(fc.array(choice, { minLength: 1, maxLength: 4 }));
const deliverBatch = command("deliverBatch", { side, choices }, (model, real, { side, choices }) => {
  const transfers = choices.flatMap((each) => pick(model, each, { to: side }, "inFlight") ?? []);
  return [side, model.deliverBatch(side, transfers), real[side].deliverBatch(transfers.map(({ payout }) => payout))];
});

const retry = command("retry", { choice }, (model, real, args) => {
  const transfer = pick(model, args.choice, {}, "held");
  return transfer && [transfer.to, model.retry(transfer), real[transfer.to].retry(transfer.payout)];
});

const giveBack = command("return", { choice }, (model, real, args) => {
  const transfer = pick(model, args.choice, {}, "held", "inFlight");
  return transfer && [transfer.to, model.giveBack(transfer), real[transfer.to].giveBack(transfer.payout)];
});

const voidHold = command("void", { choice }, async (model, real, args) => {
  const transfer = pick(model, args.choice, {}, "held");
  if (transfer === undefined) return;
  const { bridge, other } = real[transfer.to];
  await bridge.pause(false, true);
  const voiding = bridge.voidHold(other, transfer.payout.nonce);
  await Promise.allSettled([voiding]);
  await bridge.unpause(false, !model[transfer.to].isInboundPaused);
  return [transfer.to, model.void(transfer), voiding];
});

const forgeOverdraft = command("forgeOverdraft", { asset }, async (model, { lock, mint, recipients }, { asset }) => {
  const token = model.tokens.lock[asset];
  const nonce = (await mint.route(model.tokens.mint[asset])).nextNonce;
  const payout = {
    nonce,
    token,
    amount: (await lock.locked(token)) + ASSETS[asset].step,
    recipient: recipients.lock.account,
  };
  return ["lock", model.lock.isInboundPaused ? "InboundPaused" : "TransferRefused", lock.deliver(payout)];
});

const overdrawXcn = command("overdrawXcn", {}, (model, { mint }) => {
  const amount = model.withdrawable + ASSETS.XCN.step;
  return ["mint", model.send("mint", "XCN", amount, "account"), mint.send(COIN, amount)];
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

const throttle = command("throttle", { side, asset, isOn: oneOf(true, true, false) }, async (model, real, args) => {
  const { side, asset, isOn } = args;
  model[side].throttled[asset] = isOn;
  await real[side].bridge.setRateLimit(real[side].other, model.tokens[side][asset], isOn ? 0 : MAX_UINT128, DAY);
});

const toggleWallet = command("toggleWallet", { side }, async (model, real, { side }) => {
  model[side].isRejecting = !model[side].isRejecting;
  await real.wallets[side].setQuirk(model[side].isRejecting ? WalletQuirk.Rejects : WalletQuirk.None);
});

const forceCredit = command("forceCredit", { side, asset, size }, async (model, real, args) => {
  const [target, token, amount] = [real[args.side], model.tokens[args.side][args.asset], amountOf(args, true)];
  model.credit(args.side, args.asset, amount);
  if (token === COIN) await target.chain.forceCredit(target.address, amount);
  else await target.erc20(token, ALICE).transfer(target.address, amount);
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
  [deliver, 5],
  [deliverBatch, 4],
  [retry, 6],
  [giveBack, 3],
  [wait, 3],
  [throttle, 2],
  [toggleWallet, 2],
  [pause, 2],
  [resume, 3],
  [forgeOverdraft, 2],
  ...[voidHold, overdrawXcn, forceCredit, collectFees].map((each) => [each, 1]),
];

export const commands = (maxCommands) =>
  fc.commands(
    WEIGHTED.flatMap(([each, weight]) => Array(weight).fill(each)),
    { maxCommands, size: "max" },
  );
