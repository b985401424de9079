// All that needs our dependencies. The binary has this in a bundle of its own, loaded only for real work.
export { convertChanged } from "./cache/layer.js";
export { adoptCommand } from "./commands/adopt.js";
export { check, checkCommand } from "./commands/check.js";
export { importCommand } from "./commands/import.js";
export { initCommand } from "./commands/init.js";
export { listCommand } from "./commands/list.js";
export { removeCommand } from "./commands/remove.js";
export { guard } from "./git/guard.js";
export { watch } from "./inputs/watch.js";
