// Aim these at tests under test/bridge and test/xcn. The other tests deploy the committed bindings' bytecode.
import { mutantsOf } from "../mutant";

// prettier-ignore
export const CONTRACT_MUTANTS = [
  mutantsOf("contracts/bridge/base/Attesters.sol", [
    ["one signature is enough", "length / SIGNATURE_LENGTH < «needed»", "1", "bridge/attesters", "refuse too few signatures"],
    ["one attester counts twice", "signer > previous", "signer >= previous", "bridge/attesters", "refuse a repeated signer"],
    ["a stranger's signature counts", "signer == first || _isAttester[signer]", "true", "bridge/attesters", "refuse an outsider's signature"],
    ["a pause stops no payout", "require(«!isPaused»,", "true", "bridge/fin-transfer", "waits while inbound transfers are paused"],
  ]),
  mutantsOf("contracts/bridge/base/Roles.sol", [
    ["a removed attester still counts", "_isAttester[_attesters[i]] = false;", "", "bridge/attesters", "stop counting a removed signer"],
    ["the threshold may be zero", "newThreshold != 0", "true", "bridge/attesters", "with a threshold that they can meet"],
  ]),
  mutantsOf("contracts/bridge/base/Admission.sol", [
    ["a nonce is paid twice", "!_isReopened[key] && !_isSuspended(tally.chain, nonce)", "false", "bridge/fin-transfer", "only once, also under fresh signatures"],
    ["a revoked payout is paid", "if («_isRevoked(key, _fingerprint(amount, party))»)", "false", "bridge/correct-nonces", "revokes a signed payout or return"],
    ["a nonce pays another route's token", "accepted.token != tally.token", "false", "bridge/fin-transfer", "refuses what the route or the ledger cannot accept"],
    ["a successor pays history again", "nonce < accepted.firstNonce && !isMarked", "false", "bridge/correct-nonces", "frees a predecessor's nonce"],
    ["more is released than is locked", "amount > tally.ledgerRoom + holds[tally.chain][nonce].amount", "false", "bridge/fin-transfer", "refuses what the route or the ledger cannot accept"],
    ["a payout loses its dust", "amount % tally.step != 0", "false", "bridge/reserve", "no whole number of tinyxcn"],
    ["a system address is paid", "ChainKind.isSystemAddress(recipient)", "false", "bridge/send", "skips a payout to a system address"],
    ["the rate limit forgets what was used", "limitRoom != tally.limitRoomAtOpening", "false", "bridge/rate-limit", "refills evenly"],
  ]),
  mutantsOf("contracts/bridge/base/BridgeBase.sol", [
    ["the rate limit pays one unit more", "amount > tally.limitRoom", "amount > tally.limitRoom + 1", "bridge/rate-limit", "holds one unit more"],
    ["a hold is paid a second early", "block.timestamp >= hold.releaseAt", "block.timestamp + 1 >= hold.releaseAt", "bridge/retry-hold", "waits for the hold's delay"],
    ["a hold is paid during a pause", "require(«!isInboundPaused»,", "true", "bridge/retry-hold", "is subject to the pause"],
    ["a suspended hold is paid", "require(«!_isSuspended(originChain, nonce)»,", "true", "bridge/suspend-holds", "follows from replacing the attesters"],
    ["anyone may call the isolated payout", "msg.sender == address(this)", "true", "bridge/fin-transfer", "nobody but the contract itself"],
    ["a return may differ from its hold", "hold.amount == request.amount", "true", "bridge/return-transfer", "refuses a request that differs from the hold"],
    ["a transfer is returned a second early", "block.timestamp >= waitingSince + returnDelay", "block.timestamp + 1 >= waitingSince + returnDelay", "bridge/return-transfer", "waits a week from the sending"],
    ["a return needs no signature", "_checkAttested(TypedData.hashReturn(request), signatureData);", "", "bridge/return-transfer", "needs the attesters' signatures"],
    ["a submitter can force a hold", "available >= needed", "true", "bridge/retry-hold", "cannot be forced by a submitter"],
  ]),
  mutantsOf("contracts/bridge/base/Custody.sol", [
    ["a hold is paid and stays", "delete holds[chain][nonce];", "", "bridge/retry-hold", "a later retry pays it exactly once"],
  ]),
  mutantsOf("contracts/bridge/base/Outbound.sol", [
    ["a pause stops no deposit", "require(«!isOutboundPaused»,", "true", "bridge/send", "refuses while outbound transfers are paused"],
    ["the coin is credited without being sent", "_coinSent() != value", "_coinSent() > value", "bridge/init-transfer", "refuses any other value"],
    ["a fee below the route's is taken", "offeredFee >= fee", "true", "bridge/init-transfer", "refuses a fee below the route's"],
    ["a bridge or a token may be the recipient", "!isReserved(recipient)", "true", "bridge/send", "refuses zero, either bridge"],
  ]),
  mutantsOf("contracts/bridge/base/Controls.sol", [
    ["anyone may pause", "msg.sender == guardian", "true", "bridge/controls", "let the guardian pause each direction"],
    ["the guardian can lift a pause", "isInboundPaused || inbound", "inbound", "bridge/controls", "let the guardian pause each direction"],
  ]),
  mutantsOf("contracts/bridge/base/LockLedger.sol", [
    ["what is locked counts as surplus", "key.token == token", "false", "bridge/withdraw-surplus", "never what is locked"],
  ]),
  mutantsOf("contracts/bridge/BridgeLock.sol", [
    ["a short delivery is credited in full", "received >= gross", "true", "bridge/awkward-tokens", "takes a fee on transfer"],
    ["a forwarded amount leaves the ledger", "routes[destination][tally.token].locked += amount;", "", "bridge/forward", "moves from one chain's locked amount"],
  ]),
  mutantsOf("contracts/bridge/BridgeMint.sol", [
    ["more XCN leaves than came in", "gross <= bridgedIn", "true", "bridge/withdraw-native", "refuses more than was bridged in"],
    ["held XCN counts as bridged in", "bridgedIn -= held[token];", "", "bridge/withdraw-native", "does not count held XCN"],
    ["payouts come out of the fees", "amount <= reserve()", "amount <= _balance(token)", "bridge/reserve", "pays nobody out of fees"],
  ]),
  mutantsOf("contracts/bridge/BridgedToken.sol", [
    ["anyone may mint", "msg.sender == bridge", "true", "bridge/bridged-token", "by its bridge alone"],
  ]),
  mutantsOf("contracts/bridge/admin/FundsAdmin.sol", [
    ["the owner takes more than the surplus", "amount <= surplus", "true", "bridge/withdraw-surplus", "never what is locked"],
    ["a migration needs no notice", "block.timestamp >= migratableAt", "true", "bridge/migrate", "a week's notice"],
  ]),
  mutantsOf("contracts/xcn/Vault.sol", [
    ["the vault keeps a deposit on its books after paying it", "deposits[msg.sender] = depositedTinyxcn - amountTinyxcn;", "", "xcn/vault", "pays a deposit back in parts"],
  ]),
].flat();
