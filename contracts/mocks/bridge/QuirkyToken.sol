// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {PlainToken} from "./PlainToken.sol";
import {Reentrant} from "./Reentrant.sol";

/// @title A token that behaves until it is told how not to
contract QuirkyToken is PlainToken, Reentrant {
    enum Quirk {
        None,
        TakesFee,
        ReturnsNothing,
        ReturnsFalse,
        MovesAndReturnsFalse,
        BurnsGas,
        Reenters
    }

    Quirk public quirk;
    mapping(address account => bool) public isBlocked;

    error Blocked(address account);

    constructor() PlainToken("Quirky", "QRK", 6) {}

    function setQuirk(Quirk newQuirk) external {
        quirk = newQuirk;
    }

    function setBlocked(address account, bool blocked) external {
        isBlocked[account] = blocked;
    }

    function transfer(address to, uint256 amount) public override returns (bool) {
        return _move(msg.sender, to, amount);
    }

    function transferFrom(address from, address to, uint256 amount) public override returns (bool) {
        _spendAllowance(from, msg.sender, amount);
        return _move(from, to, amount);
    }

    function _move(address from, address to, uint256 amount) private returns (bool) {
        require(!isBlocked[to], Blocked(to));
        if (quirk == Quirk.ReturnsFalse) return false;
        _transfer(from, to, amount);
        if (quirk == Quirk.TakesFee) _burn(to, amount / 100);
        if (quirk == Quirk.Reenters) _reenter();
        // solhint-disable no-inline-assembly
        if (quirk == Quirk.BurnsGas) {
            assembly ("memory-safe") {
                invalid()
            }
        }
        if (quirk == Quirk.ReturnsNothing) {
            assembly ("memory-safe") {
                return(0, 0)
            }
        }
        // solhint-enable no-inline-assembly
        return quirk != Quirk.MovesAndReturnsFalse;
    }
}
