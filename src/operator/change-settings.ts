import { ZeroAddress } from "ethers";

import { readSettings } from "../deployment/bridge-state";
import { whyUnsafe } from "../deployment/check-roles";
import { settingCalls, type Settings } from "../deployment/setting-calls";
import type { BridgeEnd } from "./bridge-end";
import { type ChangeReport, makeChanges } from "./changes";
import type { CommandContext, ValuesOf } from "./command";
import { DeployedBridges } from "./deployed-bridges";
import { invalidFlag, readRole } from "./flag-values";
import { CHAINS_FLAG, CHANGE_FLAGS } from "./shared-flags";

export const SETTING_FLAGS = { ...CHANGE_FLAGS, chain: CHAINS_FLAG };

/** An account, or the zero address for `none`. */
export function readRoleOrNone(flag: string, text: string): string {
  return text.trim().toLowerCase() === "none" ? ZeroAddress : readRole(flag, text);
}

/** On a live chain, refuses an account that must never guard real funds. */
export function refuseUnsafe({ isLocal }: BridgeEnd, flag: string, account: string): string {
  const problem = isLocal || account === ZeroAddress ? undefined : whyUnsafe(account);
  if (problem !== undefined) throw invalidFlag(flag, `${account} ${problem}`);
  return account;
}

/** Runs a command that changes some of each chosen bridge's settings, and keeps the rest. */
export async function changeSettings(
  task: string,
  args: ValuesOf<typeof SETTING_FLAGS>,
  context: CommandContext,
  edit: (end: BridgeEnd, current: Settings) => Partial<Settings>,
): Promise<ChangeReport> {
  const bridges = new DeployedBridges(args, context);
  return makeChanges(
    bridges,
    { ...args, task, isInParameters: true },
    await bridges.endsOf(args.chain),
    async (end) => {
      const current = await readSettings(end.bridge);
      return { end, calls: settingCalls(end.described.bridge, current, { ...current, ...edit(end, current) }) };
    },
  );
}
