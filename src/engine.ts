// All that needs our dependencies. The binary has this in a bundle of its own, loaded only for real work.
export { init } from "./init/init.js";
export { check } from "./jobs/check.js";
export { convert } from "./jobs/convert.js";
export { guard } from "./jobs/guard.js";
export { list } from "./jobs/list.js";
export { remove } from "./jobs/remove.js";
export { watch } from "./jobs/watch.js";
