import { defineCommand, option, toggle } from "../command";
import { DeployedBridges } from "../deployed-bridges";
import { readAddress } from "../flag-values";
import { ORDER_FLAGS, price } from "../pricing";
import { sendTransfer } from "../sending";
import { API_FLAG, SENDING_FLAGS, TIMEOUT_FLAG } from "../shared-flags";

export default defineCommand({
  flags: {
    ...SENDING_FLAGS,
    ...ORDER_FLAGS,
    api: API_FLAG,
    recipient: option("address", "Who is paid on the destination (default: the sender)", readAddress),
    memo: option("text", "Up to 256 bytes of text, which is only logged"),
    timeout: TIMEOUT_FLAG,
    noWait: toggle("Return once the transfer is mined on the chain that it leaves"),
  },

  async run(args, context) {
    const { recipient, memo, timeout: timeoutMs, noWait } = args;
    const bridges = new DeployedBridges(args, context);
    return sendTransfer(bridges, await price(bridges, args), { recipient, memo, timeoutMs, noWait });
  },
});
