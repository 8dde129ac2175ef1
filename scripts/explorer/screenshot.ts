// Makes docs/explorer.png again: `npm run explorer:screenshot`. It looks best with the font Inter installed.
import { join } from "node:path";

import { EXPLORER_PATHS } from "../../src/relayer/api/paths";
import { launchChromium } from "../harness/chromium";
import { startSampleBridge } from "./sample-bridge";

const PATH = join(__dirname, "..", "..", "docs", "explorer.png");

async function photograph(url: string): Promise<void> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1200, height: 600 } });
    await page.goto(url);
    // The last withdrawal, less its fee.
    await page.getByRole("article", { name: "USDC" }).getByText("12,468.75").waitFor();
    await page.screenshot({ path: PATH, fullPage: true });
  } finally {
    await browser.close();
  }
}

async function main(): Promise<void> {
  const devnet = await startSampleBridge();
  await photograph(new URL(EXPLORER_PATHS.explorer, devnet.description.api).href).finally(() => devnet.close());
  console.log(`Wrote ${PATH}`);
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
