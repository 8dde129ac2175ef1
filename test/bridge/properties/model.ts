import { BASE_XCN_DECIMALS, COIN, coins, usdc } from "../support/world";

/** The bridges on Ethereum, Goliath and Base. */
export const SIDES = ["lock", "mint", "base"];
export const SPOKES = ["mint", "base"];

/** The model counts in Ethereum's decimals. `least` is the smallest amount that each other chain can pay. */
export const ASSETS = {
  USDC: { unit: usdc(1), least: { mint: 1n, base: 1n } },
  ETH: { unit: coins(1), least: { mint: 1n, base: 1n } },
  XCN: { unit: coins(1), least: { mint: 10n ** 10n, base: 10n ** BigInt(18 - BASE_XCN_DECIMALS) } },
};

/** Every route charges this, so that fees are on the books of each bridge. */
export const FEE_BPS = 25n;

export const sum = (transfers) => transfers.reduce((total, { amount }) => total + amount, 0n);

/** The model's units in one of a side's own. */
export const scaleOf = (side, asset) => (side === "base" ? ASSETS[asset].least.base : 1n);

export const stepOf = (asset, ...sides) =>
  sides.map((side) => ASSETS[asset].least[side] ?? 1n).reduce((a, b) => (a > b ? a : b));

export function priceOf(from, final, asset, amount) {
  const step = stepOf(asset, from, final);
  const gross = amount - (amount % step);
  return { gross, fee: ((gross * FEE_BPS) / 10_000n / step) * step };
}

/** Whether no short form sends there. */
export const needsGeneralForm = (from, final) => (from === "lock" ? final !== "mint" : final !== "lock");

const outboundEvent = (side) => (side === "lock" ? "Deposit" : "Withdraw");

/**
 * What the protocol's rules say should happen, with no knowledge of the contracts. Each method makes one move, and
 * returns the names of the events that it should log, or the error that should refuse it.
 *
 * A transfer here is one leg, `from` one bridge `to` the next, of a journey from `first` to `final`. It is `inFlight`,
 * `held`, `paid`, `forwarded` or `returned`. It is ripe once every delay has passed since it was sent or held.
 */
export class Model {
  transfers = [];
  lock = Model.#side();
  mint = Model.#side();
  base = Model.#side();

  constructor(
    /** Each asset's address on each side. */
    readonly tokens,
    /** The XCN that may leave Goliath. */
    public withdrawable,
    public reserve,
  ) {}

  static #side() {
    const zeros = () => ({ USDC: 0n, ETH: 0n, XCN: 0n });
    return {
      isOutboundPaused: false,
      isInboundPaused: false,
      isRejecting: false,
      throttled: {},
      fees: zeros(),
      strays: zeros(),
    };
  }

  where(filter) {
    return this.transfers.filter((transfer) => Object.entries(filter).every(([key, value]) => transfer[key] === value));
  }

  send(from, final, asset, amount, recipient) {
    const { gross, fee } = priceOf(from, final, asset, amount);
    if (this[from].isOutboundPaused) return "OutboundPaused";
    if (gross === 0n) return "AmountTooSmall";
    if (from === "mint" && asset === "XCN") {
      if (gross > this.withdrawable) return "ExceedsBridgedIn";
      this.withdrawable -= gross - fee;
      this.reserve += gross - fee;
    }
    this[from].fees[asset] += fee;
    return [
      this.#start(from, { first: from, final, asset, amount: gross - fee, recipient }),
      ...(fee === 0n ? [] : ["FeeCharged"]),
      ...(needsGeneralForm(from, final) ? ["InitTransfer"] : []),
    ];
  }

  deliverBatch(side, transfers) {
    return this[side].isInboundPaused ? "InboundPaused" : transfers.flatMap((transfer) => this.#accept(transfer));
  }

  deliver(transfer) {
    const outcome = this.deliverBatch(transfer.to, [transfer]);
    return outcome[0] === "TransferSkipped" ? "TransferRefused" : outcome;
  }

  retry(transfer) {
    if (this[transfer.to].isInboundPaused) return "InboundPaused";
    if (transfer.state !== "held") return "NotHeld";
    if (transfer.isSuspended) return "HoldSuspended";
    if (transfer.isRateLimited && !transfer.isRipe && this.#isThrottled(transfer)) return "TooEarly";
    if (!this.#canFund(transfer)) return "ReserveTooLow";
    if (this.#cannotGoOn(transfer)) return "TransferRefused";
    return this.#isRejected(transfer) ? "Rejected" : this.#complete(transfer);
  }

  giveBack(transfer) {
    const { to, first, asset, amount, state, isSuspended } = transfer;
    if (this[to].isInboundPaused) return "InboundPaused";
    if (this[to].isOutboundPaused) return "OutboundPaused";
    if (transfer.recipient === "sender") return "InvalidRecipient";
    if (state !== "inFlight" && state !== "held") return "TransferRefused";
    if (!(isSuspended ? transfer.isOld : transfer.isRipe)) return "TooEarly";
    Object.assign(transfer, { state: "returned", isSuspended: false });
    const back = this.#start(to, { first: to, final: first, asset, amount, recipient: "sender" });
    return [...(isSuspended ? ["HoldVoided"] : []), back, "TransferReturned"];
  }

  void(transfer) {
    if (transfer.state !== "held") return "NotHeld";
    Object.assign(transfer, { state: "inFlight", isRipe: transfer.isOld, isSuspended: false });
    return ["HoldVoided"];
  }

  suspendHolds(side) {
    for (const transfer of this.where({ to: side, state: "held" })) transfer.isSuspended = true;
    return ["HoldsSuspended"];
  }

  credit(side, asset, amount) {
    if (side === "lock") this.lock.strays[asset] += amount;
    else if (this.tokens[side][asset] === COIN) this.reserve += amount;
    else this[side].fees[asset] += amount;
  }

  waitOutDelays() {
    for (const transfer of this.transfers) transfer.isRipe = transfer.isOld = true;
  }

  #start(from, { first, final, asset, amount, recipient }) {
    const to = from === "lock" ? final : "lock";
    this.transfers.push({ from, to, first, final, asset, amount, recipient, state: "inFlight", isRipe: false });
    return outboundEvent(from);
  }

  #accept(transfer) {
    if ((transfer.state !== "inFlight" && !transfer.isSuspended) || this.#cannotGoOn(transfer))
      return ["TransferSkipped"];
    const voided = transfer.isSuspended ? this.void(transfer) : [];
    transfer.isRateLimited = this.#isThrottled(transfer);
    if (this.#canFund(transfer) && !transfer.isRateLimited && !this.#isRejected(transfer)) {
      return [...voided, ...this.#complete(transfer)];
    }
    Object.assign(transfer, { state: "held", isRipe: false });
    return [...voided, "TransferHeld"];
  }

  #complete(transfer) {
    if (transfer.to !== transfer.final) {
      transfer.state = "forwarded";
      return [this.#start("lock", transfer), "TransferForwarded"];
    }
    transfer.state = "paid";
    if (this.#isFromReserve(transfer)) {
      this.withdrawable += transfer.amount;
      this.reserve -= transfer.amount;
    }
    return ["FinTransfer"];
  }

  #cannotGoOn({ to, final }) {
    return to !== final && this.lock.isOutboundPaused;
  }

  #isThrottled({ to, asset }) {
    return this[to].throttled[asset] === true;
  }

  #isFromReserve({ to, asset }) {
    return to === "mint" && asset === "XCN";
  }

  #canFund(transfer) {
    return !this.#isFromReserve(transfer) || transfer.amount <= this.reserve;
  }

  #isRejected({ to, final, asset, recipient }) {
    return to === final && recipient === "wallet" && this[to].isRejecting && this.tokens[to][asset] === COIN;
  }
}
