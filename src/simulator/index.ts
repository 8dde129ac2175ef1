export { createLocalChain, type LocalChain, type LocalChainOptions } from "./local-chain";
export type { RateLimits, RealisticOption } from "./realism";
