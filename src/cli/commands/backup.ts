import { defineCommand, option, required } from "../../operator/command";
import { loadDatabaseLocation } from "../../relayer/config-file";
import { backUp } from "../../relayer/store/backup";
import { DATABASE_FLAGS } from "../serve";

export default defineCommand({
  flags: { ...DATABASE_FLAGS, out: required(option("file", "The file to write, which must not exist")) },

  async run({ config, attester, out }, { terminal }) {
    const contents = await backUp(loadDatabaseLocation(config, attester ? "attester" : "relayer"), out);
    terminal.say(`Wrote ${out}. Operations: ${contents.operations}. Intents: ${contents.intents}.`);
  },
});
