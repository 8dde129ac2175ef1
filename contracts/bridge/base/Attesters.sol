// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

import {Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";
import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";

import {IBridge} from "../interfaces/IBridge.sol";
import {TypedData} from "../libraries/TypedData.sol";

/// @title Who may vouch for what happened on another chain: M of N keys
abstract contract Attesters is IBridge, Ownable2Step {
    uint256 private constant SIGNATURE_LENGTH = 65;

    address[] private _attesters;
    mapping(address account => bool) private _isAttester;

    /// @notice How many attesters must sign.
    /// @dev Declared last, to share a slot with the flags that `Controls` declares first.
    uint8 public threshold;

    constructor(Setup memory setup) {
        _setAttesters(setup.attesters, setup.threshold);
    }

    /// @notice Replaces the whole set, given in ascending order. A removed attester's signatures stop counting at once.
    function setAttesters(address[] memory attesters, uint8 newThreshold) external onlyOwner {
        _setAttesters(attesters, newThreshold);
    }

    function getAttesters() external view returns (address[] memory) {
        return _attesters;
    }

    /// @dev Ascending order rules out a repeated signer, and ECDSA refuses a malleated signature.
    function _checkAttested(bytes32 structHash, bytes calldata signatureData) internal view {
        uint256 length = signatureData.length;
        require(
            length % SIGNATURE_LENGTH == 0 && length / SIGNATURE_LENGTH >= threshold,
            InvalidSignatureData(length, threshold)
        );
        bytes32 digest = TypedData.digest(structHash);
        address previous;
        for (uint256 offset; offset < length; offset += SIGNATURE_LENGTH) {
            address signer = ECDSA.recoverCalldata(digest, signatureData[offset:offset + SIGNATURE_LENGTH]);
            require(signer > previous, SignersNotAscending(signer));
            require(_isAttester[signer], NotAttester(signer));
            previous = signer;
        }
    }

    function _setAttesters(address[] memory attesters, uint8 newThreshold) private {
        require(
            newThreshold != 0 && newThreshold <= attesters.length,
            InvalidThreshold(newThreshold, attesters.length)
        );
        for (uint256 i = _attesters.length; i != 0; --i) _isAttester[_attesters[i - 1]] = false;
        address previous;
        for (uint256 i; i < attesters.length; ++i) {
            require(attesters[i] > previous, SignersNotAscending(attesters[i]));
            previous = attesters[i];
            _isAttester[previous] = true;
        }
        _attesters = attesters;
        threshold = newThreshold;
        emit AttestersSet(attesters, newThreshold);
    }
}
