import { formatAmount } from "../../amounts/format";
import { isAccountNumber, isSystemAddress } from "../../amounts/goliath-facts";
import { XCN_EVM_DECIMALS } from "../../amounts/units";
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

/** The same amount as a literal that needs no import, if it is a whole number of tinyxcn. */
export function tinyxcnLiteral(wei: number): string | undefined {
  const tinyxcn = Math.round(wei / CONVERSION_FACTOR);
  // A float holds every digit of these.
  if (!Number.isSafeInteger(tinyxcn) || tinyxcn * CONVERSION_FACTOR !== wei || tinyxcn === 0) return undefined;
  return tinyxcn < 10_000 ? `${tinyxcn}` : `${formatAmount(BigInt(tinyxcn), XCN_EVM_DECIMALS).replace(/\.0$/, "")}e8`;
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

export function wrappedDecimals(token: string, minting: string): string {
  return (
    `${token} says 18 decimals, but ${excerpt(minting)} gives one unit of it for each tinyxcn, which have 8: one XCN ` +
    "shows as 0.0000000001. Give the token 8 decimals, or scale with `Xcn.toRpc` and `Xcn.toTinyxcnDown`."
  );
}

export function tokenRate(rate: number, sale: string): string {
  return (
    `${excerpt(sale)} gives ${Number(rate.toPrecision(6))} units of a token for each tinyxcn, a rate that was meant for wei: ` +
    "of a token with 18 decimals, that is 10^10 times too little. Apply the rate to `Xcn.toRpc(msg.value)`."
  );
}

export function givenRate(name: string, sale: string): string {
  return (
    `${excerpt(sale)} gives tokens for tinyxcn at the rate ${excerpt(name)}. For a token with 18 decimals, a rate that is right ` +
    "on Ethereum gives 10^10 times too little. Apply the rate to `Xcn.toRpc(msg.value)`, or deploy with one 10^10 times as large."
  );
}

export function oraclePrice(meeting: string): string {
  return (
    `${excerpt(meeting)} counts tinyxcn, which have 8 decimals, but the amount comes from dollars and an oracle's price, ` +
    "and has 18 unless the dollars have 8 or fewer. Convert it with `Xcn.toTinyxcnUp`."
  );
}

export function signedGasPrice(name: string, meeting: string): string {
  return (
    `${excerpt(meeting)} counts tinyxcn, but wallets take \`${name}\` from eth_gasPrice, which has 18 decimals: it is 10^10 ` +
    "times too large. Convert it with `Xcn.toTinyxcnUp`, or use `tx.gasprice`."
  );
}

/** @param address The recipient's, if the code fixes it. */
export function newAccount(recipient: string, address: string | undefined): string {
  const burning = "To burn the coin, keep it in a contract that cannot spend it.";
  if (address !== undefined && isSystemAddress(address)) {
    return `${excerpt(recipient)} is a system address. On Goliath paying one halts the whole transaction. ${burning}`;
  }
  if (address !== undefined && isAccountNumber(address)) {
    return `${excerpt(recipient)} is account 0.0.${BigInt(address)} on Goliath, and paying it fails unless that exists. ${burning}`;
  }
  return (
    `${excerpt(recipient)} may have no account yet. On Goliath the payment then has to create one, for up to 800,000 gas, ` +
    "and `transfer` and `send` pass on 2,300, so it fails. Pay with `Xcn.safeSend`, or let the recipient withdraw."
  );
}

export function tinyxcnBroadcast(call: string): string {
  return (
    `${excerpt(call)} becomes a transaction, whose value has 18 decimals, but this is tinyxcn, which have 8: it sends 10^10 ` +
    "times too little. In a script, write `1 ether` for one XCN, and multiply what a contract gives by 1e10."
  );
}

export function dustBroadcast(call: string): string {
  return (
    `${excerpt(call)} becomes a transaction, whose value has 18 decimals. This is under one tinyxcn (10 gwei), so Goliath ` +
    "refuses it. In a script, write `1 ether` for one XCN."
  );
}

export function importNotFound(specifier: string): string {
  return (
    `The import ${excerpt(specifier)} was not found, so amounts that pass through it are not checked. Install the project's ` +
    "dependencies, or add a remapping to remappings.txt or foundry.toml."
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
