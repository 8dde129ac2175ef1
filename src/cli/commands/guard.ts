import { defineCommand, toggle } from "../../operator/command";
import { loadGuardOptions } from "../../relayer/config-file";
import { startGuard } from "../../relayer/start-guard";
import { CONFIG_FLAG, serve } from "../serve";

export default defineCommand({
  flags: { config: CONFIG_FLAG, alertOnly: toggle("Call the webhook, and never pause. It then needs no key") },
  run: ({ config, alertOnly }) =>
    serve(async (start) => startGuard(await loadGuardOptions(config, process.env, alertOnly), start)),
});
