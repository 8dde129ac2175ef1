import { mutantsOf } from "../mutant";

const PAUSER = "relayer/guarding/pauser.slow";
const REASONS = "relayer/guarding/guard";
const WATCH = "relayer/watch/payout-watch";

// prettier-ignore
export const GUARD_MUTANTS = [
  mutantsOf("src/relayer/watch/payout-watch.ts", [
    ["a node that lags raises an alarm", "snapshot.head.time «>» deadline", ">=", WATCH, "later than the payout"],
    ["an alarm waits for the payout's confirmations", "this.deadlines.get(idOf(use)) ??", "", WATCH, "the payout's confirmations"],
    ["an unconfirmed transfer raises an alarm", "transfer?.isFinal", "transfer", WATCH, "but only a final one"],
    ["a final transfer that differs raises no alarm", "transfer?.isFinal", "false", WATCH, "but only a final one"],
    ["a nonce that is being freed raises an alarm", "«isEnding» ||", "false", WATCH, "what the owner is freeing"],
    ["a nonce that was settled by hand raises an alarm", "isSettledByHand(context, lane, nonce)", "false", WATCH, "what the owner is freeing"],
    ["a node that omits a log raises an alarm", 'REFUSALS[Number(refusal)] === "AlreadyFinalized"', "true", WATCH, "the nonce is free"],
  ]),
  mutantsOf("src/relayer/guarding/alarms.ts", [
    ["the guard lets an unexplained payout pass", "halts.length + routes.length", "halts.length", REASONS, "include an unexplained payout"],
    ["the guard lets a deep reorg pass", "halts.length + routes.length", "routes.length", REASONS, "include a deep reorg"],
    ["the guard lets a shortfall pass", "[...this.shortfalls.values()]", "[]", REASONS, "include a shortfall"],
    ["the guard pauses for any problem", "halts.length + routes.length", "alerts.length", REASONS, "include a shortfall"],
    ["the guard pauses for a shortfall that was mended", "sinceMs < this.endedAtMs", "false", REASONS, "before the last alarm ended"],
  ]),
  mutantsOf("src/relayer/guarding/guard-checkup.ts", [
    ["the guard pauses for what an earlier run found", "[STOPPED_ROUTE, SHORTFALL]", "[SHORTFALL]", REASONS, "an earlier run found"],
  ]),
  mutantsOf("src/relayer/guarding/guard.ts", [
    ["the guard forgets a reorg with a bridge still open", "«this.pausers».every", "[]", REASONS, "until every bridge is paused"],
  ]),
  mutantsOf("src/relayer/guarding/pauser.ts", [
    ["the guard pauses only deposits", "[true, true]", "[true, false]", PAUSER, "stops both directions"],
    ["half a pause satisfies the guard", "!pauses.includes(false)", "pauses.includes(true)", PAUSER, "stops both directions"],
    ["a node that does not answer is taken to say paused", "() => «[false]»", "[true]", PAUSER, "will not say whether"],
    ["the guard overrules the owner on old evidence", "evidenceAtMs >= this.reopenedAtMs", "true", PAUSER, "only on newer evidence"],
    ["a pause that is not mined waits in silence", "obstacle !== undefined", "false", PAUSER, "and says so at once"],
  ]),
  mutantsOf("src/relayer/start-guard.ts", [
    ["a guard that only alerts pauses", "«config.alertOnly» ?", "false", "relayer/faults/guard.slow", "though it is given a key"],
  ]),
].flat();
