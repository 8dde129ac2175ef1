import { defineCommand } from "../../operator/command";
import { loadAttesterOptions } from "../../relayer/config-file";
import { startAttester } from "../../relayer/start-attester";
import { CONFIG_FLAG, serve } from "../serve";

export default defineCommand({
  flags: { config: CONFIG_FLAG },
  run: ({ config }) => serve(async (start) => startAttester(await loadAttesterOptions(config), start)),
});
