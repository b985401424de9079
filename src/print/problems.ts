import { isAbsolute, relative, resolve, sep } from "node:path";
import type { Problem } from "../base/problems.js";
import { type Report, STILL_PUBLIC } from "../base/report.js";
import { oneLine, print, printable, STDERR, severityLabel, writeText } from "./terminal.js";

type Kind = "error" | "warning";

export function printProblem(kind: Kind, { file, line, message, hint }: Problem): void {
  const where = file ? `${oneLine(file)}${line ? `:${line}` : ""}  ` : "";
  const indent = " ".repeat(kind.length + 2);
  const text = [where + message, ...(hint ? [hint] : [])].join("\n").replaceAll("\n", `\n${indent}`);
  writeText(STDERR, `${severityLabel(kind)}  ${printable(text)}\n`);
}

export function printProblems({ warnings, errors }: Pick<Report, "errors" | "warnings">): void {
  const comesLast = ({ message }: Problem) => message.startsWith(STILL_PUBLIC);
  for (const warning of warnings.filter((one) => !comesLast(one))) printProblem("warning", warning);
  for (const error of errors) printProblem("error", error);
  for (const warning of warnings.filter(comesLast)) printProblem("warning", warning);
}

/** The same problems as workflow commands, which GitHub shows beside the files. */
export function printAnnotations(descriptor: number, { warnings, errors }: Report, site = "."): void {
  const escaped = (text: string, characters: RegExp) => text.replace(characters, encodeURIComponent);
  const fromTop = (file: string) => {
    const path = relative(process.env.GITHUB_WORKSPACE ?? site, resolve(site, file));
    return path.startsWith("..") || isAbsolute(path) ? file : path.replaceAll(sep, "/");
  };
  const annotation = (kind: Kind, { file, line, message, hint }: Problem) => {
    const place = file ? ` file=${escaped(fromTop(file), /[%\r\n:,]/g)}${line ? `,line=${line}` : ""}` : "";
    const text = [file ? `${file} ${message}` : message, ...(hint ? [hint] : [])].join("\n");
    return `::${kind}${place}::${escaped(text, /[%\r\n]/g)}`;
  };
  print(descriptor, [
    ...warnings.map((warning) => annotation("warning", warning)),
    ...errors.map((error) => annotation("error", error)),
  ]);
}
