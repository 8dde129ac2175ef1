import { excerpt } from "../finding";
import { CONVERSION_FACTOR, isNear } from "./quantity";

const TINYXCN_PER_XCN = 1e8;
const LIBRARY = "goliath-bridge/contracts/xcn/Xcn.sol";

function replacementFor(wei: number): string {
  const exact = wei / CONVERSION_FACTOR;
  const tinyxcn = Math.round(exact);
  if (!isNear(tinyxcn, exact)) return "a whole number of tinyxcn (the smallest amount is 1, which is 10 gwei)";
  const xcn = tinyxcn / TINYXCN_PER_XCN;
  const grouped = (whole: number): string => whole.toLocaleString("en-US").replaceAll(",", "_");
  if (xcn === 1) return "`Xcn.ONE_XCN`";
  if (Number.isInteger(xcn)) return `\`${grouped(xcn)} * Xcn.ONE_XCN\``;
  if (TINYXCN_PER_XCN % tinyxcn === 0) return `\`Xcn.ONE_XCN / ${grouped(TINYXCN_PER_XCN / tinyxcn)}\``;
  return `\`${grouped(tinyxcn)}\``;
}

export function weiConstant(literal: string, value: number, place: string, meeting: string): string {
  return (
    `${excerpt(literal)}${place} has 18 decimals, but ${excerpt(meeting)} counts tinyxcn, which have 8: it is 10^10 ` +
    `times too large. Replace it with ${replacementFor(value)}. \`Xcn.ONE_XCN\` is 1e8, from ${LIBRARY}.`
  );
}

export function rpcAsTinyxcn(meeting: string): string {
  return (
    `${excerpt(meeting)} uses an amount that is scaled to 18 decimals where the EVM counts tinyxcn, which have 8: it ` +
    "is 10^10 times too large. Leave it unscaled, or convert it with `Xcn.toTinyxcnExact`."
  );
}

export function scaledDownTwice(operation: string): string {
  return (
    `${excerpt(operation)} divides by 10^10 an amount that is tinyxcn already: the relay converted it on the way in. ` +
    "Use it as it is, or `Xcn.toRpc` for 18 decimals."
  );
}

export function scaledUpTwice(operation: string): string {
  return `${excerpt(operation)} multiplies by 10^10 an amount that has 18 decimals already. Use it as it is.`;
}

export function tokenFactor(operation: string): string {
  return (
    `${excerpt(operation)} applies the 10^10 factor to a token amount. The factor is for native XCN only, and a token ` +
    "keeps its own decimals. Use the amount as it is."
  );
}

export function eventUnit(event: string, field: string): string {
  const stem = field.replace(/^(_*)(?:wei|eth|ether|wad)$|(?:In)?(?:Wei|Eth|Ether|ETH|Xcn|XCN|Rpc)$/, "$1");
  const name = /[a-z]/i.test(stem) ? stem : `${stem}amount`;
  return (
    `Event ${event} carries tinyxcn (8 decimals) in ${field === "" ? "an unnamed field" : `\`${field}\``}, which an ` +
    `app will read as 18 decimals. Name it \`${name}Tinyxcn\`.`
  );
}
