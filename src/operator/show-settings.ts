import { ZeroAddress } from "ethers";

import { BridgeMint__factory } from "../../typechain-types";
import { XCN_RPC_DECIMALS } from "../amounts";
import { readSettings } from "../deployment/bridge-state";
import { describeFees, describeRateLimit, figure, span } from "../deployment/figures";
import { shortPath } from "../files/short-path";
import type { BridgeEnd } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";
import { listRoutes } from "./named-routes";
import { sortSafeFiles } from "./safe-files";

function directions(outbound: boolean, inbound: boolean): string {
  return [outbound && "outbound", inbound && "inbound"].filter(Boolean).join(" and ") || "no";
}

/** Shows what the operator's commands can change on one bridge. */
export async function showSettings(bridges: DeployedBridges, end: BridgeEnd): Promise<object> {
  const { terminal } = bridges;
  const { name, bridge, described, provider, isLocal } = end;
  const settings = {
    chainId: described.chainId,
    bridge: described.bridge,
    isLocal,
    owner: await bridge.owner(),
    pendingOwner: await bridge.pendingOwner(),
    successor: await bridge.successor(),
    ...(await readSettings(bridge)),
    isOutboundPaused: await bridge.isOutboundPaused(),
    isInboundPaused: await bridge.isInboundPaused(),
    reserveRpc: name === "goliath" ? await BridgeMint__factory.connect(described.bridge, provider).reserve() : null,
  };
  const tokens = await Promise.all(
    (await listRoutes(bridges, end)).map(async (route) => {
      const { symbol, token: address, decimals, isOutboundOpen, isInboundOpen, feeRule } = route;
      const { capacity, window, available } = await bridge.getRateLimit(route.chain, address);
      const rateLimit = { capacity, windowSeconds: Number(window), available };
      return { symbol, address, decimals, isOutboundOpen, isInboundOpen, ...feeRule, rateLimit };
    }),
  );

  terminal.table([
    [name, `${described.bridge} on ${isLocal ? "local" : "live"} chain ${described.chainId}`],
    ["  Paused", directions(settings.isOutboundPaused, settings.isInboundPaused)],
    ["  Owner", settings.owner],
    ...(settings.pendingOwner === ZeroAddress ? [] : [["  Offered to", settings.pendingOwner]]),
    ...(settings.successor === ZeroAddress ? [] : [["  Moving to", settings.successor]]),
    ["  Guardian", settings.guardian === ZeroAddress ? "none" : settings.guardian],
    ["  Treasury", settings.treasury],
    ["  Attesters", `${settings.threshold} of ${settings.attesters.join(", ")}`],
    ["  Hold delay", span(settings.holdDelaySeconds)],
    ["  Return delay", span(settings.returnDelaySeconds)],
    ["  Payout gas", `${settings.payoutGas.token} for a token, ${settings.payoutGas.coin} for the coin`],
    ...(settings.reserveRpc === null ? [] : [["  Reserve", `${figure(settings.reserveRpc, XCN_RPC_DECIMALS)} XCN`]]),
  ]);
  terminal.table([
    ["  Token", "Closed", "Fee to leave", "Pays out"],
    ...tokens.map((token) => [
      `  ${token.symbol}`,
      directions(!token.isOutboundOpen, !token.isInboundOpen),
      describeFees(token, token),
      describeRateLimit(token.rateLimit, token),
    ]),
  ]);
  const safeFiles = await sortSafeFiles(bridges, end);
  for (const path of safeFiles) terminal.say(`  Not executed yet: ${shortPath(path)}`);
  return { ...settings, tokens, safeFiles };
}
