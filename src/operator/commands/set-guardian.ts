import { changeSettings, readRoleOrNone, refuseUnsafe, SETTING_FLAGS } from "../change-settings";
import { defineCommand, positional, required } from "../command";

export default defineCommand({
  flags: { ...SETTING_FLAGS, address: required(positional("The new guardian, or none", readRoleOrNone)) },
  run: (args, context) =>
    changeSettings("set-guardian", args, context, (end) => ({ guardian: refuseUnsafe(end, "address", args.address) })),
});
