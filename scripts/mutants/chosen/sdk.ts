import { mutantsOf } from "../mutant";

const VALIDATION = "sdk/validation/validate-transfer";
const TRANSFER = "sdk/transfer/transfer";

// prettier-ignore
export const SDK_MUTANTS = [
  mutantsOf("src/sdk/validation/price.ts", [
    ["the SDK lets more leave than came in", "(isDeposit ? gross - fee : gross) > route.capacity", "false", VALIDATION, "XCN that is still held"],
    ["the SDK promises more than the destination can count", "outputAmount > MAX_UINT128", "false", VALIDATION, "the destination's decimals cannot hold"],
    ["the SDK promises the gross", "atDestination(«price.net»)", "price.gross", VALIDATION, "charges the documented minimum fees"],
  ]),
  mutantsOf("src/sdk/validation/bridge-reader.ts", [
    ["the SDK counts held XCN as bridged in", "locked - held", "locked", VALIDATION, "XCN that is still held"],
    ["the SDK reads another chain's bridge", "await checkChainId(connection.rpc(source), source);", "", VALIDATION, "when the node is another chain's"],
  ]),
  mutantsOf("src/sdk/transfer/same-deployment.ts", [
    ["the SDK sends through a wallet on a copy of the chain", "seen.hash.toLowerCase() === expected", "true", "sdk/transfer/wallet-node", "the last block that both have"],
    ["the SDK trusts another bridge's API", "!isSameAddress(health.bridge, bridge)", "false", "sdk/transfer/same-deployment", "an API of another bridge"],
  ]),
  mutantsOf("src/sdk/transfer/withdraw-by-intent.ts", [
    ["the SDK sends XCN wherever the API says", "!isSameAddress(to, bridge)", "false", TRANSFER, "in place of the bridge"],
  ]),
  mutantsOf("src/sdk/transfer/approvals.ts", [
    ["the SDK approves without limit", 'approval === "max"', "true", TRANSFER, "and never the dust"],
  ]),
  mutantsOf("src/sdk/events.ts", [
    ["the SDK takes another contract's event for the bridge's", "isSameAddress(log.address, bridge)", "true", "sdk/events", "pass over another contract's look-alike"],
  ]),
  mutantsOf("src/sdk/proofs/verify-evm-proof.ts", [
    ["a proof holds under any block", "keccak256(proof.header_data) === blockHash", "true", "sdk/proofs/verify-evm-proof", "under its own block hash alone"],
    ["a proof holds for any log", "isSameBytes(logEntriesOf(found.receipt)[Number(proof.log_index)], proof.log_entry_data)", "true", "sdk/proofs/verify-evm-proof", "binds both indices"],
  ]),
].flat();
