import type { KeySource } from "../chain/signer-field";
import { ConfigError, parseWith } from "../files/read-text";
import { API_PREFIX } from "./api/paths";
import { type GuardOptions, guardOptionsSchema } from "./config";
import { startFollower } from "./follower";
import { Alarms } from "./guarding/alarms";
import { Guard } from "./guarding/guard";
import { GuardCheckup } from "./guarding/guard-checkup";
import { Pauser } from "./guarding/pauser";
import { Webhook } from "./guarding/webhook";
import { createServer, refuseUnknownRoutes } from "./http/server";
import type { Service, StartOptions } from "./service";
import { HealthCheck } from "./watch/health";
import { registerMonitoring } from "./watch/monitoring-routes";

/** The guard's server takes no bodies. */
const BODY_LIMIT = 1_024;

/** Starts a guard, which follows the chains itself and pauses every bridge when they show a theft or a deep reorg. */
export async function startGuard(options: GuardOptions<KeySource>, start: StartOptions = {}): Promise<Service> {
  const config = parseWith(guardOptionsSchema, options, "The guard's options");
  const key = config.alertOnly ? undefined : config.guardianKey;
  if (key === undefined && !config.alertOnly) throw new ConfigError("guardianKey: missing, and alertOnly is not set");

  return startFollower(
    config,
    (context, indexerOf) => {
      const { chains } = context.topology;
      const webhook = new Webhook(context, config.webhook, config.rpcTimeoutMs);
      const alarms = new Alarms(context, webhook);
      const pausers = key ? chains.map((chain) => new Pauser(context, chain, key)) : [];
      const indexers = chains.map(({ name }) => indexerOf(name));
      const guard = new Guard(context, alarms, webhook, pausers, indexers);

      const server = createServer(context, { bodyLimit: BODY_LIMIT });
      refuseUnknownRoutes(server);
      registerMonitoring(server, context, new HealthCheck(context, config));
      server.get("/", () => ({ service: "goliath-bridge-guard", health: `${API_PREFIX}/health` }));
      return {
        name: "guard",
        server,
        checkup: new GuardCheckup(context, key, () => [
          ...guard.failures.values(),
          ...(webhook.failure ? [webhook.failure] : []),
        ]),
        deliveries: guard.rounds(),
        onSolvency: (spoke, reason, sinceMs) => alarms.setShortfall(spoke, reason, sinceMs),
      };
    },
    start,
  );
}
