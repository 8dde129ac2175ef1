import { mutantsOf } from "../mutant";

const RECONCILE = "operator/reconcile.slow";

// prettier-ignore
export const RECOVERY_MUTANTS = [
  mutantsOf("src/operator/recovery/renumbered.ts", [
    ["reconcile lets a renumbered transfer be paid again", "pairs.set(leg, use);", "", RECONCILE, "that have changed places"],
    ["reconcile lets one payout settle two transfers", "unpaired.delete(use);", "for (const each of unsettled) if (isSamePayment(use, endingOf(history, each))) pairs.set(each, use);", RECONCILE, "only one of two equal transfers"],
  ]),
  mutantsOf("src/operator/recovery/revocations.ts", [
    ["reconcile leaves a stale signature good", "!isRightful(history, signed)", "false", RECONCILE, "is gone for good"],
  ]),
  mutantsOf("src/operator/recovery/reconcile.ts", [
    ["reconcile acts on bridges that are not paused", "obstacles.length > 0", "false", RECONCILE, "before any pause"],
  ]),
].flat();
