import { changeSettings, refuseUnsafe, SETTING_FLAGS } from "../change-settings";
import { defineCommand, positional, required } from "../command";
import { readRole } from "../flag-values";

export default defineCommand({
  flags: {
    ...SETTING_FLAGS,
    address: required(positional("The new treasury. It gets the uncollected fees too", readRole)),
  },
  run: (args, context) =>
    changeSettings("set-treasury", args, context, (end) => ({ treasury: refuseUnsafe(end, "address", args.address) })),
});
