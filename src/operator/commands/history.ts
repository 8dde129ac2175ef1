import { SIDES } from "../../deployment/parameters";
import type { Action, KeyArguments } from "../../plugin/define-task";
import { OPERATION_STATUSES } from "../../sdk/api-types";
import { DeployedBridges } from "../deployed-bridges";
import { optional, readAddress, readChoice, readInteger } from "../flags";

interface Arguments extends KeyArguments {
  address?: string;
  from?: string;
  status?: string;
  limit: string;
  offset: string;
}

const DIRECTIONS = { ethereum: "ETHEREUM_TO_GOLIATH", goliath: "GOLIATH_TO_ETHEREUM" } as const;

export const run: Action<Arguments> = async (args, terminal, hre) => {
  const given = optional(readAddress, "address", args.address);
  const query = {
    direction: args.from === undefined ? undefined : DIRECTIONS[readChoice("--from", args.from, SIDES)],
    status: args.status === undefined ? undefined : readChoice("--status", args.status, OPERATION_STATUSES),
    limit: readInteger("--limit", args.limit, 1, 100),
    offset: readInteger("--offset", args.offset, 0, 1_000_000),
  };
  const bridges = new DeployedBridges(args, terminal, hre);
  const api = bridges.api();
  const address = given ?? bridges.keys.wallet(await bridges.endOn("ethereum"), "user").address;
  const history = await api.getHistory({ address, ...query });

  const { operations, pagination } = history;
  const rows = operations.map(({ timestamps, direction, amountFormatted, token, status, originTxHash }) => [
    timestamps.depositedAt?.replace(".000", "") ?? "",
    direction.toLowerCase().replace("_to_", " > "),
    `${amountFormatted} ${token}`,
    status,
    originTxHash,
  ]);
  if (rows.length > 0) terminal.table([["Sent at", "Direction", "Amount", "Status", "Transaction"], ...rows]);
  const more = pagination.hasMore ? ` For more, pass --offset ${query.offset + query.limit}` : "";
  terminal.say(`${rows.length} of ${pagination.total} transfers of ${address}.${more}`);
  return { address, ...history };
};
