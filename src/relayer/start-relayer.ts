import type { KeySource } from "../chain/signer-field";
import { ConfigError, parseWith } from "../files/read-text";
import { createApiServer } from "./api/api-server";
import { Attester } from "./attesting/attester";
import { Quorum } from "./attesting/quorum";
import { RemoteAttester } from "./attesting/remote-attester";
import type { AttesterClient } from "./attesting/requests";
import { BackingWatch } from "./backing/backing-watch";
import { type RelayerConfig, type RelayerOptions, relayerOptionsSchema } from "./config";
import type { Context } from "./context";
import { Lane } from "./delivery/lane";
import { DeliveryScheduler } from "./delivery/scheduler";
import { Submitter } from "./delivery/submitter";
import { startFollower } from "./follower";
import type { Service, StartOptions } from "./service";
import { Checkup } from "./watch/checkup";
import { OverdueWatch } from "./watch/overdue";

function attestersOf(context: Context, { attesterKey, attesters, rpcTimeoutMs }: RelayerConfig): AttesterClient[] {
  const options = { timeoutMs: rpcTimeoutMs, signal: context.signal };
  const remote = attesters.map((attester, index) => new RemoteAttester(`attester ${index + 1}`, attester, options));
  if (attesterKey !== undefined) return [new Attester(context, attesterKey), ...remote];
  if (remote.length === 0) throw new ConfigError("attesterKey: missing, and there are no attesters to ask instead");
  return remote;
}

/** Starts the relayer and its REST API, which is at `${url}/api/v1`. */
export async function startRelayer(options: RelayerOptions<KeySource>, start: StartOptions = {}): Promise<Service> {
  const config = parseWith(relayerOptionsSchema, options, "The relayer's options");
  const submitterAddress = (await config.submitterKey.getAddress()).toLowerCase();

  return startFollower(
    config,
    async (context, indexerOf) => {
      const { topology } = context;
      const quorum = new Quorum(context, attestersOf(context, config));
      const deliveries = topology.chains.map((chain) => {
        const destination = indexerOf(chain.name);
        const lanes = topology
          .peersOf(chain.name)
          .map(
            ({ name }) => new Lane(context, config, quorum, submitterAddress, { origin: indexerOf(name), destination }),
          );
        const scheduler = new DeliveryScheduler(
          context,
          destination,
          new Submitter(context, chain, config, submitterAddress),
          lanes,
        );
        return [`deliver to ${chain.name}`, () => scheduler.round()] as const;
      });
      const backing = new BackingWatch(context, indexerOf);
      return {
        name: "API",
        server: await createApiServer(context, config, quorum, new OverdueWatch(context, config)),
        checkup: new Checkup(context, { quorum, submitterAddress, submitterKey: config.submitterKey }),
        deliveries: Object.fromEntries(deliveries),
        chores: config.api.explorer ? { backing: () => backing.round() } : undefined,
      };
    },
    start,
  );
}
