import { OPERATION_STATUSES } from "../../sdk/api-types";
import { defineCommand, option, positional, withDefault } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { integerIn, oneOf, readAddress } from "../flag-values";
import { API_FLAG, KEY_FLAGS, READING_FLAGS, readSide } from "../shared-flags";

const DIRECTIONS = { ethereum: "ETHEREUM_TO_GOLIATH", goliath: "GOLIATH_TO_ETHEREUM" } as const;

export default defineCommand({
  flags: {
    ...READING_FLAGS,
    ...KEY_FLAGS,
    api: API_FLAG,
    address: positional("A sender or recipient (default: the key's address)", readAddress),
    from: option("name", "Only transfers that left this chain: ethereum or goliath", readSide),
    status: option("name", "Only transfers with this status, such as DELAYED", oneOf(OPERATION_STATUSES)),
    limit: withDefault("10", option("number", "How many to list, up to 100", integerIn(1, 100))),
    offset: withDefault("0", option("number", "How many of the newest to skip", integerIn(0, 1_000_000))),
  },

  async run(args, context) {
    const { terminal } = context;
    const { from, status, limit, offset } = args;
    const bridges = new DeployedBridges(args, context);
    const api = bridges.api();
    const address = args.address ?? bridges.keys.wallet(await bridges.endOn("ethereum"), "user").address;
    const history = await api.getHistory({ address, direction: from && DIRECTIONS[from], status, limit, offset });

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
