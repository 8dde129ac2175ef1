// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

import {IBridge} from "../interfaces/IBridge.sol";
import {RoutesAdmin} from "./RoutesAdmin.sol";

/// @title The only ways in which funds leave a bridge other than a payout
abstract contract FundsAdmin is RoutesAdmin {
    /// @dev How long after `migratableAt` a migration may begin. An older notice warns nobody.
    uint256 private constant MIGRATION_WINDOW = 14 days;

    function collectFees(address token) external onlyInBridge {
        uint256 amount = _uncollectedFees(token);
        _fees[token] = 0;
        emit IBridge.FeesCollected(token, treasury, amount);
        _transfer(token, treasury, amount);
    }

    function withdrawSurplus(address token, address to, uint256 amount) external onlyInBridge {
        require(to != address(0), IBridge.InvalidAddress(to));
        require(block.timestamp >= surplusWithdrawableAt[token], IBridge.TooEarly(surplusWithdrawableAt[token]));
        uint256 surplus = _surplus(token);
        require(amount <= surplus, IBridge.ExceedsSurplus(amount, surplus));
        require(token != address(0) || amount % COIN_SCALE == 0, IBridge.AmountHasDust(amount, COIN_SCALE));
        emit IBridge.SurplusWithdrawn(token, to, amount);
        _transfer(token, to, amount);
    }

    function setLockedTokens(IBridge.LockedTokens[] calldata entries) external onlyInBridge {
        require(isOutboundPaused && isInboundPaused, IBridge.NotPaused());
        for (uint256 i; i < entries.length; ++i) {
            IBridge.LockedTokens memory entry = entries[i];
            // A forward route's entry stays zero, and a tool that copies every route's may say so.
            if (entry.amount != 0) _directRoute(entry.chain, entry.token);
            _setLocked(entry.chain, entry.token, entry.amount);
        }
        for (uint256 i; i < entries.length; ++i) _checkLedger(entries[i].token);
    }

    function announceSuccessor(address newSuccessor) external onlyInBridge {
        if (newSuccessor != address(0)) _checkSuccessor(newSuccessor);
        (successor, migratableAt) = (newSuccessor, uint64(block.timestamp + MIGRATION_DELAY));
        emit IBridge.SuccessorAnnounced(newSuccessor, migratableAt);
    }

    function migrate(address token) external onlyInBridge {
        require(successor != address(0), IBridge.NoSuccessor());
        require(block.timestamp >= migratableAt, IBridge.TooEarly(migratableAt));
        // A migration that has begun can always be finished.
        uint256 lapsesAt = migratableAt + MIGRATION_WINDOW;
        require(isRetired || block.timestamp < lapsesAt, IBridge.NoticeLapsed(lapsesAt));
        require(isOutboundPaused && isInboundPaused, IBridge.NotPaused());
        require(held[token] == 0, IBridge.HoldsRemain(token, held[token]));
        _checkSuccessor(successor);

        isRetired = true;
        for (uint256 i; i < _routeKeys.length; ++i) {
            IBridge.RouteKey storage key = _routeKeys[i];
            if (key.token == token) _setLocked(key.chain, token, 0);
        }
        uint256 amount = Math.saturatingSub(_balance(token), _uncollectedFees(token));
        emit IBridge.Migrated(token, successor, amount);
        if (token == address(0)) IBridge(successor).fundReserve{value: amount / COIN_SCALE}();
        else _handOver(token, amount);
    }

    /// @dev Gives the successor an ERC-20, of which this contract has `amount` beyond its fees.
    function _handOver(address token, uint256 amount) internal virtual {
        _transfer(token, successor, amount);
    }

    /// @dev Reverts if the ledger, as the owner has just set it, cannot be right.
    function _checkLedger(address token) internal view virtual;

    function _setLocked(uint8 chain, address token, uint128 amount) private {
        IBridge.Route storage route = _listedRoute(chain, token);
        // Otherwise writing a debt off would turn it into surplus, and get round the migration's notice.
        if (amount < route.locked) surplusWithdrawableAt[token] = block.timestamp + MIGRATION_DELAY;
        emit IBridge.LockedTokensSet(chain, token, route.locked, amount);
        route.locked = amount;
    }

    /// @dev It takes the candidate's word: this guards against a mistake, not against a dishonest owner.
    function _checkSuccessor(address candidate) private view {
        require(candidate.code.length != 0 && candidate != address(this), IBridge.InvalidAddress(candidate));
        try IBridge(candidate).getIdentity() returns (IBridge.Identity memory identity) {
            require(
                identity.isLock == _isLock() &&
                    identity.localChain == localChain &&
                    identity.defaultChain == defaultChain &&
                    identity.homeChainId == _homeChainId(),
                IBridge.InvalidSuccessor(candidate)
            );
            require(
                identity.inheritedRouteId >= lastRouteId,
                IBridge.SuccessorReusesRouteIds(identity.inheritedRouteId, lastRouteId)
            );
        } catch {
            revert IBridge.InvalidSuccessor(candidate);
        }
    }
}
