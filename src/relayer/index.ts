export type { KeySource } from "../chain/signer-field";
export type { AttesterOptions, RelayerOptions } from "./config";
export { loadAttesterOptions, loadRelayerOptions } from "./config-file";
export type { Service, StartOptions } from "./follower";
export { startAttester } from "./start-attester";
export { startRelayer } from "./start-relayer";
