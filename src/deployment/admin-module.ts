import { connectBridge, FORWARDING_VERSION, readVersion } from "../sdk/bridge-contract";
import { BRIDGE_NAMES } from "./bridge-job";
import { type DeployTarget, settledBlock } from "./deploy-target";
import type { DeployedContract } from "./record";

/** The contract that the recorded bridge's constructor created, as verifying its source needs it. Version 1 has none. */
export async function findAdminModule(
  target: DeployTarget,
): Promise<Omit<DeployedContract, "blockNumber"> | undefined> {
  const { node, record } = target;
  const recorded = record.data.contracts[BRIDGE_NAMES[node.network.side]];
  if (recorded === undefined) return undefined;
  const bridge = connectBridge(recorded.address, node.provider);
  const blockTag = await settledBlock(target);
  if ((await readVersion(bridge, blockTag)) < FORWARDING_VERSION) return undefined;

  const { adminModule, localChain, defaultChain } = await bridge.getIdentity({ blockTag });
  // After the setup, BridgeMint takes its home chain's id, and passes that on too.
  const args = [Number(localChain), Number(defaultChain), ...recorded.args.slice(1)];
  return {
    contract: `${recorded.contract}Admin`,
    address: adminModule,
    args,
    transactionHash: recorded.transactionHash,
  };
}
