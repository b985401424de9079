import { COMMANDS, type Command } from "./commands.js";
import { COMMON, FLAGS, type Flag } from "./flags.js";

const row = (left: string, right: string) => `  ${left.padEnd(26)}${right}`;

function flagRow(name: Flag): string {
  const flag = FLAGS[name];
  return row(`--${name}${"value" in flag ? ` ${flag.value}` : ""}`, flag.help);
}

export function helpText(command?: Command): string {
  const lines = command
    ? [
        `Usage: dayone-jekyll ${command} ${COMMANDS[command].takes}`.trimEnd(),
        "",
        `${COMMANDS[command].help.replace(/^./, (letter) => letter.toUpperCase())}.`,
      ]
    : [
        "Usage: dayone-jekyll <command>",
        "",
        "Turns Day One exports in _data/<year>/ into data, photos and pages for Jekyll.",
        "",
        "Commands:",
        ...Object.entries(COMMANDS).map(([name, { takes, help }]) => row(`${name} ${takes}`, help)),
      ];
  const flags = [...(command ? COMMANDS[command].flags : []), ...COMMON];
  return [...lines, "", "Options:", ...flags.map(flagRow)].join("\n");
}
