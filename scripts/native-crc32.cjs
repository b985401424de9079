// Takes the place of buffer-crc32 in the binary. yazl sums every photo with it, and Node's own sum is much faster.
exports.unsigned = require("node:zlib").crc32;
