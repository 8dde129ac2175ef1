import { join } from "node:path";

import { expect } from "chai";
import { build } from "esbuild";
import { ZeroAddress } from "ethers";

import { serveExample } from "../../scripts/example/serve";
import { describeInChromium } from "../browser/chromium";
import { ALICE, BOB, ON_ETH, ON_GOLIATH } from "./support";
import { actionsOn, until, useDevnet } from "./transfer/support";
import { browserWalletOn, injectWallet } from "./wallets/browser-wallet";

const USDC = 10n ** 6n;

describeInChromium("the SDK in a browser, on the realistic devnet", (openPage) => {
  const devnet = useDevnet({ realistic: true });
  const { balanceOf, onEthereum } = actionsOn(devnet);
  let example;
  before(async () => void (example = await serveExample(devnet.description)));
  after(() => example?.close());

  async function openExample(wallet) {
    const page = await openPage();
    await injectWallet(page, wallet);
    await page.goto(example.url);
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    await press("Connect a wallet");
    return {
      page,
      press,
      shows: (text) => page.getByRole("status").getByText(text).waitFor(),
      storedTicket: () => page.evaluate('localStorage.getItem("goliath-bridge.ticket")'),
      /** Resolves to the terms that the page shows. With no amount, it takes the most. */
      async review(route, { amount = undefined, recipient = undefined }) {
        await page.getByLabel("Route").selectOption(route);
        if (recipient) await page.getByLabel("Recipient").fill(recipient);
        await (amount ? page.getByLabel("Amount").fill(amount) : press("Max"));
        await press("Review");
        return page.getByRole("region", { name: "Terms" }).innerText();
      },
    };
  }

  /** A wallet that knows only Ethereum, and that is not connected until it is asked to. `confirm` is its user. */
  function newWallet(key, confirm = (_request, send) => send()) {
    let isConnected = false;
    const intercept = (request, usual) => {
      if (request.method === "eth_requestAccounts") isConnected = true;
      if (request.method === "eth_accounts" && !isConnected) return [];
      return request.method === "eth_sendTransaction" ? confirm(request, usual) : usual();
    };
    return browserWalletOn(devnet, { keys: [key], known: ["ethereum"], intercept });
  }

  it("bridges USDC in the wagmi example there and back, with a reload once it is sent and another during the wallet's prompt", async () => {
    const { address } = onEthereum(1);
    const before = await balanceOf("ethereum", ON_ETH.USDC, address);
    let confirmBurn;
    const wallet = newWallet(1, async ({ params: [{ to }] }, send) => {
      if (to === devnet.description.goliath.bridge) await new Promise((resolve) => (confirmBurn = resolve));
      return send();
    });
    const { page, press, shows, review, storedTicket } = await openExample(wallet);

    expect(await review("USDC from Eth to Goliath", { amount: "100" })).to.match(/^100\.0 USDC will arrive/);
    await press("Send");
    await shows(/Sent|On its way/);
    await page.reload();
    await shows("100.0 USDC arrived");
    expect(await storedTicket()).to.equal(null);

    expect(await review("USDC from Goliath to Eth", {})).to.match(/^95\.0 USDC will arrive.* a fee of 5\.0 USDC/);
    await press("Send");
    await until(() => confirmBurn);
    await page.reload();
    await shows("Looking for your transfer");
    confirmBurn();
    await shows("95.0 USDC arrived");

    expect(wallet.sent.map(({ side }) => side)).to.eql(["ethereum", "ethereum", "goliath", "goliath"]);
    expect(await balanceOf("ethereum", ON_ETH.USDC, address)).to.equal(before - 5n * USDC);
    expect(await balanceOf("goliath", ON_GOLIATH.USDC, address)).to.equal(0n);
  });

  it("shows a warning and a refusal, and keeps no ticket of what was refused", async () => {
    const wallet = newWallet(2, () => Promise.reject({ code: 4001, message: "No" }));
    const { page, press, review, storedTicket } = await openExample(wallet);
    const before = await balanceOf("ethereum", ZeroAddress, onEthereum(2).address);

    expect(await review("ETH from Eth to Goliath", { amount: "0.5", recipient: ALICE })).to.contain(
      "too little XCN on goliath",
    );
    await press("Send");
    await page.getByRole("alert").getByText("rejected in the wallet").waitFor();
    expect([await storedTicket(), await balanceOf("ethereum", ZeroAddress, onEthereum(2).address)]).to.eql([
      null,
      before,
    ]);
  });

  it("makes a transfer with no more than the script whose size the package's check holds", async () => {
    const { outputFiles } = await build({
      entryPoints: [join(__dirname, "../../fixtures/package-user/one-transfer.ts")],
      alias: { "goliath-bridge": join(__dirname, "../../src") },
      bundle: true,
      minify: true,
      globalName: "app",
      write: false,
    });
    const page = await openPage();
    await injectWallet(page, newWallet(3));
    await page.goto(example.url);
    await page.addScriptTag({ content: outputFiles[0].text });
    expect(await page.evaluate(`app.transfer(${JSON.stringify(devnet.description)}, ethereum, "${BOB}")`)).to.equal(
      "100.0",
    );
    expect(await balanceOf("goliath", ON_GOLIATH.USDC, BOB)).to.equal(100n * USDC);
  });
});
