import { computeAddress } from "ethers";

import type { OptionalSpoke } from "./bridged-chains";
import { ROLE_KEYS } from "./development-keys";
import type { ParameterFiles } from "./parameters";
import { startingBaseParameters, startingParameters } from "./starting-parameters";

/** A local bridge's parameters: the public bridge's tokens, fees and minimums, with limits that stay out of the way. */
export function developmentParameters(spokes: readonly OptionalSpoke[] = []): ParameterFiles {
  const files: ParameterFiles = startingParameters("mainnet");
  if (spokes.includes("base")) files.base = startingBaseParameters();
  const roomy = { amount: "1,000,000,000", per: "1h" };
  for (const file of Object.values(files)) {
    for (const role of ["owner", "guardian", "treasury"] as const) file[role] = computeAddress(ROLE_KEYS[role]);
    file.attesters = [computeAddress(ROLE_KEYS.attester)];
    file.threshold = 1;
    for (const token of Object.values(file.tokens)) token.rateLimit = { ...roomy };
  }
  for (const { fromEthereum } of Object.values(files.base?.tokens ?? {})) fromEthereum.rateLimit = { ...roomy };
  files.goliath.reserve = "100,000,000";
  return files;
}
