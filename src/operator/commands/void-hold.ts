import { BridgeError } from "../../amounts";
import { quote } from "../../amounts/errors";
import { bridgeCall } from "../../deployment/bridge-call";
import { inTokens } from "../../deployment/figures";
import { type ChainName, CHAINS } from "../../sdk/chains";
import type { BridgeEnd } from "../bridge-end";
import { makeChanges } from "../changes";
import { defineCommand, option, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, listOf } from "../flag-values";
import { type Hold, listHolds, readHold } from "../holds";
import { CHAINS_FLAG, CHANGE_FLAGS, readChain } from "../shared-flags";

function readNonce(flag: string, text: string): bigint {
  if (/^(\d{1,20}|0x[\da-f]{1,16})$/i.test(text) && BigInt(text) < 2n ** 64n) return BigInt(text);
  throw invalidFlag(flag, `expected a 64-bit whole number, but got ${quote(text)}`);
}

/** The chain that numbered the nonces. Each spoke numbers its own, so on Ethereum there may be a choice. */
function originOf(bridges: DeployedBridges, end: BridgeEnd, from: ChainName | undefined): ChainName {
  const peers = bridges.topology.peersOf(end.name).map(({ name }) => name);
  const origin = from ?? (peers.length === 1 ? peers[0] : undefined);
  if (origin !== undefined && peers.includes(origin)) return origin;
  throw invalidFlag("--from", `name the chain whose nonces they are: ${peers.join(" or ")}`);
}

async function readNamedHolds(
  bridges: DeployedBridges,
  end: BridgeEnd,
  origin: ChainName,
  nonces: bigint[],
): Promise<Hold[]> {
  const holds: Hold[] = [];
  for (const nonce of new Set(nonces)) {
    const found = await readHold(bridges, end, { origin, nonce, originTxHash: null });
    // No error, since an earlier run may have voided it.
    if (found.length === 0) bridges.terminal.warn(`Nothing is held on ${end.name} under nonce ${nonce}`);
    holds.push(...found);
  }
  return holds;
}

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    forged: toggle("Void every hold that matches no transfer"),
    nonce: option(
      "numbers",
      "In place of --forged: the holds' nonces, with commas between. Needs one chain",
      listOf(readNonce),
    ),
    chain: { ...CHAINS_FLAG, help: `Where they are held. ${CHAINS_FLAG.help}` },
    from: option(
      "name",
      "With --nonce, where several chains deliver to --chain: the one that numbered them",
      readChain,
    ),
  },

  async run(args, context) {
    const { forged, nonce: nonces } = args;
    if (forged === (nonces !== undefined)) throw invalidFlag("--forged, --nonce", "give one of the two");
    const bridges = new DeployedBridges(args, context);
    const ends = await bridges.endsOf(args.chain);
    if (nonces && ends.length > 1) {
      throw invalidFlag("--chain", "name the one that has the hold, since the chains use the same nonces");
    }
    const found = forged ? await listHolds(bridges, { onlyForged: true }) : [];

    return makeChanges(bridges, { ...args, task: "void-hold" }, ends, async (end) => {
      const holds = nonces
        ? await readNamedHolds(bridges, end, originOf(bridges, end, args.from), nonces)
        : found.filter(({ chain, origin }) => chain === end.name && origin === (args.from ?? origin));
      if (holds.length > 0 && !args.dryRun && !(await end.bridge.isInboundPaused())) {
        const advice = `Pause it with ${context.terminal.spell("bridge:pause")} first`;
        throw new BridgeError(`${end.name}: a hold is voided only while payouts are paused. ${advice}`, "NOT_PAUSED");
      }
      const calls = holds.map((hold) => {
        const summary = `Void nonce ${hold.nonce}, which holds ${inTokens(hold.amount, hold)} for ${hold.recipient}`;
        return bridgeCall(end.described.bridge, summary, "voidHold", [CHAINS[hold.origin].kind, hold.nonce]);
      });
      return { end, calls };
    });
  },
});
