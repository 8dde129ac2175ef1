import { defineCommand } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { ORDER_FLAGS, price, showQuote } from "../pricing";
import { READING_FLAGS } from "../shared-flags";

export default defineCommand({
  flags: { ...READING_FLAGS, ...ORDER_FLAGS },
  run: async (args, context) => showQuote(context.terminal, await price(new DeployedBridges(args, context), args)),
});
