/* eslint-disable @typescript-eslint/no-require-imports -- ts-node cannot serve `import()` of a .ts file */

/** Each task's action, loaded only when it runs. The build finds these files through their types. */
export const ACTIONS = {
  "bridge:quote": () => require("./quote") as typeof import("./quote"),
  "bridge:send": () => require("./send") as typeof import("./send"),
  "bridge:status": () => require("./status") as typeof import("./status"),
  "bridge:history": () => require("./history") as typeof import("./history"),
  "bridge:retry": () => require("./retry") as typeof import("./retry"),
  "bridge:add-token": () => require("./add-token") as typeof import("./add-token"),
  "bridge:pause": () => require("./pause") as typeof import("./pause"),
  "bridge:unpause": () => require("./unpause") as typeof import("./unpause"),
  "bridge:set-limits": () => require("./set-limits") as typeof import("./set-limits"),
  "bridge:set-fees": () => require("./set-fees") as typeof import("./set-fees"),
  "bridge:set-attesters": () => require("./set-attesters") as typeof import("./set-attesters"),
  "bridge:fund-reserve": () => require("./fund-reserve") as typeof import("./fund-reserve"),
  "bridge:collect-fees": () => require("./collect-fees") as typeof import("./collect-fees"),
  "bridge:audit": () => require("./audit") as typeof import("./audit"),
  "bridge:backfill": () => require("./backfill") as typeof import("./backfill"),
  "xcn:balance": () => require("./balance") as typeof import("./balance"),
  "xcn:convert": () => require("./convert") as typeof import("./convert"),
};

export type TaskName = keyof typeof ACTIONS;
