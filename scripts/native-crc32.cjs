// Stands in for buffer-crc32 in the bundles. yazl sums every photo with it, and zlib is many times faster.
exports.unsigned = require("node:zlib").crc32;
