import { ValidationError } from "../../amounts";
import { bridgeCall } from "../../deployment/bridge-call";
import { inTokens } from "../../deployment/figures";
import type { BridgeEnd } from "../bridge-end";
import { refuseUnsafe } from "../change-settings";
import { makeChanges } from "../changes";
import { defineCommand, option, required } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { invalidFlag, readAddress, readAmount, readRole } from "../flag-values";
import { findRoute, readDecimals } from "../named-routes";
import { CHANGE_FLAGS, ONE_CHAIN_FLAG, TOKEN_FLAG } from "../shared-flags";

/** A token that was sent to the bridge by mistake has no route. */
function findToken(
  bridges: DeployedBridges,
  end: BridgeEnd,
  text: string,
): Promise<{ token: string; symbol: string; decimals: number }> {
  return findRoute(bridges, end, text).catch(async (error: unknown) => {
    if (!(error instanceof ValidationError) || !/^\s*0x/i.test(text)) throw error;
    const token = readAddress("--token", text);
    return { token, symbol: `of ${token}`, decimals: await readDecimals(end, token) };
  });
}

export default defineCommand({
  flags: {
    ...CHANGE_FLAGS,
    token: TOKEN_FLAG,
    amount: required(option("amount", "In whole tokens. A second run withdraws it again")),
    recipient: required(option("address", "Who is paid", readRole)),
    chain: ONE_CHAIN_FLAG,
  },

  async run(args, context) {
    const bridges = new DeployedBridges(args, context);
    return makeChanges(
      bridges,
      { ...args, task: "withdraw-surplus" },
      await bridges.namedEnds(args.chain),
      async (end) => {
        const unit = await findToken(bridges, end, args.token);
        const [amount, surplus] = [
          readAmount("--amount", args.amount, unit.decimals),
          await end.bridge.surplus(unit.token),
        ];
        if (amount === 0n) throw invalidFlag("--amount", "it is zero");
        if (amount > surplus) throw invalidFlag("--amount", `the surplus on ${end.name} is ${inTokens(surplus, unit)}`);
        const to = refuseUnsafe(end, "--recipient", args.recipient);
        const summary = `Withdraw ${inTokens(amount, unit)} of the surplus to ${to}`;
        return { end, calls: [bridgeCall(end.described.bridge, summary, "withdrawSurplus", [unit.token, to, amount])] };
      },
    );
  },
});
