// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";

import {IBridge} from "../interfaces/IBridge.sol";
import {ChainKind} from "../libraries/ChainKind.sol";
import {LeanCall} from "../libraries/LeanCall.sol";
import {Nonce} from "../libraries/Nonce.sol";
import {Roles} from "./Roles.sol";

/// @title What a bridge has and what it owes. `LockLedger` and `MintLedger` say how the two bridges differ in that.
abstract contract Custody is Roles {
    /// @notice The public notice that the owner must give before moving funds that are owed.
    uint256 public constant MIGRATION_DELAY = 7 days;

    /// @dev The only place where 8 decimals meet 18: `_coinSent`, `_balance` and `_transfer` convert with it.
    uint256 internal immutable COIN_SCALE;

    constructor() {
        COIN_SCALE = ChainKind.coinScale(localChain);
    }

    /// @dev Every coin amount that reaches this is a multiple of the scale, so the division is exact.
    function _transfer(address token, address to, uint256 amount) internal {
        if (token == address(0)) Address.sendValue(payable(to), amount / COIN_SCALE);
        else SafeERC20.safeTransfer(IERC20(token), to, amount);
    }

    function _removeHold(uint8 chain, uint64 nonce) internal returns (IBridge.Hold memory hold) {
        hold = holds[chain][nonce];
        require(hold.reason != IBridge.HoldReason.None, IBridge.NotHeld(chain, nonce));
        delete holds[chain][nonce];
        held[hold.token] -= hold.amount;
    }

    /// @dev Leaves the ledger and the nonce as if the transfer had never been delivered.
    function _undoHold(uint8 chain, uint64 nonce) internal returns (IBridge.Hold memory hold) {
        hold = _removeHold(chain, nonce);
        IBridge.Route storage route = routes[chain][hold.token];
        _setLedgerRoom(route, _ledgerRoom(route.locked) + hold.amount);
        _isReopened[Nonce.key(chain, nonce)] = true;
    }

    function _setLedgerRoom(IBridge.Route storage route, uint256 room) internal {
        route.locked = SafeCast.toUint128(_ledgerRoom(room));
    }

    function _isHeld(uint8 chain, uint64 nonce) internal view returns (bool) {
        return holds[chain][nonce].reason != IBridge.HoldReason.None;
    }

    /// @dev The time, but later than the last suspension, so that holds and suspensions in one second keep their order.
    function _holdClock() internal view returns (uint48) {
        return uint48(block.timestamp > holdsSuspendedAt ? block.timestamp : holdsSuspendedAt + 1);
    }

    function _coinSent() internal view returns (uint256) {
        // No chain has 2^222 of its coin.
        unchecked {
            return msg.value * COIN_SCALE;
        }
    }

    function _balance(address token) internal view returns (uint256) {
        return token == address(0) ? address(this).balance * COIN_SCALE : LeanCall.ownBalance(token);
    }

    function _surplus(address token) internal view returns (uint256) {
        return Math.saturatingSub(_balance(token), _liabilities(token));
    }

    /// @dev What the owner may not take out.
    function _liabilities(address token) internal view virtual returns (uint256);

    /// @dev The fees that the treasury has yet to collect.
    function _uncollectedFees(address token) internal view virtual returns (uint256);

    /// @dev How much a route with this locked amount can still take in. The same function turns a room back into the
    /// locked amount.
    function _ledgerRoom(uint256 locked) internal pure virtual returns (uint256);

    function _isLock() internal pure virtual returns (bool);

    /// @dev Zero on BridgeLock, which is at home.
    function _homeChainId() internal view virtual returns (uint64) {
        return 0;
    }

    /// @dev What `_revoked` keeps of a payout, or of a return, whose `party` is its sender.
    function _fingerprint(uint256 amount, address party) internal pure returns (bytes32) {
        return keccak256(abi.encode(amount, party));
    }
}
