import { ZeroAddress } from "ethers";

import { BridgeMint__factory } from "../../typechain-types";
import { COIN_DECIMALS } from "../amounts/units";
import { readSettings } from "../deployment/bridge-state";
import { defaultChainOf } from "../deployment/bridged-chains";
import { describeFees, describeRateLimit, figure, span } from "../deployment/figures";
import { shortPath } from "../files/short-path";
import { readVersion } from "../sdk/bridge-contract";
import { CHAINS } from "../sdk/chains";
import type { BridgeEnd } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";
import { isForwardRoute, labelOf, listRoutes } from "./named-routes";
import { sortSafeFiles } from "./safe-files";

function directions(outbound: boolean, inbound: boolean): string {
  return [outbound && "outbound", inbound && "inbound"].filter(Boolean).join(" and ") || "no";
}

/** Shows what the operator's commands can change on one bridge. */
export async function showSettings(bridges: DeployedBridges, end: BridgeEnd): Promise<object> {
  const { terminal } = bridges;
  const { name, bridge, described, provider, isLocal } = end;
  const routes = await listRoutes(bridges, end);
  const hasReserve = name === "goliath" || (name !== "ethereum" && routes.some(({ token }) => token === ZeroAddress));
  const settings = {
    chainId: described.chainId,
    bridge: described.bridge,
    isLocal,
    version: await readVersion(bridge),
    owner: await bridge.owner(),
    pendingOwner: await bridge.pendingOwner(),
    successor: await bridge.successor(),
    ...(await readSettings(bridge)),
    isOutboundPaused: await bridge.isOutboundPaused(),
    isInboundPaused: await bridge.isInboundPaused(),
    reserveRpc: hasReserve ? await BridgeMint__factory.connect(described.bridge, provider).reserve() : null,
  };
  const tokens = await Promise.all(
    routes.map(async (route) => {
      const { symbol, token: address, decimals, isOutboundOpen, isInboundOpen, feeRule } = route;
      const limit = isForwardRoute(name, route) ? null : await bridge.getRateLimit(route.chain, address);
      const rateLimit = limit && {
        capacity: limit.capacity,
        windowSeconds: Number(limit.window),
        available: limit.available,
      };
      return { symbol, to: route.to, address, decimals, isOutboundOpen, isInboundOpen, ...feeRule, rateLimit };
    }),
  );

  terminal.table([
    [name, `${described.bridge} on ${isLocal ? "local" : "live"} chain ${described.chainId}`],
    ["  Version", String(settings.version)],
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
    ...(settings.reserveRpc === null
      ? []
      : [["  Reserve", `${figure(settings.reserveRpc, COIN_DECIMALS)} ${CHAINS[name].coin}`]]),
  ]);
  terminal.table([
    ["  Token", "Closed", "Fee to leave", "Pays out"],
    ...tokens.map((token) => [
      `  ${labelOf(bridges, token)}`,
      directions(!token.isOutboundOpen, token.rateLimit !== null && !token.isInboundOpen),
      describeFees(token, token),
      token.rateLimit ? describeRateLimit(token.rateLimit, token) : "by way of ethereum",
    ]),
  ]);
  const safeFiles = await sortSafeFiles(bridges, end);
  for (const path of safeFiles) terminal.say(`  Not executed yet: ${shortPath(path)}`);
  // A script that looks a token up by its symbol finds the route that two chains alone would have.
  const isUsual = ({ to }: { to: string }): boolean => to === defaultChainOf(name);
  return {
    ...settings,
    tokens: tokens.filter(isUsual),
    otherRoutes: tokens.filter((each) => !isUsual(each)),
    safeFiles,
  };
}
