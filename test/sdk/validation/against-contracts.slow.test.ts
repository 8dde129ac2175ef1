import { expect } from "chai";
import { parseEther, ZeroAddress } from "ethers";
import fc from "fast-check";

import { createBridge, createEvmBuilder, parseContractError, ValidationError } from "../../../src";
import {
  attest,
  BOB,
  BRIDGED_IN,
  erc20,
  Eth,
  failure,
  Goliath,
  LOCK,
  MINT,
  ON_ETH,
  ON_GOLIATH,
  payloadOf,
  snapshot,
  stayOnLoopback,
  useFundedChains,
} from "../support";

const TINYXCN = 10n ** 10n;
const RUNS = Number(process.env.PROPERTY_RUNS ?? 100);

describe("validateTransfer beside the real contracts", () => {
  stayOnLoopback();
  const chains = useFundedChains();

  function laneOf(isDeposit, symbol) {
    const home = { ...chains.ethereum, kind: Eth, prefix: "eth", token: ON_ETH[symbol], name: "ethereum" };
    const away = { ...chains.goliath, kind: Goliath, prefix: "goliath", token: ON_GOLIATH[symbol], name: "goliath" };
    return isDeposit ? { from: home, to: away } : { from: away, to: home };
  }

  const balanceOf = ({ token, provider }, account) =>
    token === ZeroAddress ? provider.getBalance(account) : erc20(token, provider).balanceOf(account);

  /** `initTransfer` as a caller would encode it without the SDK. */
  async function rawTransfer({ from }, { amount, fee, nativeFee, recipient, message }) {
    const value = from.token === ZeroAddress ? amount + nativeFee : nativeFee;
    return from.bridge.initTransfer.populateTransaction(from.token, amount, fee, nativeFee, recipient, message, {
      value,
    });
  }

  /** Sends, and pays out what the origin's logs say, as a relayer would. */
  async function deliver({ from, to }, transaction, recipient) {
    const { logs } = await (await from.user.sendTransaction(transaction)).wait();
    const { args } = logs.map((log) => from.bridge.interface.parseLog(log)).find((log) => log?.name === "InitTransfer");
    const payload = payloadOf(from.kind, args.originNonce, to.token, args.amount - args.fee, recipient);
    const signature = await attest(chains.keys.attester, chains.deployment[to.name], "TransferPayload", payload);
    const before = await balanceOf(to, recipient);
    await to.bridge.finTransfer(signature, payload);
    return { taken: args.amount, charged: args.fee, arrived: (await balanceOf(to, recipient)) - before };
  }

  const rarely = (usual, ...others) =>
    fc.oneof({ arbitrary: fc.constant(usual), weight: 12 }, { arbitrary: fc.constantFrom(...others), weight: 1 });
  const nudge = fc.constantFrom(0n, 0n, 0n, 1n, -1n, TINYXCN, -TINYXCN, TINYXCN - 1n);

  /** Amounts are shares of what was bridged in, so that the sender can afford them, or lie at one of the limits. */
  const cases = fc.record({
    isDeposit: fc.boolean(),
    symbol: fc.constantFrom("ETH", "USDC", "XCN", "XCN"),
    feeBps: fc.constantFrom(0, 1, 25, 9_999),
    minFeeShare: fc.constantFrom(0n, 1n, 7n, 3_000n),
    minAmountShare: fc.constantFrom(0n, 2n, 5_000n),
    termsNudge: fc.constantFrom(0n, 1n, 12_345n),
    near: fc.constantFrom("share", "share", "share", "minFee", "minAmount", "ledger", "zero"),
    share: fc.bigInt(1n, 999_999n),
    amountNudge: nudge,
    offer: fc.constantFrom("none", "none", "route", "route", "half", "all"),
    feeNudge: nudge,
    nativeFee: rarely(0n, 1n, TINYXCN, TINYXCN + 1n, parseEther("1")),
    recipient: rarely(BOB, ZeroAddress, LOCK, MINT, ON_ETH.XCN, ON_GOLIATH.USDC),
    message: rarely("", "é".repeat(128), `${"é".repeat(128)}!`, "\u0000"),
    state: rarely("open", "paused", "closed", "inbound paused"),
  });

  async function arrange(drawn) {
    const lane = laneOf(drawn.isDeposit, drawn.symbol);
    const { from, to } = lane;
    const ledger = BRIDGED_IN[drawn.symbol];
    const part = (share) => (ledger * share) / 1_000_000n;
    const minFee = part(drawn.minFeeShare) + drawn.termsNudge;
    const minAmount = part(drawn.minAmountShare) + drawn.termsNudge;
    await from.owned.setFees(to.kind, from.token, drawn.feeBps, minFee, minAmount);
    if (drawn.state === "closed") await from.owned.setRouteOpen(to.kind, from.token, false, true);
    else if (drawn.state !== "open") await from.owned.pause(drawn.state === "paused", drawn.state !== "paused");

    const atLeastZero = (value) => (value < 0n ? 0n : value);
    const anchors = { share: part(drawn.share), minFee, minAmount, ledger, zero: 0n };
    const amount = atLeastZero(anchors[drawn.near] + drawn.amountNudge);
    // The documented rule, worked out here so that the raw call does not depend on the code under test.
    const step = drawn.symbol === "XCN" ? TINYXCN : 1n;
    const byRate = ((amount / step) * step * BigInt(drawn.feeBps)) / 10_000n;
    const routeFee = ((byRate > minFee ? byRate : minFee) / step) * step;
    const offers = { route: routeFee, half: amount / 2n, all: amount };
    const params = {
      token: `${from.prefix}:${from.token}`,
      amount,
      fee: drawn.offer === "none" ? undefined : atLeastZero(offers[drawn.offer] + drawn.feeNudge),
      nativeFee: drawn.nativeFee,
      sender: `${from.prefix}:${chains.address}`,
      recipient: `${to.prefix}:${drawn.recipient}`,
      message: drawn.message,
    };
    return { lane, params, raw: await rawTransfer(lane, { ...params, fee: params.fee ?? routeFee }) };
  }

  it("gives the same verdict, and the amount that is delivered", async function () {
    this.timeout(RUNS * 4_000);
    const network = chains.deployment;
    const bridge = createBridge({ network });
    const verdicts = new Map();

    const property = fc.asyncProperty(cases, async (drawn) => {
      const restore = await snapshot(chains);
      try {
        const { lane, params, raw } = await arrange(drawn);
        const validated = await bridge.validateTransfer(params).catch((error) => error);
        const verdict = validated.code ?? "accepted";
        verdicts.set(verdict, (verdicts.get(verdict) ?? 0) + 1);

        if (validated instanceof Error) {
          expect(validated).to.be.instanceOf(ValidationError);
          // Sent and not simulated, since Goliath's relay rounds a simulation's value up.
          const refusal = await lane.from.user.sendTransaction(raw).catch((error) => error);
          expect(refusal, `the contract took what the SDK refused: ${validated.message}`).to.be.instanceOf(Error);
          if (!parseContractError(refusal)) expect(refusal.message).to.include("1 tinybar");
          return;
        }
        const built = createEvmBuilder({ network, chain: lane.from.kind }).buildTransfer(validated);
        expect([built.to, built.data, built.value]).to.eql([raw.to, raw.data, raw.value]);
        expect(await deliver(lane, built, BOB)).to.eql({
          taken: params.amount - validated.dust,
          charged: validated.normalizedFee,
          arrived: validated.outputAmount,
        });
      } finally {
        await restore();
      }
    });
    await fc.assert(property, { seed: 327, numRuns: RUNS, endOnFailure: true, includeErrorInReport: true });

    expect(verdicts.get("accepted")).to.be.above(RUNS / 5);
    expect([...verdicts.keys()]).to.include.members(["INVALID_AMOUNT", "AMOUNT_TOO_SMALL", "INVALID_ADDRESS"]);
  });

  const USDC = 10n ** 6n;
  const STRANGER = "0x00000000000000000000000000000000000000A1";
  for (const [fault, code, isDeposit, symbol, changes, prepare] of [
    ["a zero amount", "INVALID_AMOUNT", true, "USDC", { amount: 0n }],
    ["XCN that rounds to zero", "AMOUNT_TOO_SMALL", true, "XCN", { amount: TINYXCN - 1n }],
    ["a withdrawal under the minimum", "AMOUNT_TOO_SMALL", false, "USDC", { amount: 10n * USDC - 1n }],
    ["a fee under the route's", "INVALID_AMOUNT", false, "USDC", { fee: 5n * USDC - 1n }],
    ["a fee that eats the amount", "INVALID_AMOUNT", true, "USDC", { fee: 100n * USDC }],
    ["dust in native XCN", "INVALID_AMOUNT", false, "XCN", { amount: parseEther("6000") + 1n }],
    ["more XCN than was bridged in", "INVALID_AMOUNT", false, "XCN", { amount: BRIDGED_IN.XCN + TINYXCN }],
    ["a memo of 257 bytes", "INVALID_MEMO", true, "USDC", { message: "x".repeat(257) }],
    ["the other chain's token as recipient", "INVALID_ADDRESS", true, "USDC", { to: ON_GOLIATH.ETH }],
    ["an unlisted token", "TOKEN_NOT_REGISTERED", true, "USDC", { token: STRANGER }],
    ["a pause", "BRIDGE_PAUSED", true, "USDC", {}, ({ owned }) => owned.pause(true, false)],
    [
      "a closed route",
      "ROUTE_CLOSED",
      false,
      "USDC",
      {},
      ({ owned, token }) => owned.setRouteOpen(Eth, token, false, true),
    ],
    [
      "a recipient that only the contract knows to be a bridge",
      "INVALID_ADDRESS",
      true,
      "USDC",
      { to: STRANGER },
      ({ owned }) => owned.setChain(4, 8453, STRANGER, `0x${"62617365".padEnd(64, "0")}`),
    ],
  ]) {
    it(`gives ${fault} the code that its revert gets, ${code}`, async () => {
      const lane = laneOf(isDeposit, symbol);
      lane.from.token = changes.token ?? lane.from.token;
      await prepare?.(lane.from);
      const usualFee = { USDC: 5n * USDC, XCN: parseEther("2000") }[symbol];
      const params = {
        amount: 100n * USDC,
        fee: isDeposit ? 0n : usualFee,
        nativeFee: 0n,
        message: "",
        ...changes,
        token: `${lane.from.prefix}:${lane.from.token}`,
        sender: `${lane.from.prefix}:${chains.address}`,
        recipient: `${lane.to.prefix}:${changes.to ?? BOB}`,
      };

      await failure(createBridge({ network: chains.deployment }).validateTransfer(params), code);
      const revert = await lane.from.user.sendTransaction(await rawTransfer(lane, params)).catch(parseContractError);
      expect(revert).to.be.instanceOf(ValidationError).and.include({ code });
    });
  }
});
