/* eslint-disable @typescript-eslint/no-require-imports -- ts-node cannot serve `import()` of a .ts file */
import type { Command } from "../operator/command";
import { LINT_SUMMARY } from "./commands/lint-flags";

export interface CatalogueEntry {
  /** What follows `goliath-bridge`. */
  name: string;
  /** Its name as a Hardhat task, if it is one. */
  task: string | undefined;
  summary: string;
  /** A command's file is loaded only to run it or to show its flags. */
  load(): Command;
}

/** A name with a prefix, such as `bridge:pause`, is a Hardhat task too. The file's default export is the command. */
function entry(fullName: string, summary: string, file: () => unknown): CatalogueEntry {
  const name = fullName.replace(/^\w+:/, "");
  const load = (): Command => (file() as { default: Command }).default;
  return { name, task: name === fullName ? undefined : fullName, summary, load };
}

/** Every command, in the order of the help. */
// prettier-ignore
export const CATALOGUE: readonly CatalogueEntry[] = [
  entry("node", "Runs one local chain: the simulated Goliath, or an Ethereum to go with it", () => require("./commands/node")),
  entry("bridge:dev", "Runs both chains, the bridge's contracts, the relayer and its API on this machine", () => require("./commands/dev")),
  entry("xcn:lint", LINT_SUMMARY, () => require("./commands/lint")),
  entry("xcn:balance", "Shows a balance over RPC and inside the EVM", () => require("../operator/commands/balance")),
  entry("xcn:convert", "Converts between XCN, tinyxcn and RPC units", () => require("../operator/commands/convert")),

  entry("bridge:quote", "Shows a transfer's fee and what would arrive", () => require("../operator/commands/quote")),
  entry("bridge:send", "Sends a transfer and follows it", () => require("../operator/commands/send")),
  entry("bridge:status", "Shows a transfer, or the bridge's settings", () => require("../operator/commands/status")),
  entry("bridge:history", "Lists an address's transfers", () => require("../operator/commands/history")),
  entry("bridge:retry", "Pays a held payout, or lists those that are held", () => require("../operator/commands/retry")),

  entry("deploy", "Deploys the bridge on both chains, or writes its starting parameter files", () => require("../operator/commands/deploy")),
  entry("relay", "Delivers transfers, and serves the REST API", () => require("./commands/relay")),
  entry("attest", "Signs the transfers that this machine's own nodes confirm", () => require("./commands/attest")),
  entry("guard", "Pauses every bridge when this machine's own nodes show a theft or a deep reorg", () => require("./commands/guard")),
  entry("reindex", "With the service stopped, clears its index and its halts, and keeps the intents", () => require("./commands/reindex")),
  entry("reconcile", "After a deep reorg, says what differs and who is owed what, and prepares the calls that settle it", () => require("./commands/reconcile")),
  entry("backup", "Copies a relayer's or an attester's database to a file, while the service runs", () => require("./commands/backup")),
  entry("restore", "Fills a new database from a backup", () => require("./commands/restore")),

  entry("bridge:add-token", "Lists an Ethereum token", () => require("../operator/commands/add-token")),
  entry("bridge:set-limits", "Sets a token's rate limit on payouts", () => require("../operator/commands/set-limits")),
  entry("bridge:set-fees", "Sets a token's fee and minimums", () => require("../operator/commands/set-fees")),
  entry("bridge:set-delays", "Sets how long payouts are held, and how soon transfers may be returned", () => require("../operator/commands/set-delays")),
  entry("bridge:set-payout-gas", "Sets the gas that a payout may use", () => require("../operator/commands/set-payout-gas")),
  entry("bridge:fund-reserve", "Adds XCN to Goliath's reserve", () => require("../operator/commands/fund-reserve")),
  entry("bridge:collect-fees", "Sends the fees to the treasury", () => require("../operator/commands/collect-fees")),
  entry("bridge:withdraw-surplus", "Takes out spare reserve, or what was sent to a bridge by mistake", () => require("../operator/commands/withdraw-surplus")),

  entry("bridge:pause", "Pauses the bridge, as its guardian or owner", () => require("../operator/commands/pause")),
  entry("bridge:unpause", "Lifts a pause, as the owner", () => require("../operator/commands/unpause")),
  entry("bridge:close-route", "Stops one token, and lets the others go on", () => require("../operator/commands/close-route")),
  entry("bridge:open-route", "Opens a token's route again", () => require("../operator/commands/open-route")),
  entry("bridge:void-hold", "Undoes held payouts that were forged, while the bridge is paused", () => require("../operator/commands/void-hold")),
  entry("bridge:suspend-holds", "Keeps every held payout from being paid until the attesters deliver it again", () => require("../operator/commands/suspend-holds")),
  entry("bridge:recover", "Undoes what stolen attester keys did, while the bridges are paused. Not for a reorg", () => require("../operator/commands/recover")),
  entry("bridge:set-attesters", "Changes who signs payouts", () => require("../operator/commands/set-attesters")),
  entry("bridge:set-guardian", "Changes who may pause", () => require("../operator/commands/set-guardian")),
  entry("bridge:set-treasury", "Changes who gets the fees", () => require("../operator/commands/set-treasury")),
  entry("bridge:transfer-ownership", "Offers the bridges to a new owner", () => require("../operator/commands/transfer-ownership")),
  entry("bridge:accept-ownership", "Takes the ownership that was offered", () => require("../operator/commands/accept-ownership")),
  entry("bridge:announce-successor", "Starts the notice of a migration, or calls it off", () => require("../operator/commands/announce-successor")),
  entry("bridge:migrate", "Moves one chain's bridge to a successor, as far as each run can", () => require("../operator/commands/migrate")),
  entry("bridge:audit", "Checks from the chains that all is backed; exits with code 1 if not", () => require("../operator/commands/audit")),
  entry("bridge:backfill", "Recomputes locked amounts from events, and prepares setLockedTokens", () => require("../operator/commands/backfill")),
];
