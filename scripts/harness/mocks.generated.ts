// Generated from contracts/ by "npm run bindings". Do not edit.

export const forwardingRecipient = {
  "abi": [
    {
      "inputs": [
        {
          "internalType": "address payable",
          "name": "firstTarget",
          "type": "address"
        }
      ],
      "stateMutability": "nonpayable",
      "type": "constructor"
    },
    {
      "inputs": [],
      "name": "FailedCall",
      "type": "error"
    },
    {
      "inputs": [
        {
          "internalType": "uint256",
          "name": "balance",
          "type": "uint256"
        },
        {
          "internalType": "uint256",
          "name": "needed",
          "type": "uint256"
        }
      ],
      "name": "InsufficientBalance",
      "type": "error"
    },
    {
      "inputs": [
        {
          "internalType": "address payable",
          "name": "newTarget",
          "type": "address"
        }
      ],
      "name": "setTarget",
      "outputs": [],
      "stateMutability": "nonpayable",
      "type": "function"
    },
    {
      "inputs": [],
      "name": "target",
      "outputs": [
        {
          "internalType": "address payable",
          "name": "",
          "type": "address"
        }
      ],
      "stateMutability": "view",
      "type": "function"
    },
    {
      "stateMutability": "payable",
      "type": "receive"
    }
  ],
  "bytecode": "0x608034606f57601f6101d338819003918201601f19168301916001600160401b03831184841017607357808492602094604052833981010312606f57516001600160a01b03811690819003606f575f80546001600160a01b03191691909117905560405161014b90816100888239f35b5f80fd5b634e487b7160e01b5f52604160045260245ffdfe6080806040526004361015610032575b50361561001a575f80fd5b5f546100309034906001600160a01b03166100b2565b005b5f3560e01c8063776d1a01146100725763d4b839920361000f573461006e575f36600319011261006e575f546001600160a01b03168152602090f35b5f80fd5b3461006e57602036600319011261006e576004356001600160a01b0381169081900361006e576bffffffffffffffffffffffff60a01b5f5416175f555f80f35b81471061012757604051602081019080821067ffffffffffffffff831117610113575f9384938480949381946040525260018060a01b03165af1156100f357565b3d15610104576040513d5f823e3d90fd5b63d6bda27560e01b5f5260045ffd5b634e487b7160e01b5f52604160045260245ffd5b504763cf47918160e01b5f5260045260245260445ffdfea164736f6c634300081c000a"
} as const;
