import { ZeroAddress } from "ethers";

import { getMinimumAmount, type Hex, MAX_UINT128 } from "../../amounts";
import { readRoute } from "../bridge-contract";
import { ChainKind } from "../chains";
import { checkChainId, type Connection } from "../connection";
import { toPrefixedAddress } from "../prefixed-address";
import { bridgeOn } from "./described-bridge";
import { checkForwarding, readForwardedState } from "./forwarding";
import type { Lane } from "./order";
import { unlistedToken } from "./tokens";
import type { TransferRoute } from "./validation-types";

/** The route's terms as the source's bridge has them now. A forward route's state also depends on the other two. */
export async function readTransferRoute(connection: Connection, lane: Lane, token: Hex): Promise<TransferRoute> {
  const { source, dest, via } = lane;
  await checkChainId(connection.rpc(source), source);
  if (via) await checkForwarding(connection, { source, via, dest });
  const bridge = bridgeOn(connection, source);
  const isDeposit = source.kind === ChainKind.Eth;
  const [route, home, isPaused, held] = await Promise.all([
    readRoute(bridge, dest.kind, token),
    via && readRoute(bridge, via.kind, token),
    bridge.isOutboundPaused(),
    // Coin that is still held has reached nobody, so BridgeMint does not count it as bridged in.
    !isDeposit && token === ZeroAddress ? bridge.held(token) : 0n,
  ]);
  if (!route) throw unlistedToken(lane, token);
  // The route home keeps the ledger for a forward route too.
  const { locked } = home ?? route;
  const state =
    via && home
      ? await readForwardedState(connection, { source, via, dest }, { forward: route, home, isPaused })
      : { isOpen: route.isOutboundOpen, isPaused };
  return {
    token: toPrefixedAddress(source.kind, token),
    bridgedToken: toPrefixedAddress(dest.kind, route.remoteToken),
    decimals: route.decimals,
    destDecimals: route.remoteDecimals,
    feeRule: route.feeRule,
    minAmount: getMinimumAmount(route.feeRule),
    capacity: isDeposit ? MAX_UINT128 - locked : locked - held,
    ...state,
  };
}

/**
 * Whether a bridge that has to send the transfer refuses its recipient. A bridge also knows the tokens and bridges that
 * a description leaves out.
 */
export async function isReserved(connection: Connection, { source, via }: Lane, recipient: Hex): Promise<boolean> {
  const senders = via ? [source, via] : [source];
  return (await Promise.all(senders.map((chain) => bridgeOn(connection, chain).isReserved(recipient)))).includes(true);
}
