import { Contract, type ContractRunner } from "ethers";

import type { BridgeContract } from "../bridge-contract";
import type { Connection } from "../connection";
import { TransferError } from "../errors";
import { lockInterface } from "../interfaces";
import type { NetworkChain } from "../network";
import { isExecutionFailure } from "../node-faults";

/** A chain's bridge, for reading. A call fails as a mismatch if the description's address holds something else. */
export function bridgeOn(connection: Connection, chain: NetworkChain): BridgeContract {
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
  const runner: ContractRunner = {
    provider: null,
    async call({ data }) {
      const answer = await rpc<string>("eth_call", [{ to: bridge, data }, "latest"]).catch((error: unknown) => {
        throw isExecutionFailure(error) ? noBridge(error) : error;
      });
      if (!answer || answer === "0x") throw noBridge();
      return answer;
    },
  };
  return new Contract(bridge, lockInterface(), runner) as unknown as BridgeContract;
}
