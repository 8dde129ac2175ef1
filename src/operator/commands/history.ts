import type { ApiClient, HistoryQuery } from "../../sdk/api/create-api-client";
import { type Direction, type Operation, OPERATION_STATUSES, type OperationHistory } from "../../sdk/api-types";
import type { ChainName } from "../../sdk/chains";
import { defineCommand, option, positional, withDefault } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { integerIn, invalidFlag, oneOf, readAddress } from "../flag-values";
import { API_FLAG, KEY_FLAGS, readChain, READING_FLAGS } from "../shared-flags";

const MAX_PAGE = 100;

/** Empty if neither end is named. */
function directionsOf(bridges: DeployedBridges, from: ChainName | undefined, to: ChainName | undefined): Direction[] {
  if ((from ?? to) === undefined) return [];
  if (from === to) throw invalidFlag("--to", "it is the same chain as --from");
  const origins = from ? [bridges.described(from, "--from")] : bridges.names;
  const destinations = to ? [bridges.described(to, "--to")] : bridges.names;
  return origins.flatMap((origin) =>
    destinations.filter((name) => name !== origin).map((name) => `${origin}_to_${name}`.toUpperCase() as Direction),
  );
}

/** The API filters by one direction, so several are each read as far as the page could reach, and merged. */
async function readPage(
  api: ApiClient,
  query: HistoryQuery & { limit: number; offset: number },
  directions: Direction[],
): Promise<OperationHistory> {
  if (directions.length <= 1) return api.getHistory({ ...query, direction: directions[0] });
  const { limit, offset } = query;
  const found: Operation[] = [];
  let total = 0;
  for (const direction of directions) {
    for (let read = 0, hasMore = true; hasMore && read < offset + limit; read += MAX_PAGE) {
      const { operations, pagination } = await api.getHistory({ ...query, direction, limit: MAX_PAGE, offset: read });
      found.push(...operations);
      if (read === 0) total += pagination.total;
      hasMore = pagination.hasMore;
    }
  }
  found.sort((a, b) => (b.timestamps.depositedAt ?? "").localeCompare(a.timestamps.depositedAt ?? ""));
  const pagination = { total, limit, offset, hasMore: offset + limit < total };
  return { operations: found.slice(offset, offset + limit), pagination };
}

export default defineCommand({
  flags: {
    ...READING_FLAGS,
    ...KEY_FLAGS,
    api: API_FLAG,
    address: positional("A sender or recipient (default: the key's address)", readAddress),
    from: option("name", "Only transfers that left this chain, such as goliath", readChain),
    to: option("name", "Only transfers to this chain", readChain),
    status: option("name", "Only transfers with this status, such as DELAYED", oneOf(OPERATION_STATUSES)),
    limit: withDefault("10", option("number", "How many to list, up to 100", integerIn(1, MAX_PAGE))),
    offset: withDefault("0", option("number", "How many of the newest to skip", integerIn(0, 1_000_000))),
  },

  async run(args, context) {
    const { terminal } = context;
    const { from, status, limit, offset } = args;
    const bridges = new DeployedBridges(args, context);
    const api = bridges.api();
    const address = args.address ?? bridges.keys.wallet(await bridges.endOn("ethereum"), "user").address;
    const history = await readPage(api, { address, status, limit, offset }, directionsOf(bridges, from, args.to));

    const { operations, pagination } = history;
    const rows = operations.map(({ timestamps, direction, amountFormatted, token, status, originTxHash }) => [
      timestamps.depositedAt?.replace(".000", "") ?? "",
      direction.toLowerCase().replace("_to_", " > "),
      `${amountFormatted} ${token}`,
      status,
      originTxHash,
    ]);
    if (rows.length > 0) terminal.table([["Sent at", "Direction", "Amount", "Status", "Transaction"], ...rows]);
    const more = pagination.hasMore ? ` For more, pass --offset ${offset + limit}` : "";
    terminal.say(`${rows.length} of ${pagination.total} transfers of ${address}.${more}`);
    return { address, ...history };
  },
});
