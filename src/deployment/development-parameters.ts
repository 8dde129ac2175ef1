import { computeAddress } from "ethers";

import { ROLE_KEYS } from "./development-keys";
import type { BothSides, ParameterFile } from "./parameters";
import { startingParameters } from "./starting-parameters";

/** A local bridge's parameters: the public bridge's tokens, fees and minimums, with limits that stay out of the way. */
export function developmentParameters(): BothSides<ParameterFile> {
  const files = startingParameters("mainnet");
  for (const file of Object.values(files)) {
    for (const role of ["owner", "guardian", "treasury"] as const) file[role] = computeAddress(ROLE_KEYS[role]);
    file.attesters = [computeAddress(ROLE_KEYS.attester)];
    file.threshold = 1;
    for (const token of Object.values(file.tokens)) token.rateLimit = { amount: "1,000,000,000", per: "1h" };
  }
  files.goliath.reserve = "100,000,000";
  return files;
}
