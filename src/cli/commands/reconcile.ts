import { existsSync } from "node:fs";

import { defineCommand, option, toggle } from "../../operator/command";
import { DeployedBridges } from "../../operator/deployed-bridges";
import { invalidFlag } from "../../operator/flag-values";
import { PREDECESSORS_FLAG } from "../../operator/ledger/predecessors";
import { reconcile } from "../../operator/recovery/reconcile";
import type { Signed } from "../../operator/recovery/revocations";
import { SENDING_FLAGS, TOP_UP_FLAG } from "../../operator/shared-flags";
import { loadConfiguredDeployment } from "../../relayer/config-file";
import { isPostgresUrl } from "../../relayer/store/database";
import { Store } from "../../relayer/store/store";

/** Every payout and return that the relayer may have had signed, and has not seen settled. */
async function readUnlanded(location: string): Promise<Signed[]> {
  if (!isPostgresUrl(location) && !existsSync(location)) return [];
  const store = await Store.open(location);
  try {
    const unlanded: Signed[] = [];
    for (const operation of await store.queries.unsettled()) {
      const { key, destination: chain, destinationToken: token, output: amount } = operation;
      // Only a transfer that is stuck is ever returned.
      const first = operation.status === "DELAYED" ? await store.queries.firstLegOf(operation) : undefined;
      // An intent's recipient is on no chain, and Goliath, where intents start, has no reorgs.
      const parties = operation.needsIntent ? [] : [operation.recipient, first?.sender];
      unlanded.push(...parties.flatMap((recipient) => (recipient ? { chain, key, token, amount, recipient } : [])));
    }
    return unlanded;
  } finally {
    await store.close();
  }
}

export default defineCommand({
  flags: {
    ...SENDING_FLAGS,
    config: option(
      "file",
      "The relayer's config file, in place of --deployment. Its database shows what else was signed",
    ),
    predecessors: PREDECESSORS_FLAG,
    topUp: TOP_UP_FLAG,
    send: toggle("Send the calls with the owner's key, in place of writing Safe files"),
  },

  async run(args, context) {
    if (args.config === undefined) return reconcile(new DeployedBridges(args, context), { ...args, unlanded: [] });
    if (args.deployment !== undefined) throw invalidFlag("--config", "pass it or --deployment, not both");
    const { deployment, database } = loadConfiguredDeployment(args.config);
    const chosen = { path: args.config, deployment, isDevnet: false, hasOwnUrls: true, network: undefined };
    const bridges = new DeployedBridges({ ...args, chosen }, context);
    return reconcile(bridges, { ...args, unlanded: await readUnlanded(database) });
  },
});
