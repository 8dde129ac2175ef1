/**
 * Init code that returns `address.balance` as a contract sees it: PUSH20, BALANCE, then MSTORE and RETURN of that word.
 * An `eth_call` with no recipient runs it, so nothing is deployed.
 */
export function balanceProbe(address: string): string {
  return `0x73${address.slice(2)}3160005260206000f3`;
}
