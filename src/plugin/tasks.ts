import type { ConfigurableTaskDefinition as Task } from "hardhat/types";

import type { TaskName } from "../operator/commands";
import { defineTask } from "./define-task";

const TOKEN = "A symbol, or the token's address on either chain";
const BOTH_CHAINS = "ethereum, goliath or both (default: the chain of --network, or else both)";
const DIRECTION = "outbound (taking transfers), inbound (paying them) or both (the default)";
const PER = "The time over which the rate limit refills, such as 12h or 1d";
const TIMEOUT = "How long to wait, such as 10m (default: 2h)";

function readingTask(name: TaskName, description: string): Task {
  return defineTask(name, description).addOptionalParam(
    "deployment",
    "devnet, mainnet, testnet, or a description's path (default: the one that --network is in, or else devnet)",
  );
}

function withApi(task: Task): Task {
  return task.addOptionalParam("api", "The REST API's URL, in place of the description's");
}

function withKey(task: Task): Task {
  return task
    .addOptionalParam("keyVariable", "The variable that holds the key (default, if live: DEPLOYER_PRIVATE_KEY)")
    .addOptionalParam("account", "On local nodes: a devnet account's number, or owner, guardian or treasury");
}

function sendingTask(name: TaskName, description: string): Task {
  return withKey(readingTask(name, description)).addFlag("yes", "Do not ask for confirmation on a live network");
}

function operatorTask(name: TaskName, description: string): Task {
  return sendingTask(name, description)
    .addFlag("safe", "Write the calls as a Safe Transaction Builder file for the owner, whatever the key")
    .addFlag("dryRun", "List the calls, and neither send nor write them");
}

function withOrder(task: Task): Task {
  return task
    .addOptionalParam("amount", "Required. In whole tokens, the fee included, such as 0.5 or 1,000.00")
    .addOptionalParam("token", `Required. ${TOKEN}`)
    .addOptionalParam("from", "ethereum or goliath (default: the chain of --network, or else ethereum)");
}

function withFees(task: Task, subject: string): Task {
  return task
    .addOptionalParam("feeBps", `The fee of ${subject}, in hundredths of a percent`)
    .addOptionalParam("minFee", `The least fee of ${subject}, in whole tokens`)
    .addOptionalParam("minAmount", `The least amount of ${subject}, in whole tokens`);
}

withOrder(readingTask("bridge:quote", "Shows a transfer's fee and what would arrive"));

withOrder(withApi(sendingTask("bridge:send", "Sends a transfer and follows it")))
  .addOptionalParam("recipient", "Who is paid on the other chain (default: the sender)")
  .addOptionalParam("memo", "Up to 256 bytes of text, which is only logged")
  .addOptionalParam("timeout", TIMEOUT)
  .addFlag("noWait", "Return once the transfer is mined on the chain that it leaves");

withApi(readingTask("bridge:status", "Shows a transfer, or the bridge's settings"))
  .addOptionalPositionalParam("transfer", "A transaction's hash or a transfer's id. Without it: the bridge's settings")
  .addOptionalParam("logIndex", "Picks one of several transfers in a transaction")
  .addFlag("wait", "Follow the transfer until it arrives, and exit with code 1 if it does not")
  .addOptionalParam("timeout", TIMEOUT);

withKey(withApi(readingTask("bridge:history", "Lists an address's transfers")))
  .addOptionalPositionalParam("address", "A sender or recipient (default: the key's address)")
  .addOptionalParam("from", "Only transfers that left this chain: ethereum or goliath")
  .addOptionalParam("status", "Only transfers with this status, such as DELAYED")
  .addOptionalParam("limit", "How many to list, up to 100", "10")
  .addOptionalParam("offset", "How many of the newest to skip", "0");

sendingTask("bridge:retry", "Pays a held payout, or lists those that are held")
  .addOptionalPositionalParam("transfer", "The hash of the transaction that sent it. Without it: a list of the holds")
  .addFlag("all", "Retry every hold that can be paid now");

withFees(withApi(operatorTask("bridge:add-token", "Lists an Ethereum token")), "a withdrawal")
  .addOptionalParam("token", "Required. The ERC-20's address on Ethereum")
  .addOptionalParam("rateLimit", "Required. The most that each chain pays out at once, in whole tokens")
  .addOptionalParam("per", `${PER} (default: 1d)`)
  .addOptionalParam("symbol", "What the description calls it (default: its own symbol)")
  .addOptionalParam("amount", "Ends with a first transfer of this much, to the sender")
  .addOptionalParam("timeout", TIMEOUT);

operatorTask("bridge:pause", "Pauses the bridge, as its guardian or owner")
  .addOptionalParam("chain", BOTH_CHAINS)
  .addOptionalParam("direction", DIRECTION);

operatorTask("bridge:unpause", "Lifts a pause, as the owner")
  .addOptionalParam("chain", BOTH_CHAINS)
  .addOptionalParam("direction", DIRECTION);

operatorTask("bridge:set-limits", "Sets a token's rate limit on payouts")
  .addOptionalParam("token", `Required. ${TOKEN}`)
  .addOptionalParam("chain", BOTH_CHAINS)
  .addOptionalParam("rateLimit", "The most that the chain pays out at once, in whole tokens. More is held")
  .addOptionalParam("per", PER);

withFees(operatorTask("bridge:set-fees", "Sets a token's fee and minimums"), "a transfer")
  .addOptionalParam("token", `Required. ${TOKEN}`)
  .addOptionalParam("chain", "The chain that the transfers leave: ethereum, goliath or both (default: --network's)");

operatorTask("bridge:set-attesters", "Changes who signs payouts")
  .addOptionalParam("attesters", "The whole new set: addresses with commas between them")
  .addOptionalParam("add", "Addresses to add to the set")
  .addOptionalParam("remove", "Addresses to take out of the set")
  .addOptionalParam("threshold", "How many must sign (default: as many as now)")
  .addOptionalParam("chain", BOTH_CHAINS);

operatorTask("bridge:fund-reserve", "Adds XCN to Goliath's reserve")
  .addOptionalParam("amount", "The XCN to add")
  .addOptionalParam("upTo", "In place of --amount: the XCN that the reserve should have, which is safe to repeat");

operatorTask("bridge:collect-fees", "Sends the fees to the treasury")
  .addOptionalParam("token", `${TOKEN} (default: all)`)
  .addOptionalParam("chain", BOTH_CHAINS);

readingTask("bridge:audit", "Checks from the chains that all is backed; exits with code 1 if not");

sendingTask("bridge:backfill", "Recomputes locked amounts from events, and prepares setLockedTokens")
  .addOptionalParam("chain", BOTH_CHAINS)
  .addOptionalParam("predecessors", "Descriptions of the bridges whose funds this one took over, with commas between")
  .addFlag("send", "Send the call with the owner's key, in place of writing a Safe file");

withKey(readingTask("xcn:balance", "Shows a balance over RPC and inside the EVM")).addOptionalPositionalParam(
  "address",
  "An account on Goliath (default: the key's, or the network's first)",
);

defineTask("xcn:convert", "Converts between XCN, tinyxcn and RPC units")
  .addOptionalPositionalParam("amount", "Required. Such as 1.5, 150000000 or 1.5e18")
  .addOptionalParam("from", "The amount's unit: xcn, tinyxcn (8 decimals) or rpc (18)", "xcn");
