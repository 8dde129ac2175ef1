import { figure, inTokens, moment } from "../../deployment/figures";
import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { type Book, type Pair, readBook } from "../ledger/books";
import { withLogs } from "../ledger/bridge-log";
import { readHistory } from "../ledger/common-moment";
import type { History } from "../ledger/history";
import { findPredecessors, PREDECESSORS_FLAG, requireInService } from "../ledger/predecessors";
import { isForwardRoute, nameRoutes } from "../named-routes";
import { READING_FLAGS } from "../shared-flags";

/** Every token that Ethereum or a spoke has a route for, spoke by spoke. */
async function listPairs(bridges: DeployedBridges, history: History): Promise<Pair[]> {
  const pairs = new Map<string, Pair>();
  for (const { current } of history.chains.values()) {
    for (const route of await nameRoutes(bridges, current, current.routes)) {
      if (isForwardRoute(current.name, route)) continue;
      const { symbol, to, token, decimals, remoteToken, remoteDecimals } = route;
      const [here, there] = [
        { token, decimals },
        { token: remoteToken, decimals: remoteDecimals },
      ];
      const pair =
        current.name === "ethereum"
          ? { symbol, spoke: to, home: here, away: there }
          : { symbol, spoke: current.name, home: there, away: here };
      const key = pair.spoke + pair.home.token + pair.away.token;
      if (!pairs.has(key)) pairs.set(key, pair);
    }
  }
  return bridges.names.flatMap((name) => [...pairs.values()].filter(({ spoke }) => spoke === name));
}

function show({ terminal, names }: DeployedBridges, books: Book[]): void {
  const labelOf = ({ symbol, chain }: Book): string => (names.length > 2 ? `${symbol} on ${chain}` : symbol);
  const rows = books.map((book) => {
    const { chain, decimals, held, locked, outstanding, inFlight, onHold, fees, reserve } = book;
    // What Ethereum has and owes of a token is counted in its first row.
    const isFirst = books.find(({ addresses }) => addresses.ethereum === book.addresses.ethereum) === book;
    const total = (amounts: Book["fees"]): bigint => (isFirst ? amounts.ethereum : 0n) + (amounts[chain] ?? 0n);
    const figures = [isFirst ? held : null, locked, outstanding, inFlight, total(onHold), total(fees), reserve];
    return [labelOf(book), ...figures.map((amount) => (amount === null ? "-" : figure(amount, decimals)))];
  });
  terminal.table([["Token", "Held", "Locked", "Outstanding", "In flight", "On hold", "Fees", "Reserve"], ...rows], 1);
  terminal.say();
  for (const book of books) {
    const excess = book.locked - book.outstanding - book.inFlight;
    const amount = inTokens(excess, { ...book, symbol: labelOf(book) });
    if (excess > 0n) terminal.warn(`${amount} more is locked than is outstanding and in flight`);
    for (const problem of book.problems) terminal.say(`${labelOf(book)}: ${problem}`);
  }
}

export default defineCommand({
  flags: { ...READING_FLAGS, predecessors: PREDECESSORS_FLAG },

  async run(args, context) {
    const { terminal } = context;
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.allEnds();
    await requireInService(ends);

    const predecessors = await findPredecessors(ends, args.predecessors);
    const { heads, tokens } = await withLogs(terminal, async (open) => {
      const history = await readHistory(bridges, open, predecessors);
      const tokens: Book[] = [];
      for (const pair of await listPairs(bridges, history)) {
        const isFirst = tokens.every(({ addresses }) => addresses.ethereum !== pair.home.token);
        tokens.push(await readBook(history, pair, isFirst));
      }
      const heads = [...history.chains].map(([name, { current }]) => {
        const { number, hash, time } = current.head;
        return [name, { number, hash, time: moment(time) }] as const;
      });
      return { heads, tokens };
    });

    const blocks = Object.fromEntries(heads);
    terminal.say(`At ${heads.map(([name, { number, time }]) => `${name} block ${number} (${time})`).join(" and ")}`);
    terminal.say();
    show(bridges, tokens);
    const unsound = [...new Set(tokens.filter(({ problems }) => problems.length > 0).map(({ symbol }) => symbol))];
    terminal.say(unsound.length === 0 ? "No shortfall." : `SHORTFALL in ${unsound.join(", ")}.`);
    if (unsound.length > 0) process.exitCode = 1;
    return { ok: unsound.length === 0, blocks, tokens };
  },
});
