import type { Mutant } from "../mutant";
import { CONTRACT_MUTANTS } from "./contracts";
import { GUARD_MUTANTS } from "./guard";
import { RECOVERY_MUTANTS } from "./recovery";
import { RELAYER_MUTANTS } from "./relayer";
import { SDK_MUTANTS } from "./sdk";
import { SPENDING_MUTANTS } from "./spending";

export const CHOSEN_MUTANTS: readonly Mutant[] = [
  ...CONTRACT_MUTANTS,
  ...RELAYER_MUTANTS,
  ...SPENDING_MUTANTS,
  ...GUARD_MUTANTS,
  ...RECOVERY_MUTANTS,
  ...SDK_MUTANTS,
];
