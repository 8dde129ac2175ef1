import { Contract, type ContractRunner, ZeroAddress } from "ethers";

import { getMinimumAmount, type Hex, MAX_UINT128 } from "../../amounts";
import { type BridgeContract, readRoute } from "../bridge-contract";
import { ChainKind } from "../chains";
import { checkChainId } from "../connection";
import { TransferError } from "../errors";
import { lockInterface } from "../interfaces";
import type { NetworkChain } from "../network";
import { isExecutionFailure } from "../node-faults";
import { toPrefixedAddress } from "../prefixed-address";
import type { Rpc } from "../rpc";
import type { Lane } from "./order";
import { unlistedToken } from "./tokens";
import type { TransferRoute } from "./types";

/** The route's terms as the source's bridge has them now. */
export async function readTransferRoute(rpc: Rpc, lane: Lane, token: Hex): Promise<TransferRoute> {
  const { source, dest } = lane;
  await checkChainId(rpc, source);
  const bridge = connect(rpc, source);
  const isDeposit = source.kind === ChainKind.Eth;
  const [route, isPaused, held] = await Promise.all([
    readRoute(bridge, dest.kind, token),
    bridge.isOutboundPaused(),
    // Coin that is still held has reached nobody, so BridgeMint does not count it as bridged in.
    !isDeposit && token === ZeroAddress ? bridge.held(token) : 0n,
  ]);
  if (!route) throw unlistedToken(lane, token);
  return {
    token: toPrefixedAddress(source.kind, token),
    bridgedToken: toPrefixedAddress(dest.kind, route.remoteToken),
    decimals: route.decimals,
    destDecimals: route.remoteDecimals,
    feeRule: route.feeRule,
    minAmount: getMinimumAmount(route.feeRule),
    capacity: isDeposit ? MAX_UINT128 - route.locked : route.locked - held,
    isOpen: route.isOutboundOpen,
    isPaused,
  };
}

/** Whether the bridge refuses a recipient. It also knows the tokens and bridges that a description leaves out. */
export function isReserved(rpc: Rpc, source: NetworkChain, recipient: Hex): Promise<boolean> {
  return connect(rpc, source).isReserved(recipient);
}

function connect(rpc: Rpc, { name, bridge }: NetworkChain): BridgeContract {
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
