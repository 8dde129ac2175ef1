import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import type { Browser } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

const OFFLINE_FLAGS = [
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
  "--no-proxy-server",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--disable-gpu",
  "--no-first-run",
];

export function findChromium(): string | undefined {
  const { CHROMIUM_PATH, PATH = "" } = process.env;
  return (
    CHROMIUM_PATH || NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name))).find(existsSync)
  );
}

/** Chromium with no way to any host but loopback. */
export async function launchChromium(executablePath = findChromium()): Promise<Browser> {
  if (executablePath === undefined) throw new Error("Chromium was not found: install it, or set CHROMIUM_PATH");
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath, args: OFFLINE_FLAGS });
}
