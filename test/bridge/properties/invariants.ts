import { expect } from "chai";

import { COIN } from "../support/world";
import { ASSETS, scaleOf, SIDES, SPOKES, sum } from "./model";

/** In the model's units. */
async function readBooks(model, real, name, asset) {
  const [side, token] = [real[name], model.tokens[name][asset]];
  const figures = await Promise.all([
    side.balanceOf(token, side.address),
    side.locked(token),
    side.bridge.held(token),
    side.bridge.fees(token),
    side.isLock ? 0n : token === COIN ? side.bridge.reserve() : side.erc20(token).totalSupply(),
    ...Object.values(real.recipients[name]).map((recipient) => side.balanceOf(token, recipient)),
  ]);
  const [balance, locked, held, fees, supply, ...received] = figures.map((figure) => figure * scaleOf(name, asset));
  return { balance, locked, held, fees, supply, received };
}

async function checkAsset(model, real, asset) {
  const [lock, mint, base] = await Promise.all(SIDES.map((side) => readBooks(model, real, side, asset)));
  const books = { lock, mint, base };
  const lockedFor = { mint: lock.locked, base: await real.toBase.locked(model.tokens.lock[asset]) };

  for (const [side, { received, held, fees }] of Object.entries(books)) {
    const paid = Object.keys(real.recipients[side]).map((recipient) =>
      sum(model.where({ to: side, asset, recipient, state: "paid" })),
    );
    expect(received, `${asset} on ${side}: each transfer is paid once, and in full`).to.deep.equal(paid);
    const expected = [sum(model.where({ to: side, asset, state: "held" })), model[side].fees[asset]];
    expect([held, fees], `${asset} on ${side}: holds and fees`).to.deep.equal(expected);
  }
  const owed = lockedFor.mint + lockedFor.base + lock.held + lock.fees;
  expect(lock.balance - owed, `${asset}: BridgeLock's holdings are locked + held + fees + strays`).to.equal(
    model.lock.strays[asset],
  );
  for (const side of SPOKES) {
    const { balance, locked, held, fees, supply } = books[side];
    const inFlight = sum(model.where({ asset, state: "inFlight" }).filter(({ from, to }) => [from, to].includes(side)));
    expect(lockedFor[side], `${asset}: locked for ${side} equals outstanding plus in flight`).to.equal(
      locked + inFlight,
    );
    if (model.tokens[side][asset] === COIN) {
      expect(supply, "the reserve").to.equal(model.reserve);
      expect(balance, "BridgeMint's XCN is reserve + fees").to.equal(model.reserve + fees);
    } else {
      expect(supply + held, `${asset} on ${side}: the supply agrees with BridgeMint's ledger`).to.equal(locked);
    }
  }
}

export async function checkInvariants(model, real) {
  await Promise.all(Object.keys(ASSETS).map((asset) => checkAsset(model, real, asset)));
}
