// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";

import {IBridge} from "../interfaces/IBridge.sol";
import {ChainKind} from "../libraries/ChainKind.sol";
import {Routes} from "./Routes.sol";

/// @title What the contract owes, and the only ways in which funds leave it other than a payout
abstract contract Custody is Routes, ReentrancyGuardTransient {
    /// @notice The public notice that the owner must give before moving funds that are owed.
    uint256 public constant MIGRATION_DELAY = 7 days;

    /// @dev The only place where 8 decimals meet 18: `_coinSent`, `_balance` and `_transfer` convert with it.
    uint256 private immutable COIN_SCALE;

    address public successor;
    uint64 public migratableAt;

    /// @notice The sum of a token's holds.
    mapping(address token => uint256) public held;

    /// @notice When a token's surplus may next be withdrawn. Lowering a locked amount pushes it back.
    mapping(address token => uint256) public surplusWithdrawableAt;

    mapping(address token => uint256) internal _fees;

    constructor() {
        COIN_SCALE = ChainKind.coinScale(localChain);
    }

    /// @inheritdoc IBridge
    function fundReserve() external payable {
        emit ReserveFunded(msg.sender, _coinSent());
    }

    /// @notice Sends a token's fees to the treasury. For the treasury or the owner.
    function collectFees(address token) external nonReentrant {
        require(msg.sender == treasury || msg.sender == owner(), Unauthorized(msg.sender));
        uint256 amount = fees(token);
        _fees[token] = 0;
        emit FeesCollected(token, treasury, amount);
        _transfer(token, treasury, amount);
    }

    /// @notice Takes out what nobody is owed: spare reserve and stray credits.
    function withdrawSurplus(address token, address to, uint256 amount) external onlyOwner nonReentrant {
        require(to != address(0), InvalidAddress(to));
        require(block.timestamp >= surplusWithdrawableAt[token], TooEarly(surplusWithdrawableAt[token]));
        require(amount <= surplus(token), ExceedsSurplus(amount, surplus(token)));
        require(token != address(0) || amount % COIN_SCALE == 0, AmountHasDust(amount, COIN_SCALE));
        emit SurplusWithdrawn(token, to, amount);
        _transfer(token, to, amount);
    }

    /// @notice Sets the ledger, to take over an existing bridge's funds. Both directions must be paused.
    function setLockedTokens(LockedTokens[] calldata entries) external onlyOwner nonReentrant {
        require(isOutboundPaused && isInboundPaused, NotPaused());
        for (uint256 i; i < entries.length; ++i) {
            LockedTokens calldata entry = entries[i];
            _setLocked(entry.chain, entry.token, entry.amount);
        }
        for (uint256 i; i < entries.length; ++i) _checkLedger(entries[i].token);
    }

    /// @notice Starts the notice period for a migration, during which users can still leave. Zero calls it off.
    function announceSuccessor(address newSuccessor) external onlyOwner {
        require(
            newSuccessor == address(0) || (newSuccessor.code.length != 0 && newSuccessor != address(this)),
            InvalidAddress(newSuccessor)
        );
        (successor, migratableAt) = (newSuccessor, uint64(block.timestamp + MIGRATION_DELAY));
        emit SuccessorAnnounced(newSuccessor, migratableAt);
    }

    /// @notice Hands a token to the successor, and retires this contract. Fees stay here for the treasury.
    /// @dev Holds must be settled first: retried, returned, or voided and named in the successor's `acceptRoute`.
    function migrate(address token) external onlyOwner nonReentrant {
        require(successor != address(0), NoSuccessor());
        require(block.timestamp >= migratableAt, TooEarly(migratableAt));
        require(isOutboundPaused && isInboundPaused, NotPaused());
        require(held[token] == 0, HoldsRemain(token, held[token]));

        isRetired = true;
        for (uint256 i; i < _routeKeys.length; ++i) {
            RouteKey storage key = _routeKeys[i];
            if (key.token == token) _setLocked(key.chain, token, 0);
        }
        uint256 amount = Math.saturatingSub(_balance(token), fees(token));
        emit Migrated(token, successor, amount);
        if (token == address(0)) IBridge(successor).fundReserve{value: amount / COIN_SCALE}();
        else _handOver(token, amount);
    }

    function getLockedTokens(uint8 chain, address token) external view returns (uint128) {
        return routes[chain][token].locked;
    }

    /// @notice The fees that the treasury has yet to collect.
    function fees(address token) public view virtual returns (uint256) {
        return _fees[token];
    }

    /// @notice What the contract has beyond its liabilities.
    function surplus(address token) public view returns (uint256) {
        return Math.saturatingSub(_balance(token), _liabilities(token));
    }

    /// @dev Gives the successor an ERC-20, of which this contract has `amount` beyond its fees.
    function _handOver(address token, uint256 amount) internal virtual {
        _transfer(token, successor, amount);
    }

    /// @dev Every coin amount that reaches this is a multiple of the scale, so the division is exact.
    function _transfer(address token, address to, uint256 amount) internal {
        if (token == address(0)) Address.sendValue(payable(to), amount / COIN_SCALE);
        else SafeERC20.safeTransfer(IERC20(token), to, amount);
    }

    /// @dev What must stay in the contract's balance.
    function _liabilities(address token) internal view virtual returns (uint256);

    /// @dev Reverts if the ledger, as the owner has just set it, cannot be right.
    function _checkLedger(address token) internal view virtual;

    function _coinSent() internal view returns (uint256) {
        // No chain has 2^222 of its coin.
        unchecked {
            return msg.value * COIN_SCALE;
        }
    }

    function _balance(address token) internal view returns (uint256) {
        return token == address(0) ? address(this).balance * COIN_SCALE : IERC20(token).balanceOf(address(this));
    }

    function _setLocked(uint8 chain, address token, uint128 amount) private {
        Route storage route = _listedRoute(chain, token);
        // Otherwise writing a debt off would turn it into surplus, and get round the migration's notice.
        if (amount < route.locked) surplusWithdrawableAt[token] = block.timestamp + MIGRATION_DELAY;
        emit LockedTokensSet(chain, token, route.locked, amount);
        route.locked = amount;
    }
}
