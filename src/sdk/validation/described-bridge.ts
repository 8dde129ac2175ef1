import type { FunctionFragment } from "ethers";

import type { BridgeMint } from "../../../typechain-types";
import type { BridgeContract } from "../bridge-contract";
import type { Connection } from "../connection";
import { TransferError } from "../errors";
import { leanInterface } from "../lean-interface";
import type { NetworkChain } from "../network";
import { isExecutionFailure } from "../node-faults";

/** Only the views in the lean ABI can be called, and only on the latest block. */
export type BridgeViews = BridgeContract & Pick<BridgeMint, "reserve">;

/** A chain's bridge, for reading. A call fails as a mismatch if the description's address holds something else. */
export function bridgeOn(connection: Connection, chain: NetworkChain): BridgeViews {
  const { name, bridge } = chain;
  const rpc = connection.rpc(chain);
  const noBridge = (cause?: unknown): TransferError =>
    new TransferError(
      `${bridge} on ${name} is not a bridge of this package. Check the RPC URL, or use the network "mainnet" or ` +
        `"testnet" for the public bridge`,
      "DEPLOYMENT_MISMATCH",
      {},
      { cause },
    );
  const call = async (view: FunctionFragment, args: unknown[]): Promise<unknown> => {
    const data = leanInterface().encodeFunctionData(view, args.slice(0, view.inputs.length));
    const answer = await rpc<string>("eth_call", [{ to: bridge, data }, "latest"]).catch((error: unknown) => {
      throw isExecutionFailure(error) ? noBridge(error) : error;
    });
    if (!answer || answer === "0x") throw noBridge();
    const result = leanInterface().decodeFunctionResult(view, answer);
    return result.length === 1 ? result[0] : result;
  };
  // ethers' `Contract` would do the same, and would bring its providers into an app's bundle.
  const views: Record<string, unknown> = {};
  leanInterface().forEachFunction((view) => {
    if (view.constant) views[view.name] = (...args: unknown[]) => call(view, args);
  });
  return views as unknown as BridgeViews;
}
