import { BridgeError } from "../../amounts";
import { figure, inTokens, moment } from "../../deployment/figures";
import { type BothSides, otherSide, SIDES } from "../../deployment/parameters";
import type { BridgeEnd } from "../bridge-end";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { type Book, type Pair, readBook } from "../ledger/books";
import { withLogs } from "../ledger/bridge-log";
import { replayBoth } from "../ledger/common-moment";
import type { Replay } from "../ledger/replay";
import { nameRoutes } from "../named-routes";
import { READING_FLAGS } from "../shared-flags";
import type { Terminal } from "../terminal";

/** Every token that either bridge has a route for. */
async function listPairs(
  bridges: DeployedBridges,
  ends: BothSides<BridgeEnd>,
  replays: BothSides<Replay>,
): Promise<Pair[]> {
  const pairs = new Map<string, Pair>();
  for (const side of SIDES) {
    const bySide = <Value>(here: Value, there: Value): BothSides<Value> =>
      ({ [side]: here, [otherSide(side)]: there }) as BothSides<Value>;
    for (const route of await nameRoutes(bridges, ends[side], replays[side].routes)) {
      const addresses = bySide(route.token, route.remoteToken);
      const pair = { symbol: route.symbol, addresses, decimals: bySide(route.decimals, route.remoteDecimals) };
      if (!pairs.has(addresses.ethereum + addresses.goliath)) pairs.set(addresses.ethereum + addresses.goliath, pair);
    }
  }
  return [...pairs.values()];
}

function show(terminal: Terminal, books: Book[]): void {
  const rows = books.map(({ symbol, decimals, held, locked, outstanding, inFlight, onHold, fees, reserve }) => [
    symbol,
    ...[
      held,
      locked,
      outstanding,
      inFlight,
      onHold.ethereum + onHold.goliath,
      fees.ethereum + fees.goliath,
      reserve,
    ].map((amount) => (amount === null ? "-" : figure(amount, decimals))),
  ]);
  terminal.table([["Token", "Held", "Locked", "Outstanding", "In flight", "On hold", "Fees", "Reserve"], ...rows], 1);
  terminal.say();
  for (const book of books) {
    const excess = book.locked - book.outstanding - book.inFlight;
    if (excess > 0n) terminal.warn(`${inTokens(excess, book)} more is locked than is outstanding and in flight`);
    for (const problem of book.problems) terminal.say(`${book.symbol}: ${problem}`);
  }
}

export default defineCommand({
  flags: READING_FLAGS,

  async run(args, context) {
    const { terminal } = context;
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.bothEnds();
    for (const { name, bridge } of Object.values(ends)) {
      if (!(await bridge.isRetired())) continue;
      const message = `The bridge on ${name} has moved to ${await bridge.successor()}: use that one's description`;
      throw new BridgeError(message, "RETIRED");
    }

    const { blocks, tokens } = await withLogs(terminal, async (open) => {
      const replays = await replayBoth(ends, open);
      const tokens: Book[] = [];
      for (const pair of await listPairs(bridges, ends, replays)) tokens.push(await readBook(replays, pair));
      const blockOf = ({ head }: Replay): { number: number; hash: string; time: string } => ({
        number: head.number,
        hash: head.hash,
        time: moment(head.time),
      });
      return { blocks: { ethereum: blockOf(replays.ethereum), goliath: blockOf(replays.goliath) }, tokens };
    });

    terminal.say(
      `At ${SIDES.map((side) => `${side} block ${blocks[side].number} (${blocks[side].time})`).join(" and ")}`,
    );
    terminal.say();
    show(terminal, tokens);
    const unsound = tokens.filter(({ problems }) => problems.length > 0).map(({ symbol }) => symbol);
    terminal.say(unsound.length === 0 ? "No shortfall." : `SHORTFALL in ${unsound.join(", ")}.`);
    if (unsound.length > 0) process.exitCode = 1;
    return { ok: unsound.length === 0, blocks, tokens };
  },
});
