import { once } from "node:events";
import { createServer, request } from "node:http";

import { expect } from "chai";
import { id, parseEther } from "ethers";

import { ChainKind } from "../../src/sdk/chains";
import { describeInChromium } from "../browser/chromium";
import { overviewWhen } from "../relayer/api/support";
import { DAY, usdc, useFaultRig } from "../relayer/faults/fixture";
import { newAddress, until } from "../relayer/rig";

const HOSTILE = `<img src=x onerror="document.title='owned'"></script><b id=injected>`;

/** Serves a relayer under a path, as a reverse proxy does, and nothing outside it. */
async function proxyAt(prefix, urlOfRelayer) {
  const statuses = [];
  const server = createServer((incoming, outgoing) => {
    const answer = (status, headers = {}) => (statuses.push(status), outgoing.writeHead(status, headers));
    if (!incoming.url.startsWith(prefix)) return answer(404).end();
    request(urlOfRelayer + incoming.url.slice(prefix.length), { headers: incoming.headers }, (response) =>
      response.pipe(answer(response.statusCode, response.headers)),
    )
      .on("error", () => answer(502).end("<h1>Bad Gateway</h1>"))
      .end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => (server.closeAllConnections(), server.close());
  return { url: `http://127.0.0.1:${server.address().port}${prefix}`, statuses, close };
}

describeInChromium("explorer: in a browser", (openPage) => {
  let [rig, page, violations] = [];
  useFaultRig((made) => (rig = made), { with: ["base"] });
  beforeEach(async () => {
    [page, violations] = [await openPage(), []];
    page.on(
      "console",
      (message) => /Content Security Policy|Trusted/.test(message.text()) && violations.push(message.text()),
    );
  });
  afterEach(() => expect(violations, "what the policy refused").to.eql([]));

  const open = (q = undefined, url = rig.relayer.url) =>
    page.goto(`${url}/explorer${q ? `?${new URLSearchParams({ q })}` : ""}`);
  const textOf = async (locator) => (await locator.allInnerTexts()).join(" ").replace(/\s+/g, " ");
  const [status, timeline] = ["Status", "Timeline"].map((name) => () => page.getByLabel(name, { exact: true }));
  const card = (name) => page.getByRole("article", { name });

  /** Waits until part of the page says something. With `mining`, the chains go on meanwhile. */
  async function says(locator, wanted, mining = false) {
    let text;
    const isSaid = async () => (text = await textOf(locator)).includes(wanted) || void (mining && (await rig.mine()));
    await until(() => `"${wanted}" in "${text}"`, isSaid);
    return text;
  }

  it("follows a deposit of XCN by itself, from before it is indexed to its arrival in both views", async () => {
    await rig.start();
    await rig.ethereum.rpc("evm_setAutomine", false);
    const sent = await rig.lock.deposit(rig.xcn, parseEther("1234.5"), newAddress(), { gasLimit: 200_000 });
    await open(sent.hash);
    await says(page.locator("main"), "No transfer found");

    await rig.ethereum.mine();
    await rig.ethereum.rpc("evm_setAutomine", true);
    await says(timeline(), "1 of 3 confirmations");
    await rig.ethereum.mine();
    await says(timeline(), "2 of 3 confirmations");
    const { destinationTxHash } = await rig.reaches(sent, "COMPLETED");
    expect(await says(timeline(), "Arrived on Goliath"))
      .to.include("Over JSON-RPC, with 18 decimals 1234500000000000000000")
      .and.include("In the EVM, with 8 decimals 123450000000 tinyxcn")
      .and.include(destinationTxHash);
    expect(await page.title()).to.match(/^Completed/);
    expect(await page.locator('a[target="_blank"]').count(), "links to a public chain's explorer").to.equal(0);
  });

  it("shows a withdrawal's fee and its delay by the server's clock, and a pause in its way", async () => {
    await rig.start({ chains: { goliath: { holdSeconds: 3_600 } } });
    const sent = await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), newAddress(), 1);
    await page.clock.setSystemTime(Date.now() + 1_000 * DAY);
    await open((await rig.reaches(sent, "AWAITING_RELAY")).operationId);
    expect(await says(timeline(), "The relayer waits 1 hour")).to.match(/(minutes|hour).* to go/);
    await says(page.locator("article"), "Sent 4,000.0 USDC Fee 10 USDC To arrive 3,990.0 USDC");

    await rig.owner.lock.pause(false, true);
    await says(timeline(), "Payouts on Ethereum are paused");
    expect(await says(status(), "The bridge is partly paused")).to.not.include("Sending from");
  });

  it("shows a held payout with its reason, and what it and the others mean for backing", async () => {
    await rig.owner.mint.setRateLimit(ChainKind.Eth, rig.bridgedUsdc, usdc("200000"), 3_000 * DAY);
    await rig.start({ chains: { goliath: { holdSeconds: DAY } } });
    await rig.reaches(await rig.lock.deposit(rig.usdc, usdc("250000"), newAddress()), "DELAYED");
    await rig.mint.burn(rig.bridgedUsdc, usdc("4000"), newAddress(), 1);
    await open();

    expect(await says(card("USDC"), "In flight 3,990.0", true))
      .to.include("Fully backed Balance on Ethereum 350,000.0 USDC")
      .and.include("Outstanding on Goliath 346,010.0 of which held payouts 250,000.0 Outstanding on Base 0");
    await says(card("XCN"), "Reserve on Goliath 99,100,000");
    const { available } = await rig.mint.getRateLimit(ChainKind.Eth, rig.bridgedUsdc);
    const bar = page.getByRole("meter", { name: "USDC from Ethereum to Goliath" });
    const drawn = await bar.evaluate(
      (meter) => meter.querySelector("rect").getBoundingClientRect().width / meter.clientWidth,
    );
    expect(drawn).to.be.closeTo(Number(available) / 200_000e6, 0.01);
    expect(await page.getByRole("meter").count()).to.equal(12);

    await page.getByRole("row").filter({ hasText: "Held payout" }).click();
    expect(await says(timeline(), "Held payout on Goliath")).to.match(/over the route's rate limit.* ends on /);
    await page.goBack();
    await says(card("USDC"), "Fully backed");
  });

  it("says in plain words that a forged payout has halted transfers and left a token short", async () => {
    await rig.start();
    await open();
    await says(status(), "The bridge is working");
    const nonce = await rig.nextNonce(rig.lock, ChainKind.Goliath, rig.usdc);
    await rig.forgePayout("goliath", {
      nonce,
      token: rig.bridgedUsdc.target,
      amount: usdc("50"),
      recipient: newAddress(),
    });
    await says(card("USDC"), "Missing on Ethereum 50", true);
    expect(await says(status(), "Transfers from Goliath to Ethereum are halted", true)).to.include(
      "USDC is not fully backed",
    );
  });

  it("calls no token fully backed on old or partial figures, and says when the reserve is too low", async () => {
    await rig.start();
    const overview = await overviewWhen(rig, ({ backing }) => backing);
    await page.route("**/overview", (route) => route.fulfill({ json: overview }));
    overview.backing.readAt = new Date(Date.now() - 7_300_000).toISOString();
    await open();
    await says(card("ETH"), "Backed 2 hours ago");

    overview.backing.isPartial = true;
    Object.assign(overview.backing.tokens[2].chains[0], { reserve: "1", heldPayouts: "2" });
    await says(card("ETH"), "Partly counted");
    await says(status(), "The reserve of XCN on Goliath is too low");
  });

  it("links each step of a transfer between two spokes to that chain's explorer", async () => {
    const chainExplorers = Object.fromEntries(
      ["ethereum", "goliath", "base"].map((name) => [name, `https://${name}.example`]),
    );
    await rig.start({ api: { port: 0, chainExplorers } });
    const sent = await rig.mint.initTransfer(rig.bridgedUsdc, usdc("100"), usdc("5"), 0n, `base:${newAddress()}`, "");
    const { via, destinationTxHash, transferId } = await rig.reaches(sent, "COMPLETED");
    await open(transferId);
    await says(timeline(), "Arrived on Base");
    expect(
      await timeline()
        .getByRole("link")
        .evaluateAll((links) => links.map(({ href }) => href)),
    ).to.eql([
      `https://goliath.example/tx/${sent.hash}`,
      `https://ethereum.example/tx/${via.txHash}`,
      `https://base.example/tx/${destinationTxHash}`,
    ]);
  });

  it("is worked with the keyboard alone, and keeps the focus while the list changes", async () => {
    const recipient = newAddress();
    const deposit = (coins) => rig.lock.depositNative(recipient, { value: parseEther(`${coins}`) });
    const focused = () => textOf(page.locator(":focus"));
    for (let coins = 1; coins <= 11; coins++) await deposit(coins);
    await rig.start();
    await open();
    for (const key of ["/", ...`eth:${recipient}`, "Enter"]) await page.keyboard.press(key);
    await says(page.locator("main"), "has 11 transfers");

    for (const key of ["Tab", "Tab", "Tab"]) await page.keyboard.press(key);
    expect(await focused()).to.equal("10 ETH");
    await deposit(12);
    await says(page.locator("main"), "has 12 transfers");
    expect(await focused()).to.equal("10 ETH");

    while ((await focused()) !== "Older") await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    await says(page.locator("main"), "Page 2 of 2");
    await page.getByRole("link", { name: "1 ETH", exact: true }).press("Enter");
    await says(timeline(), "Sent on Ethereum");

    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await page.getByRole("button", { name: "Copy the recipient" }).press("Space");
    await says(page.locator(":focus"), "Copied");
    expect(await page.evaluate(() => navigator.clipboard.readText())).to.equal(recipient);
  });

  it("fits a narrow phone, with readable text in light and in dark", async () => {
    await rig.start({ chains: { goliath: { holdSeconds: 3_600 } } });
    const sent = await rig.mint.withdrawNative(newAddress(), { value: parseEther("123456.12345678") });
    await rig.owner.lock.pause(true, true);
    await page.setViewportSize({ width: 320, height: 640 });
    const backgrounds = new Set();
    for (const [q, wanted] of [
      [undefined, "Fully backed"],
      [sent.hash, "are paused"],
    ]) {
      await open(q);
      await says(page.locator("article"), wanted, true);
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        const { overflowing, faint, background } = await page.evaluate(inspectText);
        expect({ overflowing, faint }, colorScheme).to.eql({ overflowing: [], faint: [] });
        backgrounds.add(background);
      }
    }
    expect(backgrounds.size).to.equal(2);
  });

  it("shows a hostile symbol, reason or search as text, and leaves a memo out", async () => {
    const { ethereum } = rig.deployment;
    const symbol = `${HOSTILE}\u202e`;
    const tokens = { [symbol]: ethereum.tokens.USDC, XCN: ethereum.tokens.XCN };
    await rig.start({ deployment: { ...rig.deployment, ethereum: { ...ethereum, tokens } } });
    const sent = await rig.lock.initTransfer(rig.usdc, usdc("9"), 0n, 0n, `goliath:${newAddress()}`, `memo ${HOSTILE}`);
    await rig.reaches(sent, "COMPLETED");
    const expectText = async (locator, text) => {
      expect(await says(locator, text, true)).to.not.match(/\u202e|memo/);
      expect(await page.locator("img, #injected").count()).to.equal(0);
    };

    await open();
    await expectText(page.locator("article h3"), HOSTILE);
    await expectText(page.locator("tbody"), `9 ${HOSTILE}`);
    await open(HOSTILE);
    await expectText(page.locator("main"), "That is not a hash, an id or an address");
    expect(await page.getByRole("searchbox").inputValue()).to.equal(HOSTILE);

    // A node's own words reach the page as a transfer's reason and as a problem of health.
    await page.route("**/bridge/*", async (route) => {
      const json = await (await route.fetch()).json();
      Object.assign(json.operations?.[0] ?? {}, { status: "DELAYED", error: HOSTILE });
      json.health?.problems.push(HOSTILE);
      for (const chain of json.chains ?? []) chain.explorerUrl = "javascript:alert(1)";
      await route.fulfill({ json });
    });
    await open(sent.hash);
    await expectText(page.locator(".reason"), HOSTILE);
    await expectText(status(), HOSTILE);
    expect(await page.locator('a[href^="javascript"]').count()).to.equal(0);
    await page.unrouteAll({ behavior: "wait" });
  });

  it("has a policy that the browser enforces", async () => {
    await rig.start();
    await open();
    const attempts = await page.evaluate(async (otherOrigin) => {
      const outcome = (attempt) =>
        Promise.resolve()
          .then(attempt)
          .then(
            () => "allowed",
            () => "refused",
          );
      return [
        await outcome(() => (document.body.innerHTML = "<b>")),
        await outcome(() => fetch(otherOrigin, { mode: "no-cors" })),
      ];
    }, rig.nodes.ethereum.url);
    expect(attempts).to.eql(["refused", "refused"]);
    await until("both reports", () => violations.some((text) => text.includes("connect-src")));
    await page.close();
    violations.length = 0;
  });

  it("works under a proxy's path, says when the API is down, and recovers by itself", async () => {
    await rig.start();
    const { url } = rig.relayer;
    const proxy = await proxyAt("/some/bridge", url);
    try {
      await page.goto(`${proxy.url}/explorer/`);
      await page.getByRole("link", { name: "10 ETH" }).click();
      await says(timeline(), "Arrived on Goliath");
      expect(page.url()).to.include("/some/bridge/explorer/?q=0x");
      expect(new Set(proxy.statuses)).to.eql(new Set([200]));

      await rig.stop();
      expect(await says(status(), "The bridge's API is not answering"))
        .to.include("What you see is from")
        .and.not.include("working");
      await says(timeline(), "Arrived on Goliath");
      await rig.start({ api: { port: Number(new URL(url).port), rateLimit: false } });
      await says(status(), "The bridge is working");
    } finally {
      proxy.close();
    }
  });

  it("stays under a rate limit that its usual pace would pass, and says when others have used that up", async () => {
    // At the usual pace, a window would have six requests.
    await rig.start({ api: { port: 0, rateLimit: { max: 4, windowSeconds: 8 } } });
    const statuses = [];
    page.on("response", (response) => statuses.push(response.status()));
    await open(id("nothing"));
    await until("three refreshes", () => statuses.length >= 7);
    expect(new Set(statuses)).to.eql(new Set([200]));

    await until("the page to be refused", async () => {
      if ((await rig.api("/health")).status === 429) await page.getByRole("searchbox").press("Enter");
      return statuses.includes(429);
    });
    await says(status(), "Too many requests");
    await says(status(), "The bridge is working");
  });
});

/** Runs in the page. Finds the text that leaves the window, and the text that has less contrast than WCAG's 4.5. */
function inspectText() {
  const canvas = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  const luminanceOf = (layers) => {
    for (const colour of layers) Object.assign(canvas, { fillStyle: colour }).fillRect(0, 0, 1, 1);
    const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data].map((byte) =>
      byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  const layersOf = (node) => (node ? [...layersOf(node.parentElement), getComputedStyle(node).backgroundColor] : []);
  const contrastOf = (node) => {
    const ratio = luminanceOf(layersOf(node)) / luminanceOf([getComputedStyle(node).color]);
    return Math.max(ratio, 1 / ratio);
  };
  const texts = [...document.querySelectorAll("body *")].filter(
    (node) => node.checkVisibility() && [...node.childNodes].some((child) => child.nodeValue?.trim()),
  );
  const named = (nodes) => nodes.map((node) => node.textContent);
  return {
    overflowing: named(texts.filter((node) => node.getBoundingClientRect().right > innerWidth)),
    faint: named(texts.filter((node) => contrastOf(node) < 4.5)),
    background: getComputedStyle(document.body).backgroundColor,
  };
}
