import { Contract, ZeroAddress } from "ethers";

import { isSameAddress } from "../amounts";
import { bridgedTokenAbi } from "../sdk/abis.generated";
import type { Route } from "../sdk/bridge-contract";
import { CHAINS } from "../sdk/chains";
import type { Deployment } from "../sdk/deployment";
import type { LaneId } from "./lane-id";
import { isOutage } from "./rpc-pool";
import type { Topology } from "./topology";

/** Names tokens for the API. Nothing is ever paid by symbol: the contracts' routes say which token is which. */
export class Symbols {
  private readonly listed: Record<string, string>;
  private readonly learned = new Map<string, string>();

  constructor(
    deployment: Deployment,
    private readonly topology: Topology,
  ) {
    this.listed = { [CHAINS.ethereum.coin]: ZeroAddress, ...deployment.ethereum.tokens };
  }

  /** The symbol of one of the origin's routes: the description's, or else the token's own. */
  async of({ origin, destination }: LaneId, { token, remoteToken }: Route): Promise<string> {
    const [spoke, original, bridged] =
      origin === "ethereum" ? [destination, token, remoteToken] : [origin, remoteToken, token];
    const listed = Object.entries(this.listed).find(([, address]) => isSameAddress(address, original))?.[0];
    if (listed !== undefined) return listed;
    if (bridged === ZeroAddress) return CHAINS[spoke].coin;

    let symbol = this.learned.get(original);
    if (symbol === undefined) {
      // The bridged token's symbol is a string even where the original's is a bytes32.
      const contract = new Contract(bridged, bridgedTokenAbi, this.topology.get(spoke).runner);
      const claimed = await (contract.getFunction("symbol")() as Promise<string>).catch((error: unknown) => {
        if (isOutage(error)) throw error;
        // One route to something that is no token must not stop the indexing of the others.
        return "";
      });
      // A token chooses its own symbol, so one that is odd or that imitates a listed token goes by its address.
      const isTaken = Object.keys(this.listed).some((taken) => taken.toUpperCase() === claimed.toUpperCase());
      symbol = /^[\w.$+-]{1,32}$/.test(claimed) && !isTaken ? claimed : original;
      this.learned.set(original, symbol);
    }
    return symbol;
  }
}
