import { bridgeCall } from "../../deployment/bridge-call";
import type { BridgeEnd } from "../bridge-end";
import { refuseUnsafe } from "../change-settings";
import { type Change, makeChanges } from "../changes";
import { defineCommand, option } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { integerIn, invalidFlag, listOf, readAddress } from "../flag-values";
import { CHAINS_FLAG, CHANGE_FLAGS } from "../shared-flags";

const MAX_THRESHOLD = 255;

function checkAttesters(end: BridgeEnd, flag: string, attesters: string[]): void {
  for (const [index, attester] of attesters.entries()) {
    if (attesters.indexOf(attester) !== index) throw invalidFlag(flag, `${attester} is listed twice`);
    if (BigInt(attester) === 0n) throw invalidFlag(flag, "the zero address cannot attest");
    refuseUnsafe(end, flag, attester);
  }
}

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    attesters: option("addresses", "The whole new set: addresses with commas between them", listOf(readAddress)),
    add: option("addresses", "Addresses to add to the set", listOf(readAddress)),
    remove: option("addresses", "Addresses to take out of the set", listOf(readAddress)),
    threshold: option("number", "How many must sign (default: as many as now)", integerIn(1, MAX_THRESHOLD)),
    chain: CHAINS_FLAG,
  },

  async run(args, context) {
    const { terminal } = context;
    const { attesters: whole, add: added = [], remove: removed = [], threshold: newThreshold } = args;
    const isEdit = added.length + removed.length > 0;
    if (whole && isEdit) throw invalidFlag("--attesters", "it is the whole set, so leave out --add and --remove");
    if (!whole && !isEdit && !newThreshold) throw invalidFlag("--attesters, --add, --remove, --threshold", "give one");
    if (added.some((attester) => removed.includes(attester))) throw invalidFlag("--remove", "it repeats one of --add");
    const bridges = new DeployedBridges(args, context);

    const plan = async (end: BridgeEnd): Promise<Change> => {
      checkAttesters(end, whole ? "--attesters" : "--add", whole ?? added);
      const [current, currentThreshold] = [
        [...(await end.bridge.getAttesters())],
        Number(await end.bridge.threshold()),
      ];
      // No error, since an earlier run may have removed it.
      for (const absent of removed.filter((attester) => !current.includes(attester))) {
        terminal.warn(`${absent} is not an attester on ${end.name}`);
      }
      const attesters = [...new Set(whole ?? [...current, ...added])]
        .filter((attester) => !removed.includes(attester))
        .sort((a, b) => (BigInt(a) < BigInt(b) ? -1 : 1));
      const threshold = newThreshold ?? currentThreshold;
      if (threshold > attesters.length) {
        throw invalidFlag("--threshold", `${end.name} would need ${threshold} signatures from ${attesters.length}`);
      }
      const summary = `Set the attesters to ${threshold} of ${attesters.join(", ")}`;
      const call = bridgeCall(end.described.bridge, summary, "setAttesters", [attesters, threshold]);
      return { end, calls: threshold === currentThreshold && attesters.join() === current.join() ? [] : [call] };
    };
    return makeChanges(
      bridges,
      { ...args, task: "set-attesters", isInParameters: true },
      await bridges.endsOf(args.chain),
      plan,
    );
  },
});
