export type { KeySource } from "../chain/signer-field";
export type { AttesterOptions, GuardOptions, RelayerOptions } from "./config";
export { loadAttesterOptions, loadGuardOptions, loadRelayerOptions } from "./config-file";
export type { Service, StartOptions } from "./service";
export { startAttester } from "./start-attester";
export { startGuard } from "./start-guard";
export { startRelayer } from "./start-relayer";
