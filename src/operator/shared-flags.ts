// The flags that several commands have.
import { CHAIN_NAMES } from "../sdk/chains";
import { option, required, toggle, withDefault } from "./command";
import { invalidFlag, oneOf, readPositiveSeconds, readUrl } from "./flag-values";

function readVariableName(flag: string, text: string): string {
  if (/^[A-Za-z_]\w*$/.test(text) && !/[\da-f]{32}/i.test(text)) return text;
  throw invalidFlag(flag, "expected the name of a variable, never the key itself");
}

export const JSON_FLAG = toggle("Print only JSON on standard output, with amounts as strings of base units");

/** For a command that reads a deployment. */
export const READING_FLAGS = {
  json: JSON_FLAG,
  deployment: option(
    "name",
    "devnet, mainnet, testnet, or a description's path (default: the one that --network is in, or else devnet)",
  ),
};

export const KEY_FLAGS = {
  keyVariable: option(
    "name",
    "The environment variable that holds the key (default, if live: DEPLOYER_PRIVATE_KEY)",
    readVariableName,
  ),
  account: option("name", "On local nodes: a devnet account's number, from 0 to 5, or owner, guardian or treasury"),
};

/** For a command that signs transactions. */
export const SENDING_FLAGS = {
  ...READING_FLAGS,
  ...KEY_FLAGS,
  yes: toggle("Do not ask for confirmation on a live network"),
};

/** For a command that changes a bridge's settings. */
export const CHANGE_FLAGS = {
  ...SENDING_FLAGS,
  safe: toggle("Write the calls as a Safe Transaction Builder file for the owner, whatever the key"),
  dryRun: toggle("List the calls, and neither send nor write them"),
};

export const TOP_UP_FLAG = toggle("Send BridgeLock what it is short of, from the owner's own funds");

export const API_FLAG = option("url", "The REST API's URL, in place of the description's", readUrl);

export const TIMEOUT_FLAG = withDefault(
  "2h",
  option("time", "How long to wait, such as 90s or 10m", (flag, text) => readPositiveSeconds(flag, text) * 1000),
);

export const TOKEN_HELP = "A symbol, or the token's address on any chain";
export const TOKEN_FLAG = required(option("token", TOKEN_HELP));

export const readChain = oneOf(CHAIN_NAMES);
/** `both` is Ethereum and Goliath, whatever other chains there are. */
export const readChains = oneOf([...CHAIN_NAMES, "both", "all"]);
export type ChainChoice = ReturnType<typeof readChains>;

export const CHAINS_FLAG = option(
  "name",
  "A chain, such as ethereum, goliath or base, or all (default: the chain of --network, or else all)",
  readChains,
);

/** For a command that is seldom meant for every chain. See `DeployedBridges.namedEnds`. */
export const NAMED_CHAINS_FLAG = option(
  "name",
  "A chain, such as ethereum, goliath or base, or all. Required, unless --network names the chain",
  readChains,
);

export const ONE_CHAIN_FLAG = option(
  "name",
  "A chain, such as ethereum, goliath or base. Required, unless --network names the chain",
  readChain,
);

export const ROUTES_TO_FLAG = option(
  "name",
  "The chain at the route's other end, or all (default: all)",
  oneOf([...CHAIN_NAMES, "all"]),
);

export const DIRECTION_FLAG = withDefault(
  "both",
  option("name", "outbound (taking transfers), inbound (paying them) or both", oneOf(["outbound", "inbound", "both"])),
);
export type Direction = ReturnType<typeof DIRECTION_FLAG.read>;
