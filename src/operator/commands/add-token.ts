import { ZeroAddress } from "ethers";

import { BridgedToken__factory } from "../../../typechain-types";
import { describeFees, describeRateLimit } from "../../deployment/figures";
import { MAX_BRIDGED_DECIMALS } from "../../deployment/parameters";
import { readRoute } from "../../sdk/bridge-contract";
import { CHAINS } from "../../sdk/chains";
import { sequenceOf } from "../../sdk/nonce";
import type { BridgeEnd } from "../bridge-end";
import { ChangeMaker } from "../changes";
import { defineCommand, option, required, type ValuesOf } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, readAddress, readAmount } from "../flag-values";
import { deployBridgedToken, findBridgedToken } from "../listing/bridged-token";
import { openRoutes, termsOf, type TokenForm } from "../listing/routes";
import { describedSymbol, describeToken, problemWithSymbol } from "../listing/symbol";
import { readDecimals } from "../named-routes";
import { price } from "../pricing";
import { FEE_FLAGS, LIMIT_FLAGS } from "../route-terms";
import { refuseIfPending } from "../send-call";
import { sendTransfer, type SentTransfer } from "../sending";
import { API_FLAG, CHANGE_FLAGS, TIMEOUT_FLAG } from "../shared-flags";

const FLAGS = {
  ...CHANGE_FLAGS,
  api: API_FLAG,
  token: required(option("address", "The ERC-20's address on Ethereum", readAddress)),
  rateLimit: { ...LIMIT_FLAGS.rateLimit, help: `Required for a new token. ${LIMIT_FLAGS.rateLimit.help}` },
  per: { ...LIMIT_FLAGS.per, help: `${LIMIT_FLAGS.per.help} (default: 1d)` },
  feeBps: { ...FEE_FLAGS.feeBps, help: `For what leaves a spoke. ${FEE_FLAGS.feeBps.help}` },
  minFee: { ...FEE_FLAGS.minFee, help: `For what leaves a spoke. ${FEE_FLAGS.minFee.help}` },
  minAmount: { ...FEE_FLAGS.minAmount, help: `For what leaves a spoke. ${FEE_FLAGS.minAmount.help}` },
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
  const route = await readRoute(end.bridge, CHAINS.goliath.kind, token);
  if (route !== undefined && sequenceOf(route.nextNonce) > 0) {
    bridges.terminal.say(
      `The token has had its first transfer, so --amount is not sent: use ${bridges.terminal.spell("bridge:send")}.`,
    );
    return null;
  }
  await refuseIfPending(bridges, end, bridges.keys.wallet(end, "user"));
  const order = await price(bridges, { token, amount, from: "ethereum", to: "goliath" });
  return sendTransfer(bridges, order, { timeoutMs: timeout });
}

export default defineCommand({
  flags: FLAGS,

  async run(args, context) {
    const { terminal } = context;
    const { token, amount, timeout: timeoutMs } = args;
    if (token === ZeroAddress) throw invalidFlag("--token", "expected an ERC-20, not the coin");
    const bridges = new DeployedBridges(args, context);
    const [ethereum, ...spokes] = await bridges.allEnds();

    // Every flag is checked before the first transaction.
    const known = describedSymbol(bridges.deployment, token);
    const given = args.symbol === known ? undefined : args.symbol;
    const problem =
      given === undefined
        ? undefined
        : ((known && `it is described as ${known}`) ?? problemWithSymbol(bridges.deployment, given));
    if (problem !== undefined) throw invalidFlag("--symbol", problem);
    const original = { end: ethereum, address: token, decimals: await readDecimals(ethereum, token) };
    const rows = [["Token", `${token}, with ${original.decimals} decimals`]];
    const found = [];
    for (const end of spokes) {
      const address = await findBridgedToken(end, token);
      const decimals = address ? await readDecimals(end, address) : Math.min(original.decimals, MAX_BRIDGED_DECIMALS);
      await termsOf(original, end.name, args);
      const terms = await termsOf({ end, address, decimals }, "ethereum", args);
      const [unit, where] = [
        { symbol: known ?? given ?? "tokens", decimals },
        spokes.length > 1 ? ` on ${end.name}` : "",
      ];
      rows.push(
        [`Withdrawal fee${where}`, describeFees(terms, unit)],
        [`Rate limit${where}`, describeRateLimit(terms.rateLimit, unit)],
      );
      found.push({ end, address, decimals });
    }
    if (amount !== undefined && readAmount("--amount", amount, original.decimals) === 0n)
      throw invalidFlag("--amount", "it is zero");
    if (amount !== undefined) bridges.api();

    terminal.table(rows);
    const maker = new ChangeMaker(bridges, { ...args, task: "add-token" });
    const bridged: TokenForm[] = [];
    for (const { end, address: existing, decimals } of found) {
      const isDeployed = existing === undefined && (await deployBridgedToken(bridges, maker, end, token, timeoutMs));
      const address = isDeployed ? await findBridgedToken(end, token) : existing;
      if (address === undefined) break;
      bridged.push({ end, address, decimals });
    }
    const [onGoliath] = bridged;
    const bridgedTokens = Object.fromEntries(bridged.map(({ end, address }) => [end.name, address]));
    const addresses = { token, bridgedToken: onGoliath?.address ?? null, bridgedTokens };
    if (onGoliath === undefined || bridged.length < spokes.length) {
      return { ...(await maker.conclude()), ...addresses, symbol: null, transfer: null };
    }

    const symbol = known ?? given ?? (await ownSymbol(bridges, onGoliath.end, onGoliath.address));
    const forms = [original, ...bridged];
    const isOpen = await openRoutes(terminal, maker, { symbol: symbol ?? token, forms, args });
    if (!isOpen && !args.dryRun) terminal.say("Once the owner has sent that, run this again for the next step.");
    const isReady = isOpen && !args.dryRun;
    if (isReady && symbol !== undefined) describeToken(bridges, symbol, forms);
    const transfer = isReady ? await firstTransfer(bridges, args) : null;
    return { ...(await maker.conclude()), ...addresses, symbol: symbol ?? null, transfer };
  },
});
