import type { KeySource } from "../chain/signer-field";
import { parseWith } from "../files/read-text";
import { Attester } from "./attesting/attester";
import { createAttesterServer } from "./attesting/attester-server";
import { Quorum } from "./attesting/quorum";
import { type AttesterOptions, attesterOptionsSchema } from "./config";
import { startFollower } from "./follower";
import type { Service, StartOptions } from "./service";
import { Checkup } from "./watch/checkup";
import { HealthCheck } from "./watch/health";

/** Starts an independent attester, which follows the chains itself and signs for relayers that ask. */
export async function startAttester(options: AttesterOptions<KeySource>, start: StartOptions = {}): Promise<Service> {
  const config = parseWith(attesterOptionsSchema, options, "The attester's options");
  return startFollower(
    config,
    (context) => {
      const attester = new Attester(context, config.attesterKey);
      return {
        name: "attester",
        server: createAttesterServer(context, attester, new HealthCheck(context, config), config.api.token),
        checkup: new Checkup(context, { quorum: new Quorum(context, [attester]) }),
        deliveries: {},
      };
    },
    start,
  );
}
