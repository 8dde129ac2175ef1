import { COIN, coins, usdc } from "../support/world";

export const SIDES = ["lock", "mint"];
export const ASSETS = {
  USDC: { unit: usdc(1), step: 1n },
  ETH: { unit: coins(1), step: 1n },
  XCN: { unit: coins(1), step: 10n ** 10n },
};

/** Both sides charge this, so that fees are on the books of each. */
export const FEE_BPS = 25n;

export const across = (side) => (side === "lock" ? "mint" : "lock");
export const sum = (transfers) => transfers.reduce((total, { amount }) => total + amount, 0n);

/**
 * What the protocol's rules say should happen, with no knowledge of the contracts. Each method makes one move, and
 * returns the names of the events that it should log, or the error that should refuse it.
 *
 * A transfer is `inFlight`, `held`, `paid` or `returned`. It is ripe once every delay has passed since it was sent or held.
 */
export class Model {
  transfers = [];
  lock = Model.#side();
  mint = Model.#side();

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

  send(side, asset, amount, recipient) {
    const { step } = ASSETS[asset];
    const gross = amount - (amount % step);
    const fee = ((gross * FEE_BPS) / 10_000n / step) * step;
    if (this[side].isOutboundPaused) return "OutboundPaused";
    if (gross === 0n) return "AmountTooSmall";
    if (side === "mint" && asset === "XCN") {
      if (gross > this.withdrawable) return "ExceedsBridgedIn";
      this.withdrawable -= gross - fee;
      this.reserve += gross - fee;
    }
    this[side].fees[asset] += fee;
    this.transfers.push({ to: across(side), asset, amount: gross - fee, recipient, state: "inFlight", isRipe: false });
    return [side === "lock" ? "Deposit" : "Withdraw", ...(fee === 0n ? [] : ["FeeCharged"])];
  }

  deliverBatch(side, transfers) {
    return this[side].isInboundPaused ? "InboundPaused" : transfers.map((transfer) => this.#accept(transfer));
  }

  deliver(transfer) {
    const outcome = this.deliverBatch(transfer.to, [transfer]);
    return outcome[0] === "TransferSkipped" ? "TransferRefused" : outcome;
  }

  retry(transfer) {
    if (this[transfer.to].isInboundPaused) return "InboundPaused";
    if (transfer.state !== "held") return "NotHeld";
    if (transfer.isRateLimited && !transfer.isRipe) return "TooEarly";
    if (!transfer.isFunded && !this.#canFund(transfer)) return "ReserveTooLow";
    if (this.#isRejected(transfer)) return "Rejected";
    if (!transfer.isFunded) this.reserve -= transfer.amount;
    return [this.#pay(transfer)];
  }

  giveBack(transfer) {
    const { to, asset, amount, state } = transfer;
    if (this[to].isInboundPaused) return "InboundPaused";
    if (this[to].isOutboundPaused) return "OutboundPaused";
    if (transfer.recipient === "sender") return "InvalidRecipient";
    if (state === "paid" || state === "returned") return "TransferRefused";
    if (!transfer.isRipe) return "TooEarly";
    this.#release(transfer, "returned");
    this.transfers.push({ to: across(to), asset, amount, recipient: "sender", state: "inFlight", isRipe: false });
    return [to === "lock" ? "Deposit" : "Withdraw", "TransferReturned"];
  }

  void(transfer) {
    if (transfer.state !== "held") return "NotHeld";
    this.#release(transfer, "inFlight");
    transfer.isRipe = transfer.isOld;
    return ["HoldVoided"];
  }

  credit(side, asset, amount) {
    if (side === "lock") this.lock.strays[asset] += amount;
    else if (asset === "XCN") this.reserve += amount;
    else this.mint.fees[asset] += amount;
  }

  waitOutDelays() {
    for (const transfer of this.transfers) transfer.isRipe = transfer.isOld = true;
  }

  #accept(transfer) {
    if (transfer.state !== "inFlight") return "TransferSkipped";
    transfer.isRateLimited = this[transfer.to].throttled[transfer.asset] === true;
    transfer.isFunded = this.#canFund(transfer);
    if (transfer.isFunded && this.#isFromReserve(transfer)) this.reserve -= transfer.amount;
    if (transfer.isFunded && !transfer.isRateLimited && !this.#isRejected(transfer)) return this.#pay(transfer);
    Object.assign(transfer, { state: "held", isRipe: false });
    return "TransferHeld";
  }

  #pay(transfer) {
    transfer.state = "paid";
    if (this.#isFromReserve(transfer)) this.withdrawable += transfer.amount;
    return "FinTransfer";
  }

  #release(transfer, state) {
    if (transfer.state === "held" && transfer.isFunded && this.#isFromReserve(transfer))
      this.reserve += transfer.amount;
    transfer.state = state;
  }

  #isFromReserve({ to, asset }) {
    return to === "mint" && asset === "XCN";
  }

  #canFund(transfer) {
    return !this.#isFromReserve(transfer) || transfer.amount <= this.reserve;
  }

  #isRejected({ to, asset, recipient }) {
    return recipient === "wallet" && this[to].isRejecting && this.tokens[to][asset] === COIN;
  }
}
