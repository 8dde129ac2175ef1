import { ZeroAddress } from "ethers";

import { BridgeMint__factory } from "../../typechain-types";
import { XCN_RPC_DECIMALS } from "../amounts";
import { describeFees, describeRateLimit, figure, span } from "../deployment/figures";
import type { BridgeEnd } from "./bridge-end";
import type { DeployedBridges } from "./deployed-bridges";
import { listRoutes } from "./named-routes";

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
    guardian: await bridge.guardian(),
    treasury: await bridge.treasury(),
    attesters: [...(await bridge.getAttesters())],
    threshold: Number(await bridge.threshold()),
    isOutboundPaused: await bridge.isOutboundPaused(),
    isInboundPaused: await bridge.isInboundPaused(),
    holdDelaySeconds: Number(await bridge.holdDelay()),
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
    ["  Guardian", settings.guardian === ZeroAddress ? "none" : settings.guardian],
    ["  Treasury", settings.treasury],
    ["  Attesters", `${settings.threshold} of ${settings.attesters.join(", ")}`],
    ["  Hold delay", span(settings.holdDelaySeconds)],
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
  return { ...settings, tokens };
}
