import { BridgeError } from "../../amounts";
import { quote } from "../../amounts/errors";
import { bridgeCall } from "../../deployment/bridge-call";
import { inTokens } from "../../deployment/figures";
import type { BridgeEnd } from "../bridge-end";
import { makeChanges } from "../changes";
import { defineCommand, option, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, listOf } from "../flag-values";
import { type Hold, listHolds, readHold } from "../holds";
import { remoteKindOf } from "../named-routes";
import { CHAINS_FLAG, CHANGE_FLAGS } from "../shared-flags";

function readNonce(flag: string, text: string): bigint {
  if (/^(\d{1,20}|0x[\da-f]{1,16})$/i.test(text) && BigInt(text) < 2n ** 64n) return BigInt(text);
  throw invalidFlag(flag, `expected a 64-bit whole number, but got ${quote(text)}`);
}

async function readNamedHolds(bridges: DeployedBridges, end: BridgeEnd, nonces: bigint[]): Promise<Hold[]> {
  const holds: Hold[] = [];
  for (const nonce of new Set(nonces)) {
    const found = await readHold(bridges, end, nonce, null);
    // No error, since an earlier run may have voided it.
    if (found.length === 0) bridges.terminal.warn(`Nothing is held on ${end.name} under nonce ${nonce}`);
    holds.push(...found);
  }
  return holds;
}

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    forged: toggle("Void every hold that matches no transfer of the other bridge"),
    nonce: option(
      "numbers",
      "In place of --forged: the holds' nonces, with commas between. Needs one chain",
      listOf(readNonce),
    ),
    chain: { ...CHAINS_FLAG, help: `Where they are held: ${CHAINS_FLAG.help}` },
  },

  async run(args, context) {
    const { forged, nonce: nonces } = args;
    if (forged === (nonces !== undefined)) throw invalidFlag("--forged, --nonce", "give one of the two");
    const bridges = new DeployedBridges(args, context);
    if (nonces && bridges.sidesOf(args.chain).length > 1) {
      throw invalidFlag("--chain", "name the one that has the hold, since both chains use the same nonces");
    }
    const found = forged ? await listHolds(bridges, await bridges.bothEnds(), { onlyForged: true }) : [];

    return makeChanges(bridges, { ...args, task: "void-hold" }, await bridges.endsOf(args.chain), async (end) => {
      const holds = nonces
        ? await readNamedHolds(bridges, end, nonces)
        : found.filter(({ chain }) => chain === end.name);
      if (holds.length > 0 && !args.dryRun && !(await end.bridge.isInboundPaused())) {
        const advice = `Pause it with ${context.terminal.spell("bridge:pause")} first`;
        throw new BridgeError(`${end.name}: a hold is voided only while payouts are paused. ${advice}`, "NOT_PAUSED");
      }
      const calls = holds.map((hold) => {
        const summary = `Void nonce ${hold.nonce}, which holds ${inTokens(hold.amount, hold)} for ${hold.recipient}`;
        return bridgeCall(end.described.bridge, summary, "voidHold", [remoteKindOf(end), hold.nonce]);
      });
      return { end, calls };
    });
  },
});
