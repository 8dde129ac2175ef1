import { defineCommand } from "../../operator/command";
import { loadRelayerOptions } from "../../relayer/config-file";
import { startRelayer } from "../../relayer/start-relayer";
import { CONFIG_FLAG, serve } from "../serve";

export default defineCommand({
  flags: { config: CONFIG_FLAG },
  run: ({ config }) => serve(async (start) => startRelayer(await loadRelayerOptions(config), start)),
});
