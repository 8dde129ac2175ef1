import type { FeeRule } from "../amounts";
import { figure, inTokens, span, type Unit } from "../amounts/figures";
import type { TokenParameters } from "./parameters";

export { figure, inTokens, span };

export function moment(unixSeconds: number): string {
  return new Date(unixSeconds * 1000).toISOString().replace(".000", "");
}

export function describeFees({ feeBps, minFee, minAmount }: Omit<FeeRule, "step">, unit: Unit): string {
  return `${figure(BigInt(feeBps), 2)}%, at least ${inTokens(minFee, unit)}, on ${inTokens(minAmount, unit)} or more`;
}

export function describeRateLimit({ capacity, windowSeconds }: TokenParameters["rateLimit"], unit: Unit): string {
  return `${inTokens(capacity, unit)} per ${span(windowSeconds)}`;
}

export function describeOpenness(route: Pick<TokenParameters, "isInboundOpen" | "isOutboundOpen">): string {
  const word = (isOpen: boolean): string => (isOpen ? "open" : "closed");
  return `inbound ${word(route.isInboundOpen)}, outbound ${word(route.isOutboundOpen)}`;
}
