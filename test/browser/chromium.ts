// Real Chromium for tests of pages, with no way to any host but loopback.
import { expect } from "chai";
import type { Browser, Page } from "playwright-core";

import { findChromium, launchChromium } from "../../scripts/harness/chromium";

/** For each action and each wait. A transfer on the realistic devnet can meet Goliath's limit of calls for a minute. */
const PATIENCE_MS = 120_000;

/**
 * A suite that is skipped without Chromium. `openPage` gives a blank page with storage of its own, which closes after the
 * test. A test fails if its page throws, or asks for anything that is not on 127.0.0.1.
 */
export function describeInChromium(
  title: string,
  suite: (this: Mocha.Suite, openPage: () => Promise<Page>) => void,
): void {
  const executablePath = findChromium();
  (executablePath ? describe : describe.skip)(executablePath ? title : `${title} (needs Chromium)`, function () {
    this.timeout(5 * PATIENCE_MS);
    let browser: Browser;
    const faults: string[] = [];

    before(async () => (browser = await launchChromium(executablePath)));
    afterEach(async () => {
      await Promise.all(browser.contexts().map((context) => context.close()));
      expect(faults.splice(0), "the pages' faults").to.eql([]);
    });
    after(() => browser?.close());

    suite.call(this, async () => {
      const page = await browser.newPage();
      page.setDefaultTimeout(PATIENCE_MS);
      page.on("pageerror", (error) => faults.push(`threw ${error.stack}`));
      page.on("request", (request) => {
        const { hostname, href } = new URL(request.url());
        if (hostname !== "" && hostname !== "127.0.0.1") faults.push(`asked for ${href}`);
      });
      return page;
    });
  });
}
