import { existsSync } from "node:fs";

import { descriptionSchema } from "../chain/description";
import { readJsonFile } from "../files/read-json";
import { writeJsonFile } from "../files/write-json";
import type { ChainDeployment } from "../sdk/deployment";
import { BRIDGE_NAMES } from "./bridge-job";
import type { DeployTarget } from "./deploy-target";
import { type BothSides, type SideName, SIDES } from "./parameters";
import type { BridgeSurvey } from "./wiring";

/** Writes what the SDK and the relayer read. What others added to this bridge's description, such as `api`, is kept. */
export function writeDescription(path: string, targets: BothSides<DeployTarget>, sides: BothSides<BridgeSurvey>): void {
  const existing = existsSync(path) ? readJsonFile(path, descriptionSchema) : undefined;
  const kept = SIDES.every((side) => existing?.[side].bridge === sides[side].bridge) ? existing : undefined;
  const describe = (side: SideName): ChainDeployment => {
    const { node, record } = targets[side];
    return {
      chainId: node.network.chainId,
      rpc: node.publishableRpc,
      bridge: sides[side].bridge,
      tokens: { ...kept?.[side].tokens, ...sides[side].tokens },
      startBlock: record.data.contracts[BRIDGE_NAMES[side]]?.blockNumber,
    };
  };
  writeJsonFile(path, { version: 1, ...kept, ethereum: describe("ethereum"), goliath: describe("goliath") });
}
