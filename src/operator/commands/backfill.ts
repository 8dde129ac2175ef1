import { BridgeError } from "../../amounts";
import { Chain } from "../../chain/chain";
import { descriptionSchema } from "../../chain/description";
import { bridgeCall } from "../../deployment/bridge-call";
import { figure, inTokens } from "../../deployment/figures";
import type { SideName } from "../../deployment/parameters";
import { readJsonFile } from "../../files/read-json";
import { ConfigError } from "../../files/read-text";
import type { BridgeEnd } from "../bridge-end";
import { type Change, ChangeMaker } from "../changes";
import { defineCommand, option, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { withLogs } from "../ledger/bridge-log";
import { type Replay, replay, sum } from "../ledger/replay";
import { nameRoutes } from "../named-routes";
import { CHAINS_FLAG, SENDING_FLAGS } from "../shared-flags";
import type { Terminal } from "../terminal";

interface Entry {
  chain: SideName;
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

/** The earlier bridges on a end's chain. A description may share one side with this deployment, or with another. */
async function predecessorsOf({ name, chain }: BridgeEnd, paths: string[]): Promise<Chain[]> {
  const chains = new Map<string, Chain>();
  for (const path of paths) {
    const { chainId, bridge, startBlock = 0 } = readJsonFile(path, descriptionSchema)[name];
    if (chainId !== chain.config.chainId || !(await chain.hasCode(bridge))) {
      throw new ConfigError(`${path}: ${name}.bridge: there is no such contract on chain ${chain.config.chainId}`);
    }
    chains.set(
      bridge.toLowerCase(),
      new Chain({ ...chain.config, bridge: bridge.toLowerCase(), startBlock }, chain.rpc),
    );
  }
  chains.delete(chain.config.bridge);
  return [...chains.values()];
}

async function recompute(bridges: DeployedBridges, end: BridgeEnd, predecessors: Chain[]): Promise<Entry[]> {
  const [own, ...earlier] = await withLogs(bridges.terminal, async (open) => {
    const replayAll = async (chain: Chain): Promise<Replay> => {
      const log = open(chain);
      // The first pass may take minutes, and a node keeps the state of recent blocks only.
      await log.readToHead();
      return replay(log, await log.readToHead());
    };
    return Promise.all([replayAll(end.chain), ...predecessors.map(replayAll)]);
  });
  const at = { blockTag: own.head.number };
  const isPaused = (await end.bridge.isOutboundPaused(at)) && (await end.bridge.isInboundPaused(at));
  const everyRoute = [own, ...earlier].flatMap(({ routes }) => routes);
  return (await nameRoutes(bridges, end, own.routes)).map(({ chain, symbol, token, decimals, locked }) => {
    const recomputed = sum(everyRoute.filter((route) => route.token === token).map((route) => route.fromTransfers));
    return { chain: end.name, remoteChain: chain, symbol, token, decimals, locked, recomputed, isPaused };
  });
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
    predecessors: option("paths", "Descriptions of the bridges whose funds this one took over, with commas between"),
    send: toggle("Send the call with the owner's key, in place of writing a Safe file"),
  },

  async run(args, context) {
    const { terminal } = context;
    const paths = args.predecessors?.split(",").map((path) => path.trim()) ?? [];
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.endsOf(args.chain);
    const entries: Entry[] = [];
    for (const end of ends) entries.push(...(await recompute(bridges, end, await predecessorsOf(end, paths))));

    const rows = entries.map(({ chain, symbol, decimals, locked, recomputed }) => [
      chain,
      symbol,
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
