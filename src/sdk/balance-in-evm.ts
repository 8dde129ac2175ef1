/**
 * Init code that returns an account's balance as a contract sees it, times `factor`. An `eth_call` with no recipient
 * runs it, so it needs no contract: PUSH20 account, BALANCE, PUSH8 factor, MUL, and return the word.
 */
export function balanceProbe(account: string, factor = 1n): string {
  return `0x73${account.slice(2)}3167${factor.toString(16).padStart(16, "0")}0260005260206000f3`;
}
