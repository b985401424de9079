import { applyEdits, modify } from "jsonc-parser";
import { refuse } from "../problems.js";
import { isRecord, tryJson } from "../text/json.js";
import { lineEndOf, type Setup } from "./setup.js";
import { npm, packSelf, tarballName, VENDOR_DIR } from "./tarball.js";

const NAME = "dayone-jekyll";
const SCRIPT = "dayone:process";
const FILE = "package.json";
const LOCK = "package-lock.json";

/** A path, a tarball or a git repository on this disk, which GitHub can't reach. */
const isOnDisk = (spec: string) =>
  /^(file:|link:|git\+file:|[./\\]|~\/|[a-z]:[\\/])|^[^:]+\.(tgz|tar\.gz)$/i.test(spec);

export function addPackage(setup: Setup): void {
  const { disk } = setup.site;
  const original = setup.text(FILE);
  let text = original ?? '{\n  "private": true\n}\n';
  const parsed = tryJson(text.replace(/^\ufeff/, ""));
  if (!isRecord(parsed))
    refuse({ file: FILE, message: "is not valid JSON.", hint: "Correct it and run again." });
  const get = (section: string, key: string) =>
    isRecord(parsed[section]) ? parsed[section][key] : undefined;
  const added: string[] = [];
  const set = (section: string, key: string, value: string, what: string) => {
    const indent = /^[ \t]+/m.exec(text)?.[0] ?? "  ";
    const formattingOptions = {
      insertSpaces: indent[0] === " ",
      tabSize: indent.length,
      eol: lineEndOf(text),
    };
    text = applyEdits(text, modify(text, [section, key], value, { formattingOptions }));
    added.push(what);
  };

  const script = get("scripts", SCRIPT);
  if (script === undefined) set("scripts", SCRIPT, `${NAME} process`, `the ${SCRIPT} script`);
  else if (!String(script).includes(NAME)) {
    setup.notes.push(
      `Your "${SCRIPT}" script runs something else. To use this tool, set it to "${NAME} process".`,
    );
  }

  const section =
    ["dependencies", "optionalDependencies"].find((name) => get(name, NAME)) ?? "devDependencies";
  const spec = String(get(section, NAME) ?? "");
  const isVendored = spec.startsWith(`file:${VENDOR_DIR}/`) && disk.has(spec.slice("file:".length));
  const vendors = !isVendored && (spec === "" || (isOnDisk(spec) && setup.options.workflow));
  if (vendors) {
    const file = `${VENDOR_DIR}/${tarballName()}`;
    const what = "this tool, where GitHub and other clones can reach it";
    setup.additions.push({
      file,
      action: disk.has(file) ? "update" : "create",
      what,
      apply: () => packSelf(disk.resolve(file)),
    });
    if (spec !== `file:${file}`) set(section, NAME, `file:${file}`, `${NAME} from ${VENDOR_DIR}/`);
  }
  if (text !== original) setup.write(FILE, added.join(", "), text);

  if (vendors && disk.has(LOCK)) {
    const apply = () => {
      const args = [
        "install",
        `file:${VENDOR_DIR}/${tarballName()}`,
        "--package-lock-only",
        "--ignore-scripts",
      ];
      if (!npm(disk.root, ...args, "--prefer-offline", "--no-audit")) {
        setup.notes.push(`npm could not update ${LOCK}. Run "npm install" before you commit.`);
      }
    };
    setup.additions.push({ file: LOCK, action: "update", what: "to match", apply });
  } else if (!disk.has(LOCK)) {
    setup.notes.push(`Run "npm install" and commit ${LOCK}: "npm ci" needs it.`);
  }
}
