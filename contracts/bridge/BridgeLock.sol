// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {IERC20, IERC20Metadata} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

import {BridgeBase} from "./base/BridgeBase.sol";
import {IBridgeLock} from "./interfaces/IBridgeLock.sol";
import {ChainKind} from "./libraries/ChainKind.sol";
import {TokenText} from "./libraries/TokenText.sol";

/// @title The bridge on Ethereum, which holds the original tokens
/// @dev Its balance of a token always covers what is locked for all chains, plus holds, plus fees.
contract BridgeLock is IBridgeLock, BridgeBase {
    constructor(Setup memory setup) BridgeBase(setup) {}

    /// @inheritdoc IBridgeLock
    function deposit(address token, uint256 amount, address destinationAddress) external returns (bytes32 depositId) {
        return _sendShort(token, amount, _checkRecipient(destinationAddress));
    }

    /// @inheritdoc IBridgeLock
    function depositNative(address destinationAddress) external payable returns (bytes32 depositId) {
        return _sendShort(address(0), _coinSent(), _checkRecipient(destinationAddress));
    }

    /// @inheritdoc IBridgeLock
    function logMetadata(address tokenAddress) external {
        if (tokenAddress == address(0)) {
            emit LogMetadata(tokenAddress, "Ether", "ETH", ChainKind.COIN_DECIMALS);
            return;
        }
        emit LogMetadata(
            tokenAddress,
            TokenText.read(tokenAddress, IERC20Metadata.name.selector),
            TokenText.read(tokenAddress, IERC20Metadata.symbol.selector),
            IERC20Metadata(tokenAddress).decimals()
        );
    }

    function _logOutbound(bytes32 id, address token, address sender, address to, uint256 gross) internal override {
        emit Deposit(id, token, sender, to, gross, uint64(block.timestamp), uint64(block.chainid));
    }

    function _bookOutbound(Route storage route, address token, uint256 gross, uint256 fee) internal override {
        if (fee != 0) _fees[token] += fee;
        // The fee is below the gross, and the sum is checked to fit.
        unchecked {
            (uint256 locked, uint256 net) = (route.locked, gross - fee);
            if (locked + net > type(uint128).max) revert AmountTooLarge(net, type(uint128).max - locked);
            route.locked = uint128(locked + net);
        }
    }

    function _take(address token, uint256 gross, uint256) internal override {
        uint256 balanceBefore = IERC20(token).balanceOf(address(this));
        SafeERC20.safeTransferFrom(IERC20(token), msg.sender, address(this), gross);
        uint256 received = Math.saturatingSub(IERC20(token).balanceOf(address(this)), balanceBefore);
        require(received >= gross, ShortDelivery(token, gross, received));
    }

    function _pay(address token, address recipient, uint256 amount) internal override {
        _transfer(token, recipient, amount);
    }

    function _bookInbound(Route storage route, uint128 amount) internal override {
        route.locked -= amount;
    }

    function _unbookInbound(Route storage route, uint128 amount) internal override {
        route.locked += amount;
    }

    function _admitToken(uint8, address token, address) internal view override {
        require(token == address(0) || token.code.length != 0, InvalidToken(token));
    }

    function _ledgerRoom(uint256 locked) internal pure override returns (uint256) {
        return locked;
    }

    function _liabilities(address token) internal view override returns (uint256 total) {
        total = held[token] + _fees[token];
        for (uint256 i; i < _routeKeys.length; ++i) {
            RouteKey storage key = _routeKeys[i];
            if (key.token == token) total += routes[key.chain][token].locked;
        }
    }

    function _checkLedger(address token) internal view override {
        (uint256 owed, uint256 balance) = (_liabilities(token), _balance(token));
        require(owed <= balance, LedgerNotCovered(token, owed, balance));
    }

    /// @dev The ledger has already shown that the funds are here.
    function _canFund(address, uint256) internal pure override returns (bool) {
        return true;
    }

    function _checkAmount(uint256 amount) internal pure override {
        require(amount != 0, "BridgeLock: amount must be greater than 0");
    }
}
