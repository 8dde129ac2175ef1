import { BridgeError, isSameAddress, normalizeAmount } from "../../amounts";
import type { Chain } from "../../chain/chain";
import { bridgeCall } from "../../deployment/bridge-call";
import { figure, inTokens } from "../../deployment/figures";
import type { ChainName } from "../../sdk/chains";
import type { BridgeEnd } from "../bridge-end";
import { type Change, ChangeMaker } from "../changes";
import { defineCommand, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { routeOf, sumOfLegs } from "../ledger/books";
import { withLogs } from "../ledger/bridge-log";
import { readHistory, replayLatest } from "../ledger/common-moment";
import type { History } from "../ledger/history";
import { findPredecessors, PREDECESSORS_FLAG, requireInService } from "../ledger/predecessors";
import { type Replay, sum } from "../ledger/replay";
import type { Use } from "../ledger/uses";
import { isForwardRoute, type NamedRoute, nameRoutes } from "../named-routes";
import { CHAINS_FLAG, SENDING_FLAGS } from "../shared-flags";
import type { Terminal } from "../terminal";

interface Entry {
  chain: ChainName;
  /** The chain at the route's other end. */
  to: ChainName;
  /** The other chain's kind, as `setLockedTokens` takes it. */
  remoteChain: number;
  symbol: string;
  token: string;
  decimals: number;
  locked: bigint;
  recomputed: bigint;
  /** Whether both directions were paused at the block that the figures are from. */
  isPaused: boolean;
}

function fromTransfers(replays: Replay[], remote: ChainName, token: string): bigint {
  return sum(replays.map((each) => routeOf(each, remote, token)?.fromTransfers ?? 0n));
}

/**
 * A forged payout stays paid when its nonce is freed, and a recovery makes it good. After that, BridgeLock's own events
 * no longer lead to its figure, which is the spoke's plus what is in flight. Undefined if the token has had no forgery.
 */
function afterRecovery({ terminal }: DeployedBridges, history: History, route: NamedRoute): bigint | undefined {
  const { to, token, remoteToken, decimals, remoteDecimals, symbol } = route;
  const [lock, mint] = [history.on("ethereum"), history.on(to)];
  const isOfToken = (use: Use): boolean => isSameAddress(use.token, use.chain === to ? remoteToken : token);
  const uses = [...lock.all, ...mint.all].filter(isOfToken);
  const isStanding = (use: Use): boolean => history.on(use.chain).standing.get(use.key) === use;
  if (uses.some((use) => isStanding(use) && history.verdictOn(use) === "forged")) {
    const advice = `Its figures are for ${terminal.spell("bridge:recover")} to set`;
    throw new BridgeError(`A payout of ${symbol} matches no transfer. ${advice}`, "FORGERY");
  }
  const isRetired = [...history.legs.values()].some(
    ({ key, destination, entry }) =>
      entry.token === token && history.chains.get(destination)?.corrected.get(key) === "retired",
  );
  if (uses.every(isStanding) && !isRetired) return undefined;
  const moving = [...history.legs.values()].filter((leg) => history.isInFlight(leg));
  const outstanding = normalizeAmount(fromTransfers(mint.replays, "ethereum", remoteToken), remoteDecimals, decimals);
  return outstanding + sumOfLegs(moving, to, token);
}

/** The earlier bridges on every chain, without the check that each spoke is paired with this BridgeLock yet. */
function everyPredecessor({ topology }: DeployedBridges, paths: string[]): Promise<Chain[]> {
  return findPredecessors(
    topology.chains.map((chain) => ({ name: chain.name, chain })),
    paths,
  );
}

async function recompute(bridges: DeployedBridges, end: BridgeEnd, paths: string[]): Promise<Entry[]> {
  const predecessors = await findPredecessors([end], paths);
  const [own, ...earlier] = await withLogs(bridges.terminal, (open) =>
    Promise.all([replayLatest(open(end.chain)), ...predecessors.map((chain) => replayLatest(open(chain)))]),
  );
  const at = { blockTag: own.head.number };
  const isPaused = (await end.bridge.isOutboundPaused(at)) && (await end.bridge.isInboundPaused(at));
  const entries: Entry[] = [];
  let history: History | undefined;
  for (const route of await nameRoutes(bridges, end, own.routes)) {
    if (isForwardRoute(end.name, route)) continue;
    const { chain, to, symbol, token, decimals, locked } = route;
    let recomputed = fromTransfers([own, ...earlier], to, token);
    if (recomputed !== locked && end.name === "ethereum") {
      const all = history ? [] : await everyPredecessor(bridges, paths);
      history ??= await withLogs(bridges.terminal, (open) => readHistory(bridges, open, all));
      recomputed = afterRecovery(bridges, history, route) ?? recomputed;
    }
    entries.push({ chain: end.name, to, remoteChain: chain, symbol, token, decimals, locked, recomputed, isPaused });
  }
  return entries;
}

/** The call sets absolute figures, so it is prepared only while no transfer can change them. */
function plan(end: BridgeEnd, wrong: Entry[], terminal: Terminal): Change {
  const { name, described } = end;
  if (wrong.length === 0) return { end, calls: [] };
  const negative = wrong.find(({ recomputed }) => recomputed < 0n);
  if (negative) {
    const message = `${name}: the events take out more ${negative.symbol} than they bring in. Pass --predecessors`;
    throw new BridgeError(message, "INCOMPLETE_HISTORY");
  }
  if (wrong.some(({ isPaused }) => !isPaused)) {
    throw new BridgeError(
      `${name}: the ledger differs from the events. Pause it with ${terminal.spell("bridge:pause")} first`,
      "NOT_PAUSED",
    );
  }
  const summary = `Set what is locked to ${wrong.map((entry) => inTokens(entry.recomputed, entry)).join(" and ")}`;
  const values = wrong.map(({ remoteChain, token, recomputed }) => [remoteChain, token, recomputed]);
  return { end, calls: [bridgeCall(described.bridge, summary, "setLockedTokens", [values])] };
}

export default defineCommand({
  flags: {
    ...SENDING_FLAGS,
    chain: CHAINS_FLAG,
    predecessors: PREDECESSORS_FLAG,
    send: toggle("Send the call with the owner's key, in place of writing a Safe file"),
  },

  async run(args, context) {
    const { terminal } = context;
    const paths = args.predecessors ?? [];
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.endsOf(args.chain);
    await requireInService(ends);
    const entries: Entry[] = [];
    for (const end of ends) entries.push(...(await recompute(bridges, end, paths)));

    const rows = entries.map(({ chain, to, symbol, decimals, locked, recomputed }) => [
      chain,
      chain === "ethereum" && bridges.names.length > 2 ? `${symbol} for ${to}` : symbol,
      ...[locked, recomputed, recomputed - locked].map((amount) => figure(amount, decimals)),
    ]);
    terminal.table([["Chain", "Token", "Locked", "From events", "Change"], ...rows], 2);
    const wrong = entries.filter(({ locked, recomputed }) => locked !== recomputed);
    if (wrong.length > 0 && paths.length === 0) {
      terminal.warn("The owner set these amounts. If that was to take over funds, these figures need --predecessors");
    }

    const wrongOn = ({ name }: BridgeEnd): Entry[] => wrong.filter(({ chain }) => chain === name);
    const changes = ends.map((end) => plan(end, wrongOn(end), terminal));
    const maker = new ChangeMaker(bridges, { task: "backfill", safe: !args.send });
    await maker.apply(changes);
    return { ...(await maker.conclude()), entries };
  },
});
