import { changeSettings, SETTING_FLAGS } from "../change-settings";
import { defineCommand, option } from "../command";
import { invalidFlag, readSeconds } from "../flag-values";

export default defineCommand({
  flags: {
    ...SETTING_FLAGS,
    holdDelay: option("time", "How long a payout over the rate limit is held, such as 12h or 2d", readSeconds),
    returnDelay: option("time", "How long before an unpaid transfer may be returned, such as 7d", readSeconds),
  },

  run(args, context) {
    if ((args.holdDelay ?? args.returnDelay) === undefined) {
      throw invalidFlag("--hold-delay, --return-delay", "give at least one");
    }
    return changeSettings("set-delays", args, context, (_end, current) => ({
      holdDelaySeconds: args.holdDelay ?? current.holdDelaySeconds,
      returnDelaySeconds: args.returnDelay ?? current.returnDelaySeconds,
    }));
  },
});
