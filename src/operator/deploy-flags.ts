// What `goliath-bridge deploy` and hardhat-deploy's `deploy` task have in common.
import { quote } from "../amounts/errors";
import { OPTIONAL_SPOKES } from "../deployment/bridged-chains";
import { TAGS } from "../deployment/jobs";
import { NETWORKS } from "../deployment/networks";
import type { RunOptions } from "../deployment/open-run";
import { option, toggle, type ValuesOf } from "./command";
import { invalidFlag, listOf, oneOf, readRole } from "./flag-values";

function readWei(flag: string, text: string): bigint {
  if (/^\d+$/.test(text)) return BigInt(text);
  throw invalidFlag(flag, `expected a whole number of wei, but got ${quote(text)}`);
}

export const DEPLOY_FLAGS = {
  tags: option(
    "tags",
    "What to deploy: bridge, xcn (Vault, XcnReceiver and XcnPayout on Goliath), or by default both",
    listOf((_flag, tag) => tag),
  ),
  owner: option(
    "address",
    "With --tags xcn: who is to own them (default: the owner in Goliath's parameters)",
    readRole,
  ),
  with: option(
    "chains",
    "base: add Base to the deployment. Once Base has a record, every run includes it",
    listOf(oneOf(OPTIONAL_SPOKES)),
  ),
  dryRun: toggle("Check, plan and price the deployment, and send nothing"),
  update: toggle(
    "Send, or write for the owner, the changes that bring a finished deployment in line with its parameters",
  ),
  maxfee: option("wei", "The most to pay for a unit of gas, in wei (18 decimals, on Goliath too)", readWei),
  priorityfee: option("wei", "The tip for a unit of gas, in wei", readWei),
  gasprice: option("wei", "Sets both --maxfee and --priorityfee, in wei", readWei),
};

export function runOptionsOf(
  { tags, owner, with: spokes, dryRun, update, maxfee, priorityfee, gasprice }: ValuesOf<typeof DEPLOY_FLAGS>,
  networks: RunOptions["networks"],
): Pick<RunOptions, "networks" | "with" | "tags" | "owner" | "isDryRun" | "isUpdate" | "fees"> {
  const known = [...new Set(networks.flatMap((name) => TAGS[NETWORKS[name].side]))];
  const unknown = tags?.find((tag) => !known.includes(tag));
  if (unknown !== undefined) {
    throw invalidFlag("--tags", `${networks.join(" or ")} has no tag ${quote(unknown)}, only ${known.join(" and ")}`);
  }
  const fees = { maxFeePerGas: maxfee ?? gasprice, maxPriorityFeePerGas: priorityfee ?? gasprice };
  return { networks, with: spokes, tags, owner, isDryRun: dryRun, isUpdate: update, fees };
}
