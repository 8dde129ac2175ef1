import { expect } from "chai";
import { Contract, id, resolveAddress, Wallet, ZeroAddress } from "ethers";

import { ATTESTATION_TYPES, attestationDomain, joinSignatures } from "../../../src/sdk/attestation";
import { HOLD_REASONS, REFUSALS } from "../../../src/sdk/bridge-contract";
import { nonceOfTransferId } from "../../../src/sdk/nonce";
import { ALICE, BOB, OWNER, STRANGER } from "./chain";

export const COIN = ZeroAddress;
export const DAY = 86_400;

/** The contracts' enums, by name. */
export const Refusal = Object.fromEntries(REFUSALS.map((name, index) => [name, index]));
export const HoldReason = Object.fromEntries(HOLD_REASONS.map((name, index) => [name, index]));

/** In ascending order. Two of the three must sign. */
export const ATTESTERS = ["a", "b", "c"]
  .map((seed) => new Wallet(id(seed)))
  .sort((a, b) => (BigInt(a.address) < BigInt(b.address) ? -1 : 1));
const QUORUM = ATTESTERS.slice(0, 2);

const ERC20 = [
  "function balanceOf(address) view returns (uint256)",
  "function totalSupply() view returns (uint256)",
  "function approve(address, uint256) returns (bool)",
  "function transfer(address, uint256) returns (bool)",
];

/** One bridge facing one other chain, with what its users and its attesters would do there. */
export class Side {
  /** The bridge that it faces. */
  remote: Side;
  readonly address: string;
  readonly isLock: boolean;
  readonly outboundEvent: string;

  constructor(
    readonly chain,
    /** Connected to the owner. */
    readonly bridge,
  ) {
    this.address = bridge.target;
    this.isLock = bridge.interface.hasFunction("deposit");
    this.outboundEvent = this.isLock ? "Deposit" : "Withdraw";
  }

  /** The other chain's kind. */
  get other() {
    return this.remote.chain.kind;
  }

  as(account) {
    return this.bridge.connect(this.chain.signer(account));
  }

  erc20(token, account = OWNER) {
    return new Contract(token, ERC20, this.chain.signer(account));
  }

  /** With 18 decimals for the coin. */
  balanceOf(token, account) {
    return token === COIN ? this.chain.provider.getBalance(account) : this.erc20(token).balanceOf(account);
  }

  route(token) {
    return this.bridge.routes(this.other, token);
  }

  locked(token) {
    return this.bridge.getLockedTokens(this.other, token);
  }

  hold({ nonce }) {
    return this.bridge.holds(this.other, nonce);
  }

  isFinalized({ nonce }) {
    return this.bridge.isFinalized(this.other, nonce);
  }

  /** Starts a transfer by the short form. */
  send(token, amount, to = BOB, from = ALICE) {
    const bridge = this.as(from);
    if (token === COIN) return bridge[this.isLock ? "depositNative" : "withdrawNative"](to, { value: amount });
    return this.isLock ? bridge.deposit(token, amount, to) : bridge.burn(token, amount, to, this.remote.chain.chainId);
  }

  /** Starts a transfer by the general form, to the chain of another side. */
  sendTo(destination: Side, token, amount, { to = BOB, fee = 0n } = {}) {
    const value = token === COIN ? amount : 0n;
    return this.as(ALICE).initTransfer(token, amount, fee, 0, `${destination.chain.prefix}:${to}`, "", { value });
  }

  /** The bridge's own logs in a transaction, in order. */
  async events(transaction) {
    const { logs } = await this.chain.provider.getTransactionReceipt((await transaction).hash);
    return logs.filter((log) => log.address === this.address).map((log) => this.bridge.interface.parseLog(log));
  }

  async eventNames(transaction) {
    return (await this.events(transaction)).map(({ name }) => name);
  }

  /** What an attester makes of an outbound transfer's logs: the payout on the other chain, and where it came from. */
  async sent(transaction, index = 0) {
    const events = await this.events(transaction);
    const { args } = events.filter(({ name }) => name === this.outboundEvent)[index];
    const [transferId, token, sender, recipient, gross, sentAt] = args;
    const nonce = nonceOfTransferId(transferId);
    const fee = events.find(({ name, args }) => name === "FeeCharged" && args.nonce === nonce)?.args.fee ?? 0n;
    const { remoteToken, decimals, remoteDecimals } = await this.route(token);
    const amount = ((gross - fee) * 10n ** remoteDecimals) / 10n ** decimals;
    return { nonce, token: remoteToken, amount, recipient, sender, sentAt };
  }

  /** Has Alice really send the counterpart of `token` from the other chain, and leaves it undelivered. */
  async incoming(token, amount, recipient = BOB) {
    const { remoteToken } = await this.route(token);
    return this.remote.sent(this.remote.send(remoteToken, amount, await resolveAddress(recipient)));
  }

  async attest(type, value, { signers = QUORUM, chainId = this.chain.chainId, bridge = this.address } = {}) {
    const domain = attestationDomain({ chainId, bridge });
    const sign = async (wallet) => ({
      signer: wallet.address,
      signature: await wallet.signTypedData(domain, ATTESTATION_TYPES[type], value),
    });
    return joinSignatures(await Promise.all(signers.map(sign)));
  }

  payload({ nonce, token, amount, recipient }, changes = {}) {
    const ids = { destinationNonce: nonce, originChain: this.other, originNonce: nonce };
    return { ...ids, tokenAddress: token, amount, recipient, feeRecipient: "", ...changes };
  }

  async deliver(payout, overrides = {}) {
    const payload = this.payload(payout);
    return this.as(STRANGER).finTransfer(await this.attest("TransferPayload", payload), payload, overrides);
  }

  async deliverBatch(payouts, overrides = {}) {
    const signatures = await this.attest("PayoutBatch", { originChain: this.other, payouts });
    return this.as(STRANGER).finTransferBatch(signatures, this.other, payouts, overrides);
  }

  /** Sends from the other chain and delivers here. */
  async arrive(token, amount, recipient = BOB) {
    const payout = await this.incoming(token, amount, recipient);
    await this.deliver(payout);
    return payout;
  }

  /** Has a transfer held, by closing the route's rate limit first. */
  async arriveHeld(token, amount, recipient = BOB) {
    await this.bridge.setRateLimit(this.other, token, 0, DAY);
    return this.arrive(token, amount, recipient);
  }

  retry({ nonce }, overrides = {}) {
    return this.as(STRANGER).retryHold(this.other, nonce, overrides);
  }

  async giveBack(payout) {
    const request = { ...payout, originChain: this.other };
    return this.as(STRANGER).returnTransfer(await this.attest("TransferReturn", request), request);
  }

  /** Returns a second leg to whoever started its first on `origin`. */
  async giveBackTo(origin: Side, payout, sender = ALICE) {
    const value = { request: { ...payout, originChain: this.other, sender }, senderChain: origin.chain.kind };
    const signatures = await this.attest("ForwardedReturn", value);
    return this.as(STRANGER).returnForwarded(signatures, value.request, value.senderChain);
  }

  /** Runs the owner's calls that need inbound transfers paused. */
  async whilePaused(calls) {
    await this.bridge.pause(true, true);
    const result = await calls();
    await this.bridge.unpause(true, true);
    return result;
  }

  /** Asserts that a call reverts with one of the bridge's errors, and with these arguments if any are given. */
  async refuses(call, error, ...args) {
    const assertion = expect(call).to.be.revertedWithCustomError(this.bridge, error);
    await (args.length === 0 ? assertion : assertion.withArgs(...args));
  }

  refusesPayout(call, { nonce }, refusal) {
    return this.refuses(call, "TransferRefused", this.other, nonce, Refusal[refusal]);
  }
}
