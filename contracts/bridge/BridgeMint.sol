// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";

import {BridgeBase} from "./base/BridgeBase.sol";
import {Custody} from "./base/Custody.sol";
import {BridgedToken} from "./BridgedToken.sol";
import {BridgedTokenFactory} from "./BridgedTokenFactory.sol";
import {IBridgeMint} from "./interfaces/IBridgeMint.sol";
import {TypedData} from "./libraries/TypedData.sol";

/// @title The bridge away from home, which mints bridged tokens and pays the coin from a reserve
/// @dev A bridged token's supply plus its holds equals its route's `locked`. The default chain is every token's home.
contract BridgeMint is IBridgeMint, BridgeBase {
    uint8 private constant MAX_DECIMALS = 18;

    BridgedTokenFactory private immutable FACTORY = new BridgedTokenFactory();
    uint64 private immutable HOME_CHAIN_ID;

    mapping(address original => address bridged) private _bridgedTokens;

    /// @param homeChainId The EVM chain id of `setup.defaultChain`.
    constructor(Setup memory setup, uint64 homeChainId) BridgeBase(setup) {
        HOME_CHAIN_ID = homeChainId;
    }

    /// @notice Starts a withdrawal of the coin whose recipient the sender's signed intent supplies.
    receive() external payable {
        _sendShort(address(0), _coinSent(), address(0));
    }

    /// @inheritdoc IBridgeMint
    function burn(
        address token,
        uint256 amount,
        address destinationAddress,
        uint64 destinationChainId
    ) external returns (bytes32 withdrawId) {
        require(destinationChainId == HOME_CHAIN_ID, NotHomeChain(destinationChainId, HOME_CHAIN_ID));
        return _sendShort(token, amount, _checkRecipient(destinationAddress));
    }

    /// @inheritdoc IBridgeMint
    function withdrawNative(address destinationAddress) external payable returns (bytes32 withdrawId) {
        return _sendShort(address(0), _coinSent(), _checkRecipient(destinationAddress));
    }

    /// @inheritdoc IBridgeMint
    function deployToken(
        bytes calldata signatureData,
        TokenMetadata calldata metadata
    ) external whenReceiving returns (address) {
        _checkAttested(TypedData.hashMetadata(metadata), signatureData);
        (uint8 chain, address original) = _parseAddress(metadata.token);
        require(chain == defaultChain, InvalidChain(chain));
        require(
            _bridgedTokens[original] == address(0) && !_isRemoteTokenListed[chain][original],
            TokenExists(original)
        );

        uint8 decimals = metadata.decimals < MAX_DECIMALS ? metadata.decimals : MAX_DECIMALS;
        address token = FACTORY.deploy(metadata.name, metadata.symbol, decimals);
        _bridgedTokens[original] = token;
        _reserveAddress(token);
        emit DeployToken(token, metadata.token, metadata.name, metadata.symbol, decimals, metadata.decimals);
        return token;
    }

    /// @inheritdoc IBridgeMint
    function nearToEthToken(string calldata originToken) external view returns (address) {
        return getBridgedToken(originToken);
    }

    /// @inheritdoc IBridgeMint
    function getBridgedToken(string calldata originToken) public view returns (address) {
        (uint8 chain, address original) = _parseAddress(originToken);
        return chain == defaultChain ? _bridgedTokens[original] : address(0);
    }

    /// @inheritdoc IBridgeMint
    function reserve() public view returns (uint256) {
        return Math.saturatingSub(_balance(address(0)), _liabilities(address(0)) - _unfunded);
    }

    /// @inheritdoc Custody
    /// @dev Fees are the only reason to hold a bridged token here, so its balance serves as their counter, which saves
    /// every burn a write. Bridged tokens sent here by mistake therefore go to the treasury.
    function fees(address token) public view override returns (uint256) {
        return _isBridged(token) ? _balance(token) : _fees[token];
    }

    function _logOutbound(bytes32 id, address token, address sender, address to, uint256 gross) internal override {
        emit Withdraw(id, token, sender, to, gross, uint64(block.timestamp), uint64(block.chainid), HOME_CHAIN_ID);
    }

    /// @dev Most of the coin never crossed, so only this check keeps it from draining the home chain. What is still
    /// held has reached nobody, and does not count. A bridged token's holds are not minted, so its supply does the same.
    function _bookOutbound(Route storage route, address token, uint256 gross, uint256 fee) internal override {
        uint256 locked = route.locked;
        uint256 bridgedIn = locked;
        if (token == address(0)) {
            bridgedIn -= held[token];
            _fees[token] += fee;
        }
        require(gross <= bridgedIn, ExceedsBridgedIn(gross, bridgedIn));
        // The fee is below the gross, which is within `locked`.
        unchecked {
            route.locked = uint128(locked - (gross - fee));
        }
    }

    function _take(address token, uint256 gross, uint256 fee) internal override {
        BridgedToken(token).burnFrom(msg.sender, gross, fee);
    }

    function _pay(address token, address recipient, uint256 amount) internal override {
        if (token == address(0)) _transfer(token, recipient, amount);
        else BridgedToken(token).mint(recipient, amount);
    }

    function _bookInbound(Route storage route, uint128 amount) internal override {
        route.locked += amount;
    }

    function _unbookInbound(Route storage route, uint128 amount) internal override {
        route.locked -= amount;
    }

    function _handOver(address token, uint256 amount) internal override {
        if (_isBridged(token)) BridgedToken(token).setBridge(successor);
        else super._handOver(token, amount);
    }

    function _admitToken(uint8 chain, address token, address remoteToken) internal override {
        require(chain == defaultChain && chains[chain].chainId == HOME_CHAIN_ID, InvalidChain(chain));
        require(token == address(0) || BridgedToken(token).bridge() == address(this), InvalidToken(token));
        _bridgedTokens[remoteToken] = token;
    }

    function _ledgerRoom(uint256 locked) internal pure override returns (uint256) {
        return type(uint128).max - locked;
    }

    function _canFund(address token, uint256 amount) internal view override returns (bool) {
        return token != address(0) || amount <= reserve();
    }

    function _liabilities(address token) internal view override returns (uint256) {
        return token == address(0) ? _fees[token] + held[token] : fees(token);
    }

    function _checkLedger(address token) internal view override {
        uint256 bridgedIn = _listedRoute(defaultChain, token).locked;
        require(held[token] <= bridgedIn, LedgerNotCovered(token, held[token], bridgedIn));
    }

    function _isBridged(address token) private view returns (bool) {
        return token != address(0) && routes[defaultChain][token].nextNonce != 0;
    }
}
