import { mutantsOf } from "../mutant";

const ATTESTERS = "relayer/attesters.slow";
const BACKING = "relayer/attesting/backing";
const FINALITY = "chain/finality";
const LEDGER = "relayer/indexing/ledger";
const MATCHING = "relayer/intents/matching";
const STOPS = "relayer/attesting/stopped-routes";
const STORE = "relayer/store/store";

// prettier-ignore
export const RELAYER_MUTANTS = [
  mutantsOf("src/relayer/attesting/attester.ts", [
    ["the attester signs a smaller amount", "claim.amount !== operation.output", "claim.amount > operation.output", ATTESTERS, "signs no made-up transfer"],
    ["the attester signs another token", "claim.token !== operation.destinationToken", "false", ATTESTERS, "signs no made-up transfer"],
    ["the attester signs another recipient", "claim.recipient === operation.recipient", "true", ATTESTERS, "signs no made-up transfer"],
    ["the attester signs before the confirmations", "=> «isFinal» && destination === lane.destination", "true", ATTESTERS, "and not a block before"],
    ["the attester signs during the hold", "clockOf(cursor) < (holdEndTime ?? 0)", "false", ATTESTERS, "only after its hold"],
    ["the attester signs before finality", "if («awaitsFinality»)", "false", "relayer/faults/settings.slow", "is waited for by an attester"],
    ["an intent pays someone whom it does not name", "signed?.recipientAddress !== recipient", "signed === undefined", ATTESTERS, "absent, forged, another's or unfit"],
    ["an intent's signature is not checked", "objection !== undefined", "false", ATTESTERS, "absent, forged, another's or unfit"],
    ["an intent pays two transfers", "?? «(await store.intents.add({ ...intent, operationKey: operation.key }))»", "({ operationKey: operation.key })", ATTESTERS, "lets an intent pay one transfer"],
    ["a return is signed for any amount", "isDeepStrictEqual(«{ ...transfer }»,", "{ ...transfer, amount: expected.transfer.amount }", ATTESTERS, "signs a return only of a real transfer"],
    ["a return is signed early", "now < operation.blockTime + returnDelay", "false", ATTESTERS, "signs a return only of a real transfer"],
    ["a return of a return is signed", "first.returnOf !== null", "false", ATTESTERS, "signs no return of a return"],
    ["the attester signs on a stopped route", "if («stop === undefined») continue", "true", "relayer/faults/unexplained.slow", "refuses the renumbered transfer"],
    ["the attester signs without having read the payouts", "!(await knowsPayouts(context, lane))", "false", "relayer/faults/unexplained.slow", "while it cannot read the destination"],
    ["a second leg needs no first", "!(await isBacked(this.context.store.queries, operation))", "false", "relayer/faults/forwarding.slow", "whose first was never sent"],
  ]),
  mutantsOf("src/relayer/attesting/backing.ts", [
    ["a return's amount is not compared", "source.output === operation.gross", "true", BACKING, "backs a return only"],
    ["a return's token is not compared", "source.destinationToken === operation.token", "true", BACKING, "backs a return only"],
    ["a return may go to anyone", "first.sender === operation.recipient", "true", BACKING, "backs a return only"],
    ["a real transfer backs a forgery that had its nonce", "settledIn !== operation.txHash", "false", BACKING, "backs a return only"],
    ["a second leg may go to anyone", "source.recipient === operation.recipient", "true", BACKING, "backs a second leg only"],
    ["a return of a return is paid", "first?.returnOf === null", "first !== undefined", BACKING, "backs no return of a return"],
  ]),
  mutantsOf("src/relayer/intents/matching.ts", [
    ["a small intent claims a larger transfer", "operation.gross === intent.valueRpc", "operation.gross >= intent.valueRpc", MATCHING, "fits only"],
    ["a stranger's intent claims a transfer", "operation.sender === intent.sender", "true", MATCHING, "fits only"],
    ["an expired intent claims a transfer", "operation.blockTime <= intent.deadline", "true", MATCHING, "fits only"],
    ["an intent redirects a transfer that names its recipient", "«operation.needsIntent» &&", "true", MATCHING, "fits only"],
  ]),
  mutantsOf("src/relayer/intents/signed-intent.ts", [
    ["a contract that echoes its calldata has signed", 'zeroPadBytes("0x1626ba7e", «32»)', "4", "relayer/api/intents.slow", "takes only the magic value"],
  ]),
  mutantsOf("src/relayer/progress.ts", [
    ["a smaller payout explains itself", "outcome.amount === transfer.output", "outcome.amount <= transfer.output", STORE, "another amount, though a smaller one"],
    ["a payout to another recipient explains itself", "outcome.recipient === recipient", "true", STORE, "finds one with another recipient"],
    ["a payout of another token explains itself", "outcome.token === transfer.destinationToken", "true", STORE, "finds one with another token"],
    ["the relayer delivers before finality", "operation.awaitsFinality && !operation.isInFlight", "false", FINALITY, "from being delivered"],
  ]),
  mutantsOf("src/relayer/store/payouts.ts", [
    ["an unconfirmed transfer explains a payout for good", "transfer.isFinal && first.isFinal", "true", STORE, "again once a reorg takes that away"],
    ["an unconfirmed log frees a nonce for good", "later.some(({ blockTime }) => «blockTime !== null»)", "true", STORE, "until the log that frees its nonce is final"],
    ["a return may go to another chain", "(back.finalChain ?? back.destination) !== first.origin", "false", STORE, "to the true sender on another chain"],
    ["a transfer to another chain explains a payout", "transfers.get(key)?.destination === outcome.chain", "true", STORE, "nothing on another chain excuse"],
    ["a log on another chain ends a payout", "({ chain }) => «chain === outcome.chain»", "true", STORE, "nothing on another chain excuse"],
    ["one good log excuses another with its nonce", "!doubtful.has(key)", "true", STORE, "until the log that frees its nonce is final"],
    ["a suspension excuses a later hold", "byPosition(suspension, outcome) > 0", "true", STORE, "and not one that came later"],
    ["a suspension excuses a payout", 'outcome.kind === "held"', "true", STORE, "excuse only a hold"],
    ["an unconfirmed suspension excuses a hold for good", "({ isFinal }) => «isFinal»", "true", STORE, "excuse only a hold"],
    ["a return is explained for good before its first leg is read", 'first === undefined) return «"so-far"»', '"explained"', STORE, "once the first leg is known"],
  ]),
  mutantsOf("src/relayer/attesting/stopped-routes.ts", [
    ["one nonce settled by hand excuses all", "topology.get(origin).config.settledNonces.has(nonce)", "true", STOPS, "not settled by hand"],
    ["a stop is looked for on another route", "routeIdOf(nonce)", "routeIdOf(nonce) + 1", STOPS, "not settled by hand"],
    ["a destination that is half read counts as known", "isCaughtUp(cursor)", "cursor !== undefined", STOPS, "read to its head"],
    ["a destination that was read long ago counts as known", "Date.now() - cursor.polledAtMs", "0", STOPS, "read to its head"],
  ]),
  mutantsOf("src/relayer/indexing/ledger.ts", [
    ["a payout's log may be missing", "each.locked «!==»", ">", LEDGER, "one unit too many"],
    ["a deposit's log may be missing", "each.locked «!==»", "<", LEDGER, "one unit too many"],
    ["a missing log is looked for a block too late", "last.block + 1", "last.block + 2", LEDGER, "one unit too many"],
    ["the checkpoint keeps an unconfirmed payout", "blockNumber <= verifiedBlock", "blockNumber < Infinity", LEDGER, "in its checkpoint"],
    ["the checkpoint keeps a hold", "blockNumber = «Infinity»", "0", LEDGER, "in its checkpoint"],
    ["a correction counts twice", "blockNumber > last.block", "blockNumber >= last.block", LEDGER, "of a locked amount once"],
  ]),
  mutantsOf("src/chain/finality.ts", [
    ["the amount for finality is compared in other decimals", "normalizeAmount(gross, decimals, THRESHOLD_DECIMALS)", "gross", FINALITY, "one unit above"],
    ["a symbol in small letters never awaits finality", "symbol.toUpperCase()", "symbol", FINALITY, "one unit above"],
    ["finality comes a block early", "> «finalizedBlock»", "finalizedBlock + 1", FINALITY, "one unit above"],
  ]),
  mutantsOf("src/chain/chain.ts", [
    ["one confirmation fewer is enough", "this.config.confirmations + «1»", "2", FINALITY, "its own first confirmation"],
    ['"finalized" is taken for a number of blocks', "«this.config.waitsForFinality» ?", "false", FINALITY, "its own first confirmation"],
  ]),
  mutantsOf("src/relayer/store/intents.ts", [
    ["two replicas spend one intent", '.where("id", "=", id)«.where(field, "is", null)»', "", STORE, "one of two racing writers"],
  ]),
  mutantsOf("src/relayer/indexing/range.ts", [
    ["a log from a fork is accepted", "hashes.get(blockNumber) !== blockHash", "false", "relayer/faults/logs.slow", "a log from a fork"],
  ]),
  mutantsOf("src/relayer/delivery/chasing.ts", [
    ["the relayer retries a forged hold", "!isFaithful(operation, hold)", "false", "relayer/faults/forgeries.slow", "never retries a forged hold"],
  ]),
  mutantsOf("src/relayer/indexing/transfers.ts", [
    ["the fee crosses the bridge", "departure.gross - departure.fee", "departure.gross", "relayer/lanes", "for a burn, less the fee"],
  ]),
  mutantsOf("src/relayer/watch/solvency.ts", [
    ["solvency ignores totalSupply", "max(supply ?? 0n, locked)", "locked", "relayer/faults/halts.slow", "more than its bridge has minted"],
  ]),
  mutantsOf("src/chain/checked-signer.ts", [
    ["a signer may change a transaction", "signed.unsignedHash === wanted.unsignedHash", "signed.to === wanted.to", "chain/signer-field", "may change no field"],
    ["a signer may use another key", "signer !== address", "false", "chain/signer-field", "must sign with its own key"],
  ]),
].flat();
