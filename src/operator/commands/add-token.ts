import { ZeroAddress } from "ethers";

import { BridgedToken__factory } from "../../../typechain-types";
import { describeFees, describeRateLimit } from "../../deployment/figures";
import { MAX_BRIDGED_DECIMALS } from "../../deployment/parameters";
import { readRoute } from "../../sdk/bridge-contract";
import { sequenceOf } from "../../sdk/nonce";
import type { BridgeEnd } from "../bridge-end";
import { ChangeMaker } from "../changes";
import { defineCommand, option, required, type ValuesOf } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, readAddress, readAmount } from "../flag-values";
import { deployBridgedToken, findBridgedToken } from "../listing/bridged-token";
import { openRoutes, termsOf } from "../listing/routes";
import { describedSymbol, describeToken, problemWithSymbol } from "../listing/symbol";
import { readDecimals, remoteKindOf } from "../named-routes";
import { price } from "../pricing";
import { FEE_FLAGS, LIMIT_FLAGS } from "../route-terms";
import { sendTransfer, type SentTransfer } from "../sending";
import { API_FLAG, CHANGE_FLAGS, TIMEOUT_FLAG } from "../shared-flags";
import { refuseIfPending } from "../transactions";

const FLAGS = {
  ...CHANGE_FLAGS,
  api: API_FLAG,
  token: required(option("address", "The ERC-20's address on Ethereum", readAddress)),
  rateLimit: { ...LIMIT_FLAGS.rateLimit, help: `Required for a new token. ${LIMIT_FLAGS.rateLimit.help}` },
  per: { ...LIMIT_FLAGS.per, help: `${LIMIT_FLAGS.per.help} (default: 1d)` },
  feeBps: { ...FEE_FLAGS.feeBps, help: `For withdrawals. ${FEE_FLAGS.feeBps.help}` },
  minFee: { ...FEE_FLAGS.minFee, help: `For withdrawals. ${FEE_FLAGS.minFee.help}` },
  minAmount: { ...FEE_FLAGS.minAmount, help: `For withdrawals. ${FEE_FLAGS.minAmount.help}` },
  symbol: option("symbol", "What the description calls it (default: its own symbol)"),
  amount: option("amount", "Ends with a first transfer of this many whole tokens, to the sender"),
  timeout: TIMEOUT_FLAG,
};

/** Undefined if the token's own symbol is odd or taken. The bridged form's is text, even where the original's is not. */
async function ownSymbol(
  bridges: DeployedBridges,
  { provider }: BridgeEnd,
  bridged: string,
): Promise<string | undefined> {
  const symbol = await BridgedToken__factory.connect(bridged, provider).symbol();
  const problem = problemWithSymbol(bridges.deployment, symbol);
  if (problem === undefined) return symbol;
  bridges.terminal.warn(`The token goes by its address, since its symbol ${problem}. Give it one with --symbol`);
  return undefined;
}

/** Sent only while the route has had no deposit, so that a second run does not send it again. */
async function firstTransfer(bridges: DeployedBridges, args: ValuesOf<typeof FLAGS>): Promise<SentTransfer | null> {
  const { token, amount, timeout } = args;
  if (amount === undefined) return null;
  const end = await bridges.endOn("ethereum");
  const route = await readRoute(end.bridge, remoteKindOf(end), token);
  if (route !== undefined && sequenceOf(route.nextNonce) > 0) {
    bridges.terminal.say(
      `The token has had its first transfer, so --amount is not sent: use ${bridges.terminal.spell("bridge:send")}.`,
    );
    return null;
  }
  await refuseIfPending(bridges, end, bridges.keys.wallet(end, "user"));
  const order = await price(bridges, { token, amount, from: "ethereum" });
  return sendTransfer(bridges, order, { timeoutMs: timeout });
}

export default defineCommand({
  flags: FLAGS,

  async run(args, context) {
    const { terminal } = context;
    const { token, amount, timeout: timeoutMs } = args;
    if (token === ZeroAddress) throw invalidFlag("--token", "expected an ERC-20, not the coin");
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.bothEnds();

    // Every flag is checked before the first transaction.
    const known = describedSymbol(bridges.deployment, token);
    const given = args.symbol === known ? undefined : args.symbol;
    const problem =
      given === undefined
        ? undefined
        : ((known && `it is described as ${known}`) ?? problemWithSymbol(bridges.deployment, given));
    if (problem !== undefined) throw invalidFlag("--symbol", problem);
    const places = await readDecimals(ends.ethereum, token);
    let bridged = await findBridgedToken(ends, token);
    const bridgedPlaces = bridged ? await readDecimals(ends.goliath, bridged) : Math.min(places, MAX_BRIDGED_DECIMALS);
    const decimals = { ethereum: places, goliath: bridgedPlaces };
    await termsOf(ends.ethereum, token, places, args);
    const terms = await termsOf(ends.goliath, bridged, bridgedPlaces, args);
    if (amount !== undefined && readAmount("--amount", amount, places) === 0n)
      throw invalidFlag("--amount", "it is zero");
    if (amount !== undefined) bridges.api();

    const unit = { symbol: known ?? given ?? "tokens", decimals: bridgedPlaces };
    terminal.table([
      ["Token", `${token}, with ${places} decimals`],
      ["Withdrawal fee", describeFees(terms, unit)],
      ["Rate limit", describeRateLimit(terms.rateLimit, unit)],
    ]);
    const maker = new ChangeMaker(bridges, { ...args, task: "add-token" });
    if (bridged === undefined && (await deployBridgedToken(bridges, maker, token, timeoutMs))) {
      bridged = await findBridgedToken(ends, token);
    }
    if (bridged === undefined)
      return { ...(await maker.conclude()), token, bridgedToken: null, symbol: null, transfer: null };

    const addresses = { ethereum: token, goliath: bridged };
    const symbol = known ?? given ?? (await ownSymbol(bridges, ends.goliath, bridged));
    const isOpen = await openRoutes(ends, maker, { symbol: symbol ?? token, addresses, decimals, args });
    if (!isOpen && !args.dryRun) terminal.say("Once the owner has sent that, run this again for the next step.");
    const isReady = isOpen && !args.dryRun;
    if (isReady && known === undefined && symbol !== undefined)
      describeToken(bridges, ends.ethereum, symbol, addresses);
    const transfer = isReady ? await firstTransfer(bridges, args) : null;
    return { ...(await maker.conclude()), token, bridgedToken: bridged, symbol: symbol ?? null, transfer };
  },
});
